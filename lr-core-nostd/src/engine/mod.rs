//! Look-ups in the parse tables. Each layout answers the same five questions in constant time.

mod comb;
mod compact;
mod dense;
mod precedence;

use crate::format::{Features, Section};
use crate::tables::Tables;

/// What the compiler needs to know of each layout to write it.
pub mod layouts {
    pub use super::comb::layout as comb;
    pub use super::compact::layout as compact;
    pub use super::dense::layout as dense;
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
    Wait(u16),
    /// Reduces by this rule with no look-ahead. `action` gives the same for every terminal.
    Reduce(usize),
}

#[inline(always)]
pub fn has_one_layout<T: Tables>(tables: &T) -> bool {
    let others = Features::ALL.without(Features::LAYOUTS);
    tables.features().without(others).bits().is_power_of_two()
}

/// Where only one layout is linked, no test is left.
#[inline(always)]
pub fn has_layout<T: Tables>(tables: &T, layout: Features) -> bool {
    T::LINKED.has(layout)
        && (!T::LINKED.has(Features::LAYOUTS.without(layout)) || tables.uses(layout))
}

#[inline(always)]
pub fn is_dense<T: Tables>(tables: &T) -> bool {
    has_layout(tables, Features::DENSE)
}

/// Whether no layout with a higher bit is linked.
#[inline(always)]
fn is_last<T: Tables>(layout: Features) -> bool {
    T::LINKED.bits() & Features::LAYOUTS.bits() < 2 * layout.bits()
}

/// Calls the tables' own layout.
macro_rules! in_layout {
    ($function:ident($tables:ident $(, $argument:ident)*)) => {
        // The last layout that is linked needs no test, so that no other's code is left.
        if has_layout($tables, Features::COMB) || is_last::<T>(Features::COMB) {
            comb::$function($tables $(, $argument)*)
        } else if has_layout($tables, Features::COMPACT) || is_last::<T>(Features::COMPACT) {
            compact::$function($tables $(, $argument)*)
        } else if has_layout($tables, Features::PRECEDENCE) || is_last::<T>(Features::PRECEDENCE) {
            precedence::$function($tables $(, $argument)*)
        } else {
            dense::$function($tables $(, $argument)*)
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

/// A state as look-ups take it. Where states are places in a page, one byte of it is enough.
#[inline(always)]
pub fn narrow<T: Tables>(tables: &T, state: u16) -> usize {
    match T::LINKED.has(Features::PRECEDENCE) {
        true => state.into(),
        false => tables.cells(Section::ParseNext).place(state.into()),
    }
}

/// The lexer's state at the start of a record. The start state always waits.
#[inline(always)]
pub fn first_mode<T: Tables>(tables: &T) -> u16 {
    match rest(tables, crate::format::START) {
        Rest::Wait(mode) => mode,
        Rest::Reduce(_) => 0,
    }
}

/// Whether the layout's own structure holds together. A comb or a dense table is checked as the lexer's is.
#[inline(always)]
pub fn is_sound<T: Tables>(tables: &T) -> bool {
    (tables.uses(Features::COMPACT) && compact::is_sound(tables))
        || (tables.uses(Features::PRECEDENCE) && precedence::is_sound(tables))
}
