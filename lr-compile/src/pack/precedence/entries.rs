//! For each terminal, the runs of positions at which it does something other than the default.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::positions::{Operand, Position};
use crate::automaton::Action;
use crate::grammar::{Grammar, Id, RuleId, StateId, TerminalId};
use crate::machine::Machine;
use crate::precedence::Proven;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// To this position.
    Shift(usize),
    Accept,
    ReduceOwn,
    Reduce(RuleId),
    Error,
}

pub struct Entry {
    pub g: u16,
    pub operand: Operand,
    pub positions: Range<usize>,
    pub outcome: Outcome,
}

/// The entries of each terminal, and last none, for a token that the grammar does not have.
pub fn cover(
    grammar: &Grammar,
    proven: &Proven,
    machine: &Machine,
    positions: &[Position],
) -> Vec<Vec<Entry>> {
    let numbers: BTreeMap<StateId, usize> = positions
        .iter()
        .map(|position| position.state)
        .zip(0..)
        .collect();
    let mut columns: BTreeSet<(TerminalId, Operand)> = BTreeSet::new();
    let states: BTreeSet<_> = positions
        .iter()
        .flat_map(|position| &position.above)
        .map(|(&operand, &(state, _))| (operand, state))
        .collect();
    for (operand, state) in states {
        columns.extend(
            machine.states[state]
                .actions()
                .map(|(terminal, _)| (terminal, operand)),
        );
    }
    let greatest_f = positions
        .iter()
        .map(|position| position.f)
        .max()
        .unwrap_or(0);
    let mut chains: Vec<_> = (0..=grammar.terminals.len()).map(|_| Vec::new()).collect();
    // Operators are commoner than the prefix uses of the same terminals, so theirs are tried first.
    for &(terminal, operand) in columns.iter().rev() {
        let cell = |position: &Position| {
            let state = &machine.states[position.above.get(&operand)?.0];
            let action = state.action(terminal);
            let outcome = match action {
                Action::Shift(to) => Outcome::Shift(numbers[&to]),
                Action::Accept => Outcome::Accept,
                Action::Reduce(rule) if position.rule == Some(rule) => Outcome::ReduceOwn,
                Action::Reduce(rule) => Outcome::Reduce(rule),
                Action::Error => Outcome::Error,
            };
            let needs_entry = action != state.default.map_or(Action::Error, Action::Reduce);
            Some(Cell {
                f: position.f,
                outcome,
                needs_entry,
            })
        };
        let g = |outcome| match outcome {
            Outcome::Shift(_) | Outcome::Accept => proven.g(terminal, operand.is_some()),
            // The functions have no say in an error, or in which rule is reduced.
            _ => greatest_f,
        };
        let column: Vec<_> = positions.iter().map(cell).collect();
        chains[terminal.index()].extend(runs(column, operand, g));
    }
    chains
}

/// What one terminal does at one position, with one operand.
#[derive(Clone, Copy)]
struct Cell {
    f: u16,
    outcome: Outcome,
    needs_entry: bool,
}

/// Covers a column, in which `None` is a cell that is never looked up. Each run is as long as it
/// can be, so that operators of every level come to have the same one.
fn runs(mut column: Vec<Option<Cell>>, operand: Operand, g: impl Fn(Outcome) -> u16) -> Vec<Entry> {
    let mut entries = Vec::new();
    for at in 0..column.len() {
        let Some(Cell { outcome, .. }) = column[at].filter(|cell| cell.needs_entry) else {
            continue;
        };
        let g = g(outcome);
        let harmless =
            |cell: &&Option<Cell>| cell.is_none_or(|cell| cell.f > g || cell.outcome == outcome);
        let start = at - column[..at].iter().rev().take_while(harmless).count();
        let end = at + column[at..].iter().take_while(harmless).count();
        // The entries are tried in order, so later ones may run across what this one answers.
        for cell in &mut column[start..end] {
            cell.take_if(|cell| cell.f <= g);
        }
        entries.push(Entry {
            g,
            operand,
            positions: start..end,
            outcome,
        });
    }
    entries
}
