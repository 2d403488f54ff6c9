//! Operator precedence: from a grammar to its relations and the functions f and g.

mod form;
mod functions;
mod operators;
mod proof;
mod refusal;
mod relations;
mod sets;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

#[cfg(feature = "cli")]
pub use form::{adjacent_nonterminals, offences};
#[cfg(feature = "cli")]
pub use functions::Graph;
pub use functions::{Cycle, Functions};
pub use operators::Operators;
pub use proof::{Proven, is_unit, prove};
use relations::Relations;

use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{END, Grammar, Symbol, TerminalId};
use crate::limits::PRECEDENCE_TERMINALS;
use relations::Evidence;
use sets::RuleSets;

/// What the textbook method makes of an operator grammar.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub operators: Operators,
    pub leading: RuleSets,
    pub trailing: RuleSets,
    pub relations: Relations,
    /// `None` while the relations conflict.
    solution: Option<Result<Functions, Cycle>>,
}

impl Analysis {
    /// Fails on what is not an operator grammar. Conflicts and cycles are part of the result.
    pub fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Self, Reported> {
        form::check(grammar, diagnostics)?;
        if grammar.terminals.len() > PRECEDENCE_TERMINALS {
            let count = grammar.terminals.len();
            let message = format!(
                "the grammar has {count} terminals, and the precedence method takes {PRECEDENCE_TERMINALS}"
            );
            return Err(diagnostics.fail(Diagnostic::error(message).help("use `--method lalr`")));
        }
        // A terminal gets a second row only when one will not do, so that a textbook's grammar
        // has the textbook's matrix.
        let uses = operators::uses(grammar);
        let mut split = BTreeSet::new();
        loop {
            let analysis = Self::with_split(grammar, &split);
            let count = split.len();
            let troubled = analysis.troubled(grammar);
            split.extend(troubled.filter(|&id| id != END && uses[id] == [true; 2]));
            if split.len() == count {
                return Ok(analysis);
            }
        }
    }

    fn with_split(grammar: &Grammar, split: &BTreeSet<TerminalId>) -> Self {
        let operators = Operators::new(grammar, split);
        let (leading, trailing) = (sets::leading(grammar), sets::trailing(grammar));
        let evidence = Evidence::gather(grammar, &operators, &leading, &trailing);
        let mut relations = Relations::derive(grammar, &operators, &evidence);
        let solution = (relations.conflicts.is_empty()).then(|| functions::solve(&mut relations));
        Self {
            operators,
            leading,
            trailing,
            relations,
            solution,
        }
    }

    /// The terminals in a conflict, and the prefix operators on the cycle.
    fn troubled(&self, grammar: &Grammar) -> impl Iterator<Item = TerminalId> {
        let terminals = |(left, right)| [left, right].map(|i| self.operators.get(i).terminal);
        let is_prefix = |&id: &TerminalId| {
            let mut bodies = grammar.rules.iter().map(|rule| &rule.body[..]);
            bodies.any(|body| matches!(body, [Symbol::Terminal(first), Symbol::Nonterminal(_), ..] if *first == id))
        };
        let conflicts = self.relations.conflicts.iter().map(|c| (c.left, c.right));
        let cycle = self.cycle().into_iter().flat_map(Cycle::cells);
        (conflicts.flat_map(terminals)).chain(cycle.flat_map(terminals).filter(is_prefix))
    }

    pub fn functions(&self) -> Option<&Functions> {
        self.solution.as_ref()?.as_ref().ok()
    }

    pub fn cycle(&self) -> Option<&Cycle> {
        self.solution.as_ref()?.as_ref().err()
    }
}
