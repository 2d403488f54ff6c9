//! Look-ups in the parse tables. Each layout answers the same five questions in constant time.

mod comb;
mod compact;
mod precedence;

use crate::format::Features;
use crate::tables::Tables;

/// What the compiler needs to know of each layout to write it.
pub mod layouts {
    pub use super::comb::layout as comb;
    pub use super::compact::layout as compact;
    pub use super::precedence::layout as precedence;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(usize),
    Reduce(usize),
    Accept,
    Error,
}

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub length: usize,
    /// Whatever the layout's `goto` takes.
    pub head: usize,
    /// The place of its program; with `Features::REPORTS`, the number to report, or 0.
    pub program: usize,
}

/// What a state does once it is on top of the stack.
#[derive(Clone, Copy, Debug)]
pub enum Rest {
    /// Waits for a token, which the lexer looks for from this state.
    Wait(usize),
    /// Reduces by this rule with no look-ahead. `action` gives the same for every terminal.
    Reduce(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Comb,
    Compact,
    Precedence,
}

pub fn layout<T: Tables>(tables: &T) -> Option<Layout> {
    match (
        tables.uses(Features::COMB),
        tables.uses(Features::COMPACT),
        tables.uses(Features::PRECEDENCE),
    ) {
        (true, false, false) => Some(Layout::Comb),
        (false, true, false) => Some(Layout::Compact),
        (false, false, true) => Some(Layout::Precedence),
        _ => None,
    }
}

/// Calls the tables' own layout. Where only one is linked, no test is left.
macro_rules! in_layout {
    ($function:ident($tables:ident $(, $argument:ident)*)) => {
        if T::LINKED.has(Features::COMB)
            && (!T::LINKED.has(Features::COMPACT.with(Features::PRECEDENCE)) || $tables.uses(Features::COMB))
        {
            comb::$function($tables $(, $argument)*)
        } else if T::LINKED.has(Features::COMPACT)
            && (!T::LINKED.has(Features::PRECEDENCE) || $tables.uses(Features::COMPACT))
        {
            compact::$function($tables $(, $argument)*)
        } else {
            precedence::$function($tables $(, $argument)*)
        }
    };
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn action<T: Tables>(tables: &T, state: usize, terminal: usize) -> Action {
    in_layout!(action(tables, state, terminal))
}

/// The state after a reduction to `head` that has uncovered `state`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn goto<T: Tables>(tables: &T, state: usize, head: usize) -> usize {
    in_layout!(goto(tables, state, head))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rest<T: Tables>(tables: &T, state: usize) -> Rest {
    in_layout!(rest(tables, state))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rule<T: Tables>(tables: &T, number: usize) -> Rule {
    in_layout!(rule(tables, number))
}

/// The lexer's state at the start of a record. The start state always waits.
#[inline(always)]
pub fn first_mode<T: Tables>(tables: &T) -> usize {
    match rest(tables, crate::format::START) {
        Rest::Wait(mode) => mode,
        Rest::Reduce(_) => 0,
    }
}

/// Whether the layout's own structure holds together. A comb is checked as the lexer's is.
#[inline(always)]
pub fn is_sound<T: Tables>(tables: &T) -> bool {
    (tables.uses(Features::COMPACT) && compact::is_sound(tables))
        || (tables.uses(Features::PRECEDENCE) && precedence::is_sound(tables))
}
