//! LR tables whose rows are overlaid, by row displacement (Tarjan and Yao, 1979).
//!
//! A state's number is the place of its row, so no look-up precedes the row's own:
//!
//! | Cell | `check` | `next` |
//! |---|---|---|
//! | `state` | the lexer's mode, or `none()` if it reduces at once | the default action |
//! | `state + 1 + terminal` | `terminal`, if the cell is this row's | the action |
//! | `state + head` | | the goto |
//!
//! An action is a state to shift to, `states() + rule`, `none() - 1` to accept, or `none()` for
//! an error. No default shifts, so one below `states()` is a rule that only the end marker reduces.
//! From format 2 on a mode has its bits inverted, so that no row can mistake it for a terminal.

use super::{Action, Rest};
use crate::format::{Cells, Head, RuleId, Section, State, Terminal};
use crate::tables::Tables;

#[inline(always)]
pub fn action<T: Tables>(tables: &T, State(state): State, terminal: Terminal) -> Action {
    let next = tables.cells(Section::ParseNext);
    let cell = state.wrapping_add(1).wrapping_add(terminal.0);
    if tables.cells(Section::ParseCheck).try_get(cell) == Some(terminal.0)
        && let Some(code) = next.try_get(cell)
    {
        return decode(next, code);
    }
    match next.try_get(state).map(|code| decode(next, code)) {
        Some(Action::Shift(State(rule))) if terminal == Terminal::END => {
            Action::Reduce(RuleId(rule))
        }
        None | Some(Action::Shift(_)) => Action::Error,
        Some(action) => action,
    }
}

#[inline(always)]
pub fn plain_shift<T: Tables>(
    tables: &T,
    State(state): State,
    terminal: Terminal,
) -> Option<State> {
    let (cell, next) = (
        state.wrapping_add(1).wrapping_add(terminal.0),
        tables.cells(Section::ParseNext),
    );
    (tables.cells(Section::ParseCheck).try_get(cell)? == terminal.0).then_some(())?;
    next.try_get(cell)
        .filter(|&code| code < next.states())
        .map(State)
}

#[inline(always)]
pub fn decode(next: Cells<'_>, code: usize) -> Action {
    if code < next.states() {
        Action::Shift(State(code))
    } else if code < next.none() - 1 {
        Action::Reduce(RuleId(code - next.states()))
    } else if code == next.none() {
        Action::Error
    } else {
        Action::Accept
    }
}

#[inline(always)]
pub fn goto<T: Tables>(tables: &T, state: State, head: Head) -> State {
    let cell = state.0.wrapping_add(head.0);
    State(tables.cells(Section::ParseNext).get(cell))
}

#[inline(always)]
pub fn rest<T: Tables>(tables: &T, State(state): State) -> Rest {
    let check = tables.cells(Section::ParseCheck);
    match check.get(state) {
        mode if mode != check.none() && tables.is_format_1() => Rest::Wait(mode),
        mode if mode != check.none() => Rest::Wait(mode ^ check.none()),
        _ => {
            let next = tables.cells(Section::ParseNext);
            Rest::Reduce(RuleId(next.get(state).wrapping_sub(next.states())))
        }
    }
}
