//! LR tables with a cell for every state and symbol, which spend flash to need no check.
//!
//! | Cell | Holds |
//! |---|---|
//! | `check[state]` | the lexer's mode, or `states() + rule` if it reduces at once |
//! | `next[SCALE * state + terminal]` | the action |
//! | `next[SCALE * state + head]` | the goto |
//!
//! Actions and rules are coded as in `comb`.

pub use super::comb::rule;
use super::{Action, Rest, comb};
use crate::format::Section;
use crate::tables::Tables;

pub mod layout {
    /// A state's number is the place of its row over this, so that a byte reaches further.
    pub const PARSE_SCALE: usize = 8;
    pub const LEX_SCALE: usize = 16;
}

#[inline(always)]
pub fn action<T: Tables>(tables: &T, state: usize, terminal: usize) -> Action {
    comb::decode(tables, goto(tables, state, terminal))
}

#[inline(always)]
pub fn goto<T: Tables>(tables: &T, state: usize, symbol: usize) -> usize {
    let next = tables.cells(Section::ParseNext);
    next.get(next.place(state) * layout::PARSE_SCALE + next.place(symbol))
}

#[inline(always)]
pub fn rest<T: Tables>(tables: &T, state: usize) -> Rest {
    let check = tables.cells(Section::ParseCheck);
    let cell = check.get(check.place(state));
    match cell < check.states() {
        true => Rest::Wait(cell as u16),
        false => Rest::Reduce(cell - check.states()),
    }
}
