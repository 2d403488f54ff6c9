//! The lexer's tables. The runtime's `lookup/lexer.rs` describes them.
//!
//! ```text
//! Dfa -> graph -> rows (and classes) -> nodes (and letters) -> numbers -> bytes
//! ```

mod forms;
mod graph;
mod nodes;
mod rows;

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::format::v2::{Shape, target};

use super::{LexTables, Plane, meaning};
use crate::grammar::Grammar;
use crate::lexer::{Dfa, Pattern};
use forms::Forms;
use graph::{Graph, Way};
use nodes::Node;
use rows::{Row, Rows};

/// `None` if the tables do not fit.
pub fn pack(grammar: &Grammar, patterns: &[Pattern], dfa: &Dfa, dense: bool) -> Option<LexTables> {
    let mut forms = Forms::default();
    let meanings = dfa
        .states
        .iter()
        .map(|it| meaning::of(grammar, patterns, it.found));
    let graph = Graph::new(dfa, meanings.map(|it| forms.code(it)).collect());
    let Rows {
        rows,
        columns,
        samples,
    } = rows::choose(&graph, dense);
    let folds = grammar.device.ignore_case;
    let nodes = nodes::arrange(&graph, &rows, folds);
    let numbers = Numbers::new(&graph, &rows, &nodes)?;

    let shape = Shape {
        gates: numbers.gates.len() as u8,
        states: (numbers.gates.len() + rows.len()) as u8,
        classes: samples.len().try_into().ok()?,
        folds,
    };
    let classes = dfa.classes.map(|class| columns[usize::from(class)] as u8);
    let cells = rows
        .iter()
        .flat_map(|row| samples.iter().map(|&class| row.ways[class]));
    let cells = cells.map(|way| numbers.code(way.unwrap_or(Way::Stop)) as u8);
    Some(LexTables {
        features: forms.features(),
        check: Plane::bytes(cells.collect()),
        next: Plane::bytes(numbers.links_and_nodes(&graph, &rows, &nodes)),
        forms: Plane::bytes(forms.bytes()?),
        classes: Plane::bytes([&classes[..], &shape.to_bytes()].concat()),
        modes: dfa
            .starts
            .iter()
            .map(|&start| numbers.mode(start))
            .collect(),
        recovery: numbers.mode(dfa.recovery),
    })
}

/// The driver's numbers.
struct Numbers {
    /// The states behind the gates, and the matches that rows take a byte for.
    gates: Vec<usize>,
    matches: Vec<usize>,
    /// The code of each way that a cell can hold.
    codes: BTreeMap<Way, usize>,
    /// Each state's own number.
    states: BTreeMap<usize, usize>,
}

impl Numbers {
    /// `None` if the nodes outgrow their numbers.
    fn new(graph: &Graph<'_>, rows: &[Row], nodes: &[Node]) -> Option<Self> {
        let is_row = |state| rows.iter().any(|row| row.state == Some(state));
        let (mut gates, mut matches) = (vec![*graph.dfa.starts.first()?], Vec::new());
        let named: BTreeSet<_> = rows
            .iter()
            .flat_map(|row| row.ways.iter().flatten())
            .collect();
        for &way in named {
            match way {
                Way::To(state) if !is_row(state) && !gates.contains(&state) => gates.push(state),
                Way::Took(found) => matches.push(found),
                _ => {}
            }
        }
        // With a gate a mode is a byte, and so are the parser's cells that hold it.
        for &start in graph.dfa.starts.iter().chain([&graph.dfa.recovery]) {
            let has_room = gates.len() + rows.len() + matches.len() + 1 < target::STOP;
            if has_room && !is_row(start) && !gates.contains(&start) {
                gates.push(start);
            }
        }
        let coded = (gates.iter().map(|&state| Some(Way::To(state))))
            .chain(rows.iter().map(|row| row.state.map(Way::To)))
            .chain(matches.iter().map(|&found| Some(Way::Took(found))));
        let mut codes: BTreeMap<_, _> = coded
            .zip(0..)
            .filter_map(|(way, code)| Some((way?, code)))
            .collect();
        codes.insert(Way::Stop, target::STOP);

        let of_rows = rows.iter().zip(gates.len()..);
        let mut states: BTreeMap<_, _> = of_rows
            .filter_map(|(row, code)| Some((row.state?, code)))
            .collect();
        let mut next = target::NODE + 2 * (gates.len() + rows.len() + matches.len());
        for node in nodes {
            let run = node.letters.iter().rev().map(|letter| letter.0);
            states.extend(run.chain([node.state]).zip(next..));
            next += node.size();
        }
        (next <= target::MATCH).then_some(Self {
            gates,
            matches,
            codes,
            states,
        })
    }

    fn code(&self, way: Way) -> usize {
        self.codes[&way]
    }

    fn mode(&self, state: usize) -> u32 {
        *self
            .codes
            .get(&Way::To(state))
            .unwrap_or(&self.states[&state]) as u32
    }

    fn target(&self, way: Way) -> usize {
        match way {
            Way::Stop => target::STOP,
            Way::To(state) => self.states[&state],
            Way::Took(found) => target::MATCH + found,
        }
    }

    fn links_and_nodes(&self, graph: &Graph<'_>, rows: &[Row], nodes: &[Node]) -> Vec<u8> {
        let half = |number: usize| (number as u16).to_le_bytes();
        let links = (self.gates.iter().map(|state| self.states[state]))
            .chain(rows.iter().map(|row| row.found))
            .chain(self.matches.iter().copied());
        let mut bytes: Vec<_> = links.flat_map(half).collect();
        for node in nodes {
            bytes.extend(node.letters.iter().rev().map(|letter| letter.1));
            bytes.extend([node.mark(), (self.gates.len() + node.row) as u8]);
            bytes.extend(half(graph.found[node.state]));
            for &(first, last, way) in &node.edges {
                bytes.extend([first, last].into_iter().chain(half(self.target(way))));
            }
        }
        bytes
    }
}
