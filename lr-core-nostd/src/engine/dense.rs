//! LR tables with a cell for every state and symbol, which spend flash to need no check.
//!
//! | Cell | Holds |
//! |---|---|
//! | `check[state]` | the lexer's mode, or `states() + rule` if it reduces at once |
//! | `next[DENSE_SCALE * state + terminal]` | the action |
//! | `next[DENSE_SCALE * state + head]` | the goto |
//!
//! Actions are coded as in `comb`.

use super::{Action, Rest, comb};
use crate::format::layouts::DENSE_SCALE;
use crate::format::{Head, RuleId, Section, State, Terminal};
use crate::tables::Tables;

#[inline(always)]
fn cell<T: Tables>(tables: &T, state: State, symbol: usize) -> usize {
    let place = state.0.wrapping_mul(DENSE_SCALE).wrapping_add(symbol);
    tables.cells(Section::ParseNext).get(place)
}

#[inline(always)]
pub fn action<T: Tables>(tables: &T, state: State, terminal: Terminal) -> Action {
    let code = cell(tables, state, terminal.0);
    comb::decode(tables.cells(Section::ParseNext), code)
}

#[inline(always)]
pub fn goto<T: Tables>(tables: &T, state: State, head: Head) -> State {
    State(cell(tables, state, head.0))
}

#[inline(always)]
pub fn rest<T: Tables>(tables: &T, state: State) -> Rest {
    let check = tables.cells(Section::ParseCheck);
    let cell = check.get(state.0);
    match cell.checked_sub(check.states()) {
        None => Rest::Wait(cell),
        Some(rule) => Rest::Reduce(RuleId(rule)),
    }
}
