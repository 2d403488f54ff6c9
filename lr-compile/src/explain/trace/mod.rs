//! `parse --trace` and `--tree`: what the driver did with one record.

mod steps;
mod trees;

use crate::grammar::{Grammar, RuleId, StateId, Symbol, TerminalId};

pub use steps::write_steps;
pub use trees::{write_dot, write_tree};

/// One move of the driver, with the state numbers that `show` prints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The lexer found the next token.
    Token {
        terminal: TerminalId,
        text: String,
    },
    Shift {
        terminal: TerminalId,
        to: StateId,
    },
    /// `to` is `None` where the driver needs no goto, because the rule completes the record.
    Reduce {
        rule: RuleId,
        to: Option<StateId>,
    },
    /// Recovery by yacc's `error` token takes a symbol off the stack.
    Pop,
    /// The same recovery drops the look-ahead.
    Discard,
    Accept,
    /// With the reason.
    Error(String),
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// The rest of a rejected record, which the lexer never read.
    pub unread: String,
}

impl Trace {
    /// The tokens that the lexer found, in order.
    fn tokens(&self) -> Vec<(TerminalId, &str)> {
        let tokens = self.steps.iter().filter_map(|step| match step {
            Step::Token { terminal, text } => Some((*terminal, text.as_str())),
            _ => None,
        });
        tokens.collect()
    }
}

impl Step {
    /// Whether this uses up the look-ahead.
    fn consumes(&self, grammar: &Grammar) -> bool {
        match *self {
            Self::Shift { terminal, .. } => Some(terminal) != grammar.error_token,
            _ => *self == Self::Discard,
        }
    }

    /// How many symbols this takes off the stack, and the one that it puts on.
    fn effect(&self, grammar: &Grammar) -> (usize, Option<Symbol>) {
        match *self {
            Self::Shift { terminal, .. } => (0, Some(Symbol::Terminal(terminal))),
            Self::Reduce { rule, .. } => {
                let rule = &grammar.rules[rule];
                (rule.body.len(), Some(Symbol::Nonterminal(rule.head)))
            }
            Self::Pop => (1, None),
            _ => (0, None),
        }
    }
}
