//! Stops the construction of an automaton that outgrows the limits.

use super::State;
use crate::analysis::TerminalSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Method};
use crate::limits;

#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    method: Method,
    in_states: bool,
}

impl TooLarge {
    pub fn diagnostic(self) -> Diagnostic {
        let (automaton, help) = match self.method {
            Method::Clr => (
                "canonical LR(1)",
                "use `--method ielr`, which acts as `clr` does with far fewer states",
            ),
            Method::Ielr => (
                "minimal LR(1)",
                "use `--method lalr` to see the conflicts that make the states split, and remove some",
            ),
            _ => ("LR(0)", "split the language into several grammars"),
        };
        let limit = match self.in_states {
            true => format!("{} states", limits::STATES),
            false => format!("{} MiB of memory", limits::AUTOMATON_BYTES >> 20),
        };
        Diagnostic::error(format!(
            "the {automaton} automaton outgrows the limit of {limit}"
        ))
        .help(help)
    }
}

/// Estimates what an automaton will take once it has its look-aheads.
pub struct Budget {
    method: Method,
    set_bytes: usize,
    bytes: usize,
}

impl Budget {
    pub fn new(grammar: &Grammar, method: Method) -> Self {
        Self {
            method,
            set_bytes: size_of::<TerminalSet>() + grammar.terminals.len().div_ceil(8),
            bytes: 0,
        }
    }

    /// Fails if `states` are too many.
    pub fn check_states(&self, states: usize) -> Result<(), TooLarge> {
        self.require(states <= limits::STATES, true)
    }

    pub fn spend_on_state(&mut self, state: &State) -> Result<(), TooLarge> {
        self.spend_on_sets(state.kernel.len() + state.gotos.len() + state.reductions.len())?;
        self.spend(size_of_val(&state.shifts[..]))
    }

    pub fn spend_on_sets(&mut self, sets: usize) -> Result<(), TooLarge> {
        self.spend(sets * self.set_bytes)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), TooLarge> {
        self.bytes += bytes;
        self.require(self.bytes <= limits::AUTOMATON_BYTES, false)
    }

    fn require(&self, fits: bool, in_states: bool) -> Result<(), TooLarge> {
        let method = self.method;
        fits.then_some(()).ok_or(TooLarge { method, in_states })
    }
}
