//! Gives each nonterminal its usual target, and lists the states that go elsewhere.

use super::by_frequency;
use super::overlay::{Mark, overlay};
use super::stream::Pair;
use crate::grammar::{Grammar, IdVec, NonterminalId, StateId};
use crate::machine::Machine;

struct Column {
    head: NonterminalId,
    usual: StateId,
    /// States and their targets.
    exceptions: Vec<(StateId, StateId)>,
}

/// The nonterminals that have gotos. Those with the most exceptions come first, so that the marks
/// in the overlay are narrow.
pub struct Gotos(Vec<Column>);

impl Gotos {
    pub fn new(grammar: &Grammar, machine: &Machine) -> Self {
        let mut cells: IdVec<NonterminalId, _> =
            vec![Vec::new(); grammar.nonterminals.len()].into();
        for (id, state) in machine.states.pairs() {
            for &(head, target) in &state.gotos {
                cells[head].push((id, target));
            }
        }
        let column = |(head, cells): (_, &Vec<(StateId, StateId)>)| {
            let usual = by_frequency(cells.iter().map(|cell| cell.1).collect())[0];
            let exceptions = cells.iter().copied().filter(|cell| cell.1 != usual);
            Column {
                head,
                usual,
                exceptions: exceptions.collect(),
            }
        };
        let used = cells.pairs().filter(|pair| !pair.1.is_empty());
        let mut columns: Vec<_> = used.map(column).collect();
        columns.sort_by_key(|column| std::cmp::Reverse(column.exceptions.len()));
        Self(columns)
    }

    /// The driver's number for each nonterminal.
    pub fn heads(&self, grammar: &Grammar) -> IdVec<NonterminalId, u32> {
        let mut heads: IdVec<_, _> = vec![0; grammar.nonterminals.len()].into();
        for (number, column) in (0..).zip(&self.0) {
            heads[column.head] = number;
        }
        heads
    }

    /// For each state, the columns in which it is an exception.
    pub fn columns_by_state(&self, machine: &Machine) -> IdVec<StateId, Vec<usize>> {
        let mut columns: IdVec<_, _> = vec![Vec::new(); machine.states.len()].into();
        for (number, column) in self.0.iter().enumerate() {
            for &(state, _) in &column.exceptions {
                columns[state].push(number);
            }
        }
        columns
    }

    /// The tables of nonterminals and of gotos.
    pub fn tables(&self, numbers: &IdVec<StateId, u32>) -> [Vec<Pair>; 2] {
        let row = |column: &Column| {
            let cells = column.exceptions.iter();
            cells
                .map(|&(from, to)| (numbers[from], numbers[to]))
                .collect()
        };
        let overlay = overlay(&self.0.iter().map(row).collect::<Vec<_>>(), Mark::Row);
        let usual = self.0.iter().map(|column| numbers[column.usual]);
        [usual.zip(overlay.bases).collect(), overlay.cells]
    }
}
