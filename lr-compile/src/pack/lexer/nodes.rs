//! The states that have no row: nodes, and the runs of letters that lead to them.

use std::collections::BTreeMap;

use lr_core_nostd::format::v2::node;

use super::graph::{Graph, Way};
use super::rows::Row;

/// A byte that no letter takes walks to the end of the run, so this bounds what it costs.
const LONGEST_RUN: usize = 48;
/// The most edges that a node's mark can count.
const MOST_EDGES: usize = (node::FULL - node::MARK) as usize - 1;

pub struct Node {
    pub state: usize,
    /// The states before it and their letters, last first.
    pub letters: Vec<(usize, u8)>,
    pub row: usize,
    pub edges: Vec<(u8, u8, Way)>,
}

impl Node {
    pub fn size(&self) -> usize {
        self.letters.len() + node::HEADER + node::EDGE * self.edges.len()
    }

    pub fn mark(&self) -> u8 {
        match self.edges.len() {
            count @ ..=MOST_EDGES => node::MARK + count as u8,
            _ => node::FULL,
        }
    }
}

/// With `folds`, a letter stands for both its cases.
pub fn arrange(graph: &Graph<'_>, rows: &[Row], folds: bool) -> Vec<Node> {
    let mut nodes: Vec<Node> = Vec::new();
    // The node whose run each state opens, and so may be made longer.
    let mut heads: BTreeMap<usize, usize> = BTreeMap::new();
    let has_row = |state| rows.iter().any(|row| row.state == Some(state));
    // States are numbered outwards from the starts, so this meets a keyword from its end.
    for &state in graph.states.iter().rev().filter(|&&state| !has_row(state)) {
        let edges = |row: usize| graph.edges(state, |class| rows[row].ways[class]);
        let extends = |way: &Way| {
            let Way::To(next) = *way else { return None };
            let index = *heads.get(&next)?;
            let Node { row, letters, .. }: &Node = &nodes[index];
            let fits = rows[*row].found == graph.found[state] && letters.len() < LONGEST_RUN;
            Some((
                next,
                index,
                letter(&fits.then(|| edges(*row))?, *way, folds)?,
            ))
        };
        let index = if let Some((next, index, letter)) = graph.ways[state].iter().find_map(extends)
        {
            heads.remove(&next);
            nodes[index].letters.push((state, letter));
            index
        } else {
            let row = graph
                .nearest(state, rows.iter().map(|row| &row.ways))
                .unwrap_or(0);
            let mut edges = edges(row);
            if edges.len() > MOST_EDGES {
                let way =
                    |byte: u8| graph.ways[state][usize::from(graph.dfa.classes[usize::from(byte)])];
                edges = (0..=255).map(|byte| (byte, byte, way(byte))).collect();
            }
            let letters = Vec::new();
            nodes.push(Node {
                state,
                letters,
                row,
                edges,
            });
            nodes.len() - 1
        };
        heads.insert(state, index);
    }
    nodes
}

/// The letter that says all of `edges`, if they lead only to `next`.
fn letter(edges: &[(u8, u8, Way)], next: Way, folds: bool) -> Option<u8> {
    let &(letter, ..) = edges.last()?;
    let both = folds && letter.is_ascii_alphabetic();
    let cases = [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()];
    let bytes = if both { &cases[..] } else { &[letter] };
    let wanted = bytes.iter().map(|&byte| (byte, byte, next));
    (letter < node::MARK && wanted.eq(edges.iter().copied())).then_some(letter)
}
