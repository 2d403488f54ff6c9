//! The states that have no row: nodes, and the runs of letters that lead to them.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::format::Match;
use lr_core_nostd::format::v2::node;

use super::graph::{Edge, Graph, Outline, Way};
use super::rows::{self, Row};

/// A byte that no letter takes walks to the end of the run, so this bounds what it costs.
const LONGEST_RUN: usize = 48;

pub struct Node {
    pub state: usize,
    /// The states before it and their letters, last first.
    pub letters: Vec<(usize, u8)>,
    /// Whether their match is this node's, and not its row's.
    pub shares: bool,
    pub row: usize,
    pub mark: u8,
    pub edges: Vec<Edge>,
}

impl Node {
    pub fn size(&self) -> usize {
        self.letters.len() + node::HEADER + node::EDGE * self.edges.len()
    }
}

struct Arranger<'a> {
    graph: &'a Graph<'a>,
    rows: &'a [Row],
    folds: bool,
    prefixes: bool,
    nodes: Vec<Node>,
    /// The node whose run each state opens, and so may be made longer.
    heads: BTreeMap<usize, usize>,
}

/// With `folds`, a letter stands for both its cases. With `prefixes`, it may have its node's match.
pub fn arrange(graph: &Graph<'_>, rows: &[Row], folds: bool, prefixes: bool) -> Vec<Node> {
    let mut arranger = Arranger {
        graph,
        rows,
        folds,
        prefixes,
        nodes: Vec::new(),
        heads: BTreeMap::new(),
    };
    let named = rows
        .iter()
        .flat_map(|row| row.ways.iter().flatten().copied());
    let gated: BTreeSet<_> = named.collect();
    // States are numbered outwards from the starts, so this meets a keyword from its end.
    for &state in graph.states.iter().rev() {
        match rows.iter().find(|row| row.state == Some(state)) {
            Some(row) if row.asks() => {
                arranger.add_node(state, |class| row.ways[class] == Some(Way::Ask))
            }
            Some(_) => {}
            // A gate leads only to a node.
            None if !gated.contains(&Way::To(state)) && arranger.add_letter(state) => {}
            None => {
                arranger.heads.insert(state, arranger.nodes.len());
                arranger.add_node(state, |_| true);
            }
        }
    }
    arranger.nodes
}

impl Arranger<'_> {
    /// Makes `state` a letter of some run, and returns whether it can be one.
    fn add_letter(&mut self, state: usize) -> bool {
        let extends = |way: &Way| {
            let Way::To(next) = *way else { return None };
            let index = *self.heads.get(&next)?;
            let (node, found) = (&self.nodes[index], self.graph.found[state]);
            let row = &self.rows[node.row];
            let shares = row.found != found;
            let may_share = self.prefixes && found == self.graph.found[node.state];
            if shares && !may_share || shares != node.shares && !node.letters.is_empty() {
                return None;
            }
            match (self.edges(state, &row.ways, &|_| true), self.folds) {
                ((edges, folded), folds) if folded == folds && node.letters.len() < LONGEST_RUN => {
                    match edges[..] {
                        [(letter @ ..node::MARK, last, to)] if last == letter && to == *way => {
                            Some((next, index, letter, shares))
                        }
                        _ => None,
                    }
                }
                _ => None,
            }
        };
        let Some((next, index, letter, shares)) = self.graph.ways[state].iter().find_map(extends)
        else {
            return false;
        };
        self.heads.remove(&next);
        self.heads.insert(state, index);
        self.nodes[index].shares = shares;
        self.nodes[index].letters.push((state, letter));
        true
    }

    /// The node is right for the `asked` classes.
    fn add_node(&mut self, state: usize, asked: impl Fn(usize) -> bool) {
        let graph = self.graph;
        let candidates = graph.nearest(state, rows::serving(self.rows), &asked);
        let with_edges = |row: usize| (row, self.edges(state, &self.rows[row].ways, &asked));
        // Of equals, the one whose match the letters before this node can take.
        let cost = |(row, (edges, _)): &(usize, (Vec<Edge>, bool))| {
            (edges.len(), self.rows[*row].found != Match::FAIL.0)
        };
        let best = candidates.into_iter().map(with_edges).min_by_key(cost);
        let (row, (mut edges, folded)) = best.expect("there is a row for nodes to fall back on");
        let mut mark = node::MARK | edges.len() as u8;
        if edges.len() >= node::COUNT.into() {
            let edge = |byte: u8| (byte, byte, graph.ways[state][graph.class_of(byte)]);
            (mark, edges) = (node::FULL, (0..=255).map(edge).collect());
        } else if folded && !edges.is_empty() {
            mark |= node::FOLDED;
        }
        let letters = Vec::new();
        self.nodes.push(Node {
            state,
            letters,
            shares: false,
            row,
            mark,
            edges,
        });
    }

    /// Where `state` differs from `row`, and whether capitals take the edges of small letters.
    fn edges(
        &self,
        state: usize,
        row: &Outline,
        asked: &dyn Fn(usize) -> bool,
    ) -> (Vec<Edge>, bool) {
        let graph = self.graph;
        let edges = |asked: &dyn Fn(u8) -> bool| graph.edges(state, row, asked);
        let all = edges(&|byte| asked(graph.class_of(byte)));
        let way = |byte: u8| {
            let edge = all.iter().find(|edge| (edge.0..=edge.1).contains(&byte));
            edge.map(|edge| edge.2)
        };
        match self.folds && (b'A'..=b'Z').all(|byte| way(byte) == way(byte.to_ascii_lowercase())) {
            true => (
                edges(&|byte| asked(graph.class_of(byte)) && !byte.is_ascii_uppercase()),
                true,
            ),
            false => (all, false),
        }
    }
}
