//! Look-ups in the parse tables. Each layout answers the same three questions in constant time.

mod comb;
pub mod compact;
mod dense;
pub mod precedence;

use crate::format::{Features, Head, RuleId, State, Terminal};
use crate::tables::Tables;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(State),
    Reduce(RuleId),
    Accept,
    Error,
}

/// What a state does once it is on top of the stack.
#[derive(Clone, Copy, Debug)]
pub enum Rest {
    /// Waits for a token, which the lexer looks for in the mode that the format numbers so.
    Wait(usize),
    /// Reduces by this rule with no look-ahead. `action` gives the same for every terminal.
    Reduce(RuleId),
}

/// Where only one layout is linked, no test is left.
#[inline(always)]
pub fn has_layout<T: Tables>(tables: &T, layout: Features) -> bool {
    T::LINKED.has(layout)
        && (!T::LINKED.has(Features::LAYOUTS.without(layout)) || tables.uses(layout))
}

/// Whether no layout with a higher bit is linked.
#[inline(always)]
fn is_last<T: Tables>(layout: Features) -> bool {
    T::LINKED.among(Features::LAYOUTS).bits() < 2 * layout.bits()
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
pub fn action<T: Tables>(tables: &T, state: State, terminal: Terminal) -> Action {
    in_layout!(action(tables, state, terminal))
}

/// The state that `terminal` is shifted to, where that is quick to tell. `action` has the last word.
#[inline(always)]
pub fn plain_shift<T: Tables>(tables: &T, state: State, terminal: Terminal) -> Option<State> {
    if has_layout(tables, Features::COMB) {
        return comb::plain_shift(tables, state, terminal);
    }
    match has_layout(tables, Features::DENSE).then(|| dense::action(tables, state, terminal))? {
        Action::Shift(to) => Some(to),
        _ => None,
    }
}

/// The state after a reduction to `head` that has uncovered `state`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn goto<T: Tables>(tables: &T, state: State, head: Head) -> State {
    in_layout!(goto(tables, state, head))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rest<T: Tables>(tables: &T, state: State) -> Rest {
    in_layout!(rest(tables, state))
}
