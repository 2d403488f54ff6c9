//! Builds one DFA with a start state for each set of tokens that the parser may want.
//!
//! ```text
//! forms -> patterns (NFA) -> subsets (DFA) -> longest (back-up, keywords) -> minimise
//!       -> search (false starts) -> Dfa
//! ```
//!
//! `idle` and `splits` only warn.

mod follows;
mod idle;
mod longest;
mod minimise;
mod patterns;
mod prefixes;
mod search;
mod splits;
mod subsets;

pub use patterns::{Pattern, Patterns};
pub use subsets::only_in_first;

use crate::analysis::TerminalSet;
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::Notation;

/// A token, or skipped text, that ended `back_up` bytes ago.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Match {
    /// An index of [`Patterns::all`].
    pub pattern: usize,
    pub back_up: usize,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// By class of byte.
    pub next: Vec<Option<usize>>,
    /// The match if the next byte has no transition.
    pub found: Option<Match>,
}

#[derive(Clone, Debug)]
pub struct Dfa {
    pub classes: [u8; 256],
    pub states: Vec<State>,
    /// The start state of each mode.
    pub starts: Vec<usize>,
    /// The start state after an error.
    pub recovery: usize,
}

pub fn build(
    patterns: &mut Patterns,
    modes: &[TerminalSet],
    diagnostics: &mut Diagnostics,
) -> Result<Dfa, Reported> {
    let (dfa, effects) = longest::build(patterns, modes, diagnostics)?;
    diagnostics.check()?;
    let dfa = minimise::minimise(dfa);
    if patterns.grammar.notation == Notation::Lr {
        idle::warn(&dfa, patterns, modes, &effects, diagnostics);
        splits::warn(patterns, diagnostics);
    }
    Ok(search::add_failure_transitions(dfa, patterns, diagnostics))
}
