//! The lexer of format 1, which is a comb like the parser's. A state is the place of its row:
//!
//! | Cell | `check` | `next` |
//! |---|---|---|
//! | `state` | `states() + match`, for input that ends here | a state whose row it shares, or itself |
//! | `state + class` | `class`, if the cell is this row's | a state, or `states() + match` |
//!
//! The dense layout has no `check`. Its row starts at `LEX_SCALE * state`, with the match for input
//! that ends here. Each class has a cell, which may also be `states() - codes() + match`: a match
//! that ends before the byte.

use crate::engine::{self, Rest};
use crate::format::v1::LEX_SCALE;
use crate::format::{Features, LexState, Match, Move, Section, State};
use crate::tables::Tables;

/// The driver's states are one more than the tables', to make room for [`LexState::START`].
#[inline(always)]
pub fn state(number: usize) -> LexState {
    LexState(number.wrapping_add(1))
}

/// `byte` is `None` at the end of the input.
#[inline(never)]
pub fn step<T: Tables>(tables: &T, from: LexState, byte: Option<u8>) -> Move {
    let from =
        (from.0.checked_sub(1)).unwrap_or_else(|| match engine::rest(tables, State::START) {
            Rest::Wait(mode) => mode,
            Rest::Reduce(_) => 0,
        });
    let class = (tables.classes().zip(byte)).and_then(|(all, byte)| all.get(usize::from(byte)));
    let class = class.map(|&class| usize::from(class));
    let next = tables.cells(Section::LexNext);
    let to = if engine::has_layout(tables, Features::DENSE) {
        let row = from.wrapping_mul(LEX_SCALE);
        let to = next.get(row.wrapping_add(class.unwrap_or(0)));
        let ended = next.states() - next.codes();
        if class.is_none() {
            return Move::Ended(Match(to.wrapping_sub(next.states())));
        } else if (ended..next.states()).contains(&to) {
            return Move::Ended(Match(to - ended));
        }
        to
    } else {
        let check = tables.cells(Section::LexCheck);
        let in_row = |row: usize| {
            let cell = row.wrapping_add(class?);
            (Some(check.get(cell)) == class).then_some(cell)
        };
        match in_row(from).or_else(|| in_row(next.get(from))) {
            Some(cell) => next.get(cell),
            None => return Move::Ended(Match(check.get(from).wrapping_sub(check.states()))),
        }
    };
    match to.checked_sub(next.states()) {
        None => Move::To(state(to)),
        Some(found) => Move::Took(Match(found)),
    }
}
