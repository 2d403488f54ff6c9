//! Numbers the lexer's states as the driver does, and writes the links and the nodes.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::format::v2::{node, target};

use super::graph::{Graph, Way};
use super::nodes::Node;
use super::rows::Row;

pub struct Numbers {
    /// The states behind the gates. The first is the first mode, and no cell holds its code.
    pub gates: Vec<usize>,
    /// The matches that rows take a byte for.
    matches: Vec<usize>,
    /// The code of each way that a cell can hold.
    codes: BTreeMap<Way, usize>,
    /// The number of each state's row, and of its node or its letter.
    rows: BTreeMap<usize, usize>,
    nodes: BTreeMap<usize, usize>,
}

impl Numbers {
    /// `None` if the nodes outgrow their numbers.
    pub fn new(graph: &Graph<'_>, rows: &[Row], nodes: &[Node]) -> Option<Self> {
        let is_row = |state| rows.iter().any(|row| row.state == Some(state));
        let (mut gates, mut matches) = (vec![*graph.dfa.starts.first()?], Vec::new());
        let named: BTreeSet<_> = rows
            .iter()
            .flat_map(|row| row.ways.iter().flatten())
            .collect();
        for &way in named {
            match way {
                Way::To(state) if !is_row(state) => gates.push(state),
                Way::Took(found) => matches.push(found),
                _ => {}
            }
        }
        let coded = (gates.iter().map(|&state| Some(Way::To(state))))
            .chain(rows.iter().map(|row| row.state.map(Way::To)))
            .chain(matches.iter().map(|&found| Some(Way::Took(found))));
        let coded = coded
            .zip(0..)
            .skip(1)
            .filter_map(|(way, code)| Some((way?, code)));
        let fixed = [
            (Way::Stop, target::STOP),
            (Way::Blank, target::BLANK),
            (Way::Ask, target::ASK),
        ];
        let of_rows = rows.iter().zip(gates.len()..);
        let mut numbers = Self {
            codes: coded.chain(fixed).collect(),
            rows: of_rows
                .filter_map(|(row, code)| Some((row.state?, code)))
                .collect(),
            nodes: BTreeMap::new(),
            gates,
            matches,
        };
        let mut next =
            target::NODE + 2 * (numbers.gates.len() + rows.len() + numbers.matches.len());
        for node in nodes {
            let run = node.letters.iter().rev().map(|letter| letter.0);
            numbers.nodes.extend(run.chain([node.state]).zip(next..));
            next += node.size();
        }
        (next <= target::MATCH).then_some(numbers)
    }

    pub fn code(&self, way: Way) -> usize {
        self.codes[&way]
    }

    pub fn state(&self, state: usize) -> usize {
        self.rows
            .get(&state)
            .copied()
            .unwrap_or_else(|| self.nodes[&state])
    }

    fn target(&self, way: Way) -> usize {
        match way {
            Way::To(state) => self.state(state),
            Way::Took(found) => target::MATCH + found,
            _ => self.code(way),
        }
    }

    pub fn links_and_nodes(&self, graph: &Graph<'_>, rows: &[Row], nodes: &[Node]) -> Vec<u8> {
        let half = |number: usize| (number as u16).to_le_bytes();
        let of_row = |row: &Row| match row.state {
            Some(state) if row.asks() => self.nodes[&state],
            _ => row.found,
        };
        let links = (self.gates.iter().map(|&state| self.state(state)))
            .chain(rows.iter().map(of_row))
            .chain(self.matches.iter().copied());
        let mut bytes: Vec<_> = links.flat_map(half).collect();
        for node in nodes {
            bytes.extend(node.letters.iter().rev().map(|letter| letter.1));
            bytes.extend([node.mark, (self.gates.len() + node.row) as u8]);
            bytes.extend(half(
                graph.found[node.state] | (usize::from(node.shares) * node::SHARED),
            ));
            for &(first, last, way) in &node.edges {
                bytes.extend([first, last].into_iter().chain(half(self.target(way))));
            }
        }
        bytes
    }
}
