//! LR automata, and the one kind of parse table that every method makes from them.
//!
//! Every method starts from the LR(0) automaton. `ielr` and `clr` split its states. Then the
//! reductions get their look-aheads, and precedence settles what conflicts it can.

mod budget;
mod clr;
mod flow;
mod ielr;
mod lalr;
mod lr0;
mod resolve;
mod split;
mod state;
mod table;
#[cfg(test)]
mod tests;

pub use resolve::{Conflict, Counts, Outcome, Resolution, contest};
pub use state::{Automaton, Closure, Item, Reduction, State};
pub use table::{Action, Table};

use crate::analysis::{Sets, TerminalSet};
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::{Grammar, Method, RuleId, StateId};
use budget::TooLarge;

pub const START: StateId = StateId(0);

/// Builds the table. Conflicts are data in it, and only a passed limit is an error.
///
/// [`Method::Precedence`] has no automaton of its own and gets that of `ielr`.
pub fn build(
    grammar: &Grammar,
    method: Method,
    diagnostics: &mut Diagnostics,
) -> Result<Table, Reported> {
    match automaton(grammar, method) {
        Ok(automaton) => Ok(Table::new(grammar, method, automaton)),
        Err(excess) => Err(diagnostics.fail(excess.diagnostic())),
    }
}

fn automaton(grammar: &Grammar, method: Method) -> Result<Automaton, TooLarge> {
    let mut automaton = lr0::build(grammar)?;
    match method {
        Method::Lr0 => {
            let all = TerminalSet::of(grammar, grammar.terminals.ids());
            set_lookaheads(&mut automaton, |_| &all);
        }
        Method::Slr => {
            let follow = Sets::new(grammar).follow;
            set_lookaheads(&mut automaton, |rule| &follow[grammar.rules[rule].head]);
        }
        Method::Lalr => lalr::add_lookaheads(grammar, &mut automaton),
        Method::Ielr | Method::Precedence => {
            lalr::add_lookaheads(grammar, &mut automaton);
            if let Some(split) = ielr::split(grammar, &automaton)? {
                automaton = split;
                lalr::add_lookaheads(grammar, &mut automaton);
            }
        }
        Method::Clr => {
            automaton = clr::split(grammar, &automaton)?;
            lalr::add_lookaheads(grammar, &mut automaton);
        }
    }
    Ok(automaton)
}

fn set_lookaheads<'a>(automaton: &mut Automaton, of: impl Fn(RuleId) -> &'a TerminalSet) {
    for state in automaton.states.iter_mut() {
        for reduction in &mut state.reductions {
            reduction.lookahead.union_with(of(reduction.rule));
        }
    }
}
