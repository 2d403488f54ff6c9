//! Chooses among the actions that compete for one cell, as yacc does.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use crate::grammar::{Associativity, Grammar, RuleId, StateId, TerminalId};

/// A cell with several actions that precedence leaves open. The table has the shift if there is
/// one, and else the first rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    /// Whether shifting, or accepting, is one of the actions.
    pub shift: bool,
    /// The rules that could be reduced, in order.
    pub rules: Vec<RuleId>,
}

/// A contest between a shift and a reduction that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub state: StateId,
    pub terminal: TerminalId,
    pub rule: RuleId,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Outcome {
    Shift,
    Reduce,
    /// `%nonassoc`
    Error,
}

/// Unresolved conflicts, counted as bison does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Cells with a shift and any reduction.
    pub shift_reduce: usize,
    /// Reductions beyond the first in each cell.
    pub reduce_reduce: usize,
    /// States with either.
    pub inadequate_states: usize,
}

impl Counts {
    pub fn of<'a>(conflicts: impl Iterator<Item = &'a Conflict> + Clone) -> Self {
        let states: FxHashSet<_> = conflicts.clone().map(|conflict| conflict.state).collect();
        Self {
            shift_reduce: conflicts.clone().filter(|conflict| conflict.shift).count(),
            reduce_reduce: conflicts.map(|conflict| conflict.rules.len() - 1).sum(),
            inadequate_states: states.len(),
        }
    }
}

/// What a cell does in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Shift,
    Reduce(RuleId),
    Error,
}

/// The actions of one cell that precedence leaves standing.
pub struct Cell {
    pub shift: bool,
    pub rules: Vec<RuleId>,
    forbidden: bool,
}

impl Cell {
    /// Lets each of `rules`, in order, contest the shift for as long as that stands.
    pub fn settle(
        grammar: &Grammar,
        terminal: TerminalId,
        shift: bool,
        rules: impl Iterator<Item = RuleId>,
        mut settled: impl FnMut(RuleId, Outcome),
    ) -> Self {
        let mut cell = Self {
            shift,
            rules: Vec::new(),
            forbidden: false,
        };
        for rule in rules {
            let Some(outcome) = contest(grammar, rule, terminal).filter(|_| cell.shift) else {
                cell.rules.push(rule);
                continue;
            };
            settled(rule, outcome);
            cell.shift = outcome == Outcome::Shift;
            cell.forbidden = outcome == Outcome::Error;
            if outcome == Outcome::Reduce {
                cell.rules.push(rule);
            }
        }
        cell
    }

    pub fn is_conflict(&self) -> bool {
        usize::from(self.shift) + self.rules.len() > 1
    }

    /// `None` if nothing competed.
    pub fn choice(&self) -> Option<Choice> {
        match (self.forbidden, self.shift) {
            (true, _) => Some(Choice::Error),
            (_, true) => Some(Choice::Shift),
            _ => self.rules.first().copied().map(Choice::Reduce),
        }
    }
}

/// What precedence says of reducing `rule` against shifting `terminal`.
pub fn contest(grammar: &Grammar, rule: RuleId, terminal: TerminalId) -> Option<Outcome> {
    let token = grammar.terminals[terminal].precedence?;
    match grammar.rule_precedence(rule)?.level.cmp(&token.level) {
        Ordering::Less => Some(Outcome::Shift),
        Ordering::Greater => Some(Outcome::Reduce),
        Ordering::Equal => match token.associativity {
            Associativity::Left => Some(Outcome::Reduce),
            Associativity::Right => Some(Outcome::Shift),
            Associativity::Nonassoc => Some(Outcome::Error),
            Associativity::Unspecified => None,
        },
    }
}
