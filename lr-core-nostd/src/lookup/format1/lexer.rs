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

use super::records::found;
use crate::engine::{self, Rest};
use crate::format::v1::LEX_SCALE;
use crate::format::{Features, LexState, Match, Section, State};
use crate::tables::Tables;

/// The driver's states are one more than the tables', to make room for [`LexState::UNSET`].
#[inline(always)]
pub fn state(number: usize) -> LexState {
    LexState(number.saturating_add(1))
}

pub fn first_mode<T: Tables>(tables: &T) -> LexState {
    state(match engine::rest(tables, State::START) {
        Rest::Wait(mode) => mode,
        Rest::Reduce(_) => 0,
    })
}

/// The state in a cell of `next`, or else its match.
#[inline(always)]
pub fn onward<T: Tables>(tables: &T, cell: usize) -> Result<LexState, Match> {
    match cell.checked_sub(tables.cells(Section::LexNext).states()) {
        None => Ok(state(cell)),
        Some(number) => Err(found(tables, number)),
    }
}

/// The cell of `next` that takes `byte`, which is `None` at the end of the input. If there is none,
/// the match that ends before it.
#[inline(always)]
pub fn step<T: Tables>(tables: &T, from: LexState, byte: Option<u8>) -> (Option<usize>, Match) {
    let from = from.0.wrapping_sub(1);
    let class = byte.and_then(|byte| tables.class(byte)).map(usize::from);
    let next = tables.cells(Section::LexNext);
    let ended = if engine::has_layout(tables, Features::DENSE) {
        let to = next.get(
            from.wrapping_mul(LEX_SCALE)
                .wrapping_add(class.unwrap_or(0)),
        );
        let lowest = next.states() - next.codes();
        match class {
            None => to.wrapping_sub(next.states()),
            Some(_) if (lowest..next.states()).contains(&to) => to - lowest,
            Some(_) => return (Some(to), Match::FAIL),
        }
    } else {
        let check = tables.cells(Section::LexCheck);
        let in_row = |row: usize| {
            let cell = row.wrapping_add(class?);
            (Some(check.get(cell)) == class).then_some(cell)
        };
        match in_row(from).or_else(|| in_row(next.get(from))) {
            Some(cell) => return (Some(next.get(cell)), Match::FAIL),
            None => check.get(from).wrapping_sub(check.states()),
        }
    };
    (None, found(tables, ended))
}
