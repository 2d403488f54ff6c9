//! The shortest way from the start to an item, after which a given look-ahead can really come.
//!
//! This is the look-ahead-sensitive path of Isradisaikul and Myers ("Finding counterexamples from
//! parsing conflicts", 2015), found by A* from the item backwards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Graph;
use crate::automaton::Item;
use crate::grammar::{ACCEPT_RULE, StateId, TerminalId};

pub struct Path {
    /// The items that enclose the one it leads to, innermost first.
    pub parents: Vec<Item>,
    /// The parser's stack, top first.
    pub stack: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Node {
    state: StateId,
    item: Item,
    /// The look-ahead, until an enclosing item supplies it.
    wanted: Option<TerminalId>,
    /// How far down a given stack this is.
    depth: usize,
}

/// Finds a path to `item` in one of `states`, with exactly `stack` if that is given.
pub fn find(
    graph: &Graph,
    states: &[StateId],
    item: Item,
    wanted: Option<TerminalId>,
    stack: Option<&[StateId]>,
) -> Option<Path> {
    let grammar = graph.grammar;
    let mut queue = BinaryHeap::new();
    // By the input before the conflict, then by the input after it and the size of the tree.
    let entry = |node: Node, before: usize, after: usize, from: Option<Node>| {
        Reverse((
            before + graph.distance[node.state],
            after,
            before,
            node,
            from,
        ))
    };
    queue.extend(states.iter().map(|&state| {
        entry(
            Node {
                state,
                item,
                wanted,
                depth: 0,
            },
            0,
            0,
            None,
        )
    }));
    let mut came_from = FxHashMap::default();
    while let Some(Reverse((_, after, before, node, from))) = queue.pop() {
        if came_from.contains_key(&node) {
            continue;
        }
        came_from.insert(node, from);
        let rule = &grammar.rules[node.item.rule];
        if let Some(dot) = node.item.dot.checked_sub(1) {
            let item = Item { dot, ..node.item };
            let before = before + graph.shortest.length(rule.body[dot as usize]);
            let depth = stack.map_or(0, |_| node.depth + 1);
            let states = stack.map_or(&graph.predecessors[node.state][..], |stack| {
                &stack[depth..=depth]
            });
            queue.extend(states.iter().map(|&state| {
                entry(
                    Node {
                        state,
                        item,
                        depth,
                        ..node
                    },
                    before,
                    after,
                    Some(node),
                )
            }));
        } else if node.item.rule == ACCEPT_RULE && node.wanted.is_none() {
            return Some(retrace(node, &came_from));
        } else {
            for item in graph.parents(node.state, rule.head) {
                let rest = item.advanced().rest(grammar);
                let wanted = node
                    .wanted
                    .filter(|&terminal| !graph.can_start(rest, terminal));
                let length: usize = rest
                    .iter()
                    .map(|&symbol| graph.shortest.length(symbol))
                    .sum();
                if wanted.is_none() || length == 0 {
                    queue.push(entry(
                        Node {
                            item,
                            wanted,
                            ..node
                        },
                        before,
                        after + 1 + length,
                        Some(node),
                    ));
                }
            }
        }
    }
    None
}

fn retrace(mut node: Node, came_from: &FxHashMap<Node, Option<Node>>) -> Path {
    let mut path = Path {
        parents: Vec::new(),
        stack: vec![node.state],
    };
    while let Some(inner) = came_from[&node] {
        match inner.item.dot {
            0 => path.parents.push(node.item),
            _ => path.stack.push(inner.state),
        }
        node = inner;
    }
    path.parents.reverse();
    path.stack.reverse();
    path
}
