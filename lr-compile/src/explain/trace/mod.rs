//! `parse --trace` and `--tree`: what the driver did with one record.

mod steps;
mod trees;

use crate::grammar::{Grammar, RuleId, StateId, Symbol, TerminalId};

pub use steps::write_steps;
pub use trees::{write_dot, write_tree};

/// One move of the driver, with the state numbers that `show` prints. There is no state in the
/// precedence engine, or after a rule that completes the record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The lexer found the next token.
    Token(Token),
    Shift {
        terminal: TerminalId,
        to: Option<StateId>,
    },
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// `None` for a word of the input that names no token.
    pub terminal: Option<TerminalId>,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// How many of the steps an earlier unit made, when it left a header path on the stack.
    pub inherited: usize,
    /// The rest of a rejected record, which the lexer never read.
    pub unread: String,
}

impl Trace {
    /// The tokens that the lexer found, in order.
    fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.steps.iter().filter_map(|step| match step {
            Step::Token(token) => Some(token),
            _ => None,
        })
    }

    /// Cuts a record at its commit points, after each of which the parser starts again.
    pub fn units(self, grammar: &Grammar) -> Vec<Self> {
        let device = &grammar.device;
        let (mut units, mut path) = (Vec::new(), Vec::new());
        for steps in self.steps.split_inclusive(|step| *step == Step::Accept) {
            let first = match steps.first() {
                Some(Step::Token(token)) => token.terminal,
                _ => None,
            };
            let from_root =
                first == device.path || first.is_some_and(|first| device.globals.contains(&first));
            let inherited = if from_root { 0 } else { path.len() };
            let steps = [&path[..inherited], steps].concat();
            // The path reaches to the last separator, with the reductions that follow it at once.
            let separates = |step: &Step| matches!(step, Step::Shift { terminal, .. } if Some(*terminal) == device.path);
            if let Some(last) = steps.iter().rposition(separates) {
                let reductions = steps[last + 1..]
                    .iter()
                    .take_while(|step| matches!(step, Step::Reduce { .. }));
                path = steps[..=last + reductions.count()].to_vec();
            }
            units.push(Self {
                steps,
                inherited,
                unread: String::new(),
            });
        }
        if let Some(last) = units.last_mut() {
            last.unread = self.unread;
        }
        units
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
