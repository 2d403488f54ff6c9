//! LR tables whose rows are overlaid, by row displacement (Tarjan and Yao, 1979).
//!
//! A state's number is the place of its row, so no look-up precedes the row's own:
//!
//! | Cell | `check` | `next` |
//! |---|---|---|
//! | `state` | the lexer's mode, or none if it reduces at once | the default action |
//! | `state + 1 + terminal` | `terminal`, if the cell is this row's | the action |
//! | `state + head` | | the goto |
//!
//! An action is a state to shift to, `states() + rule`, `none() - 1` to accept, or `none()` for
//! an error. A rule is its length, its head and its program, at `4 * rule` in `Programs`.

use super::{Action, Rest, Rule};
use crate::format::{Features, Section};
use crate::tables::Tables;

pub mod layout {
    pub const RULE_ALIGNMENT: usize = 4;
}

#[inline(always)]
pub fn action<T: Tables>(tables: &T, state: usize, terminal: usize) -> Action {
    let (check, next) = (
        tables.cells(Section::ParseCheck),
        tables.cells(Section::ParseNext),
    );
    let (state, terminal) = (next.place(state), next.place(terminal));
    let cell = state + 1 + terminal;
    let code = next.get(if check.get(cell) == terminal {
        cell
    } else {
        state
    });
    decode(tables, code)
}

#[inline(always)]
pub fn decode<T: Tables>(tables: &T, code: usize) -> Action {
    let next = tables.cells(Section::ParseNext);
    if code < next.states() {
        Action::Shift(code)
    } else if code < next.none() - 1 {
        Action::Reduce(code - next.states())
    } else if code == next.none() {
        Action::Error
    } else {
        Action::Accept
    }
}

#[inline(always)]
pub fn goto<T: Tables>(tables: &T, state: usize, head: usize) -> usize {
    let next = tables.cells(Section::ParseNext);
    next.get(next.place(state) + head)
}

#[inline(always)]
pub fn rest<T: Tables>(tables: &T, state: usize) -> Rest {
    let (check, next) = (
        tables.cells(Section::ParseCheck),
        tables.cells(Section::ParseNext),
    );
    let state = next.place(state);
    match check.get(state) {
        mode if mode != check.none() => Rest::Wait(mode as u16),
        _ => Rest::Reduce(next.get(state).wrapping_sub(next.states()) & next.none()),
    }
}

#[inline(always)]
pub fn rule<T: Tables>(tables: &T, number: usize) -> Rule {
    let programs = tables.cells(Section::Programs);
    let at = programs.place(number * layout::RULE_ALIGNMENT);
    let program = if tables.uses(Features::REPORTS) {
        programs.get(at + 2)
    } else {
        at + 2
    };
    Rule {
        length: programs.get(at),
        head: programs.get(at + 1),
        program,
    }
}
