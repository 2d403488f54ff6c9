//! The rows and columns of the relation matrix.

use std::collections::BTreeSet;

use crate::grammar::{END, Grammar, IdVec, Symbol, TerminalId};

/// A terminal, or one use of a terminal that is both prefix and infix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub terminal: TerminalId,
    /// This is the use with no operand before it, and the terminal has the other use too.
    pub prefix: bool,
}

/// Operators in the order of their terminals, with the end marker last as textbooks have it.
#[derive(Clone, Debug)]
pub struct Operators {
    list: Vec<Operator>,
    /// Each terminal's operator with no operand before it, and with one.
    uses: IdVec<TerminalId, [usize; 2]>,
}

impl Operators {
    /// One operator for each terminal that a rule has, and two for those in `split`.
    pub fn new(grammar: &Grammar, split: &BTreeSet<TerminalId>) -> Self {
        let used = uses(grammar);
        let mut list = Vec::new();
        let mut uses: IdVec<_, _> = vec![[0; 2]; used.len()].into();
        let terminals = used.ids().filter(|&id| id != END).chain([END]);
        for terminal in terminals.filter(|&id| used[id].contains(&true)) {
            uses[terminal] = [list.len(); 2];
            let prefix = false;
            list.push(Operator { terminal, prefix });
            if split.contains(&terminal) {
                uses[terminal][0] = list.len();
                let prefix = true;
                list.push(Operator { terminal, prefix });
            }
        }
        Self { list, uses }
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, operator: usize) -> Operator {
        self.list[operator]
    }

    pub fn of(&self, terminal: TerminalId, after_operand: bool) -> usize {
        self.uses[terminal][usize::from(after_operand)]
    }

    /// As [`Self::of`], for a terminal that no rule may have.
    #[cfg(feature = "cli")]
    pub fn find(&self, terminal: TerminalId, after_operand: bool) -> Option<usize> {
        let operator = self.of(terminal, after_operand);
        (self.list[operator].terminal == terminal).then_some(operator)
    }

    /// The operator at `body[at]`, if a terminal stands there.
    pub fn at(&self, body: &[Symbol], at: usize) -> Option<usize> {
        match body.get(at)? {
            Symbol::Terminal(terminal) => Some(self.of(*terminal, follows_operand(body, at))),
            Symbol::Nonterminal(_) => None,
        }
    }

    #[cfg(feature = "cli")]
    pub fn first(&self, body: &[Symbol]) -> Option<usize> {
        (0..body.len()).find_map(|at| self.at(body, at))
    }

    #[cfg(feature = "cli")]
    pub fn last(&self, body: &[Symbol]) -> Option<usize> {
        (0..body.len()).rev().find_map(|at| self.at(body, at))
    }

    /// The end marker, which also lies at the bottom of the stack.
    pub fn end(&self) -> usize {
        self.of(END, true)
    }

    /// The terminal's bare name: `-`, or `- (prefix)`.
    pub fn name(&self, grammar: &Grammar, operator: usize) -> String {
        let Operator { terminal, prefix } = self.list[operator];
        let suffix = if prefix { " (prefix)" } else { "" };
        format!("{}{suffix}", grammar.name(Symbol::Terminal(terminal)))
    }
}

/// Whether a nonterminal stands just before `body[at]`.
pub fn follows_operand(body: &[Symbol], at: usize) -> bool {
    matches!(body[..at].last(), Some(Symbol::Nonterminal(_)))
}

/// Whether each terminal occurs with no operand before it, and whether with one.
pub fn uses(grammar: &Grammar) -> IdVec<TerminalId, [bool; 2]> {
    let mut uses: IdVec<_, _> = vec![[false; 2]; grammar.terminals.len()].into();
    for rule in grammar.rules.iter() {
        for (at, &symbol) in rule.body.iter().enumerate() {
            if let Symbol::Terminal(terminal) = symbol {
                uses[terminal][usize::from(follows_operand(&rule.body, at))] = true;
            }
        }
    }
    uses
}
