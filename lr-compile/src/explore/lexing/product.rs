//! The product of the two lexers, which follows the old one to the end of each of its matches.

use lr_core_nostd::format::MOST_LOOK_BACK;
use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Place};
use super::{Bytes, Follow};
use crate::explore::interner::Interner;
use crate::explore::tables::Token;

pub type NodeId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    old: Place,
    /// `None` once the new lexer has stopped.
    new: Option<Place>,
    /// The bytes by which the last whole match was left, and how many have been read since.
    past_match: Option<(Bytes, usize)>,
}

/// What the two lexers make of the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reading {
    /// `None` for something to skip.
    pub old: Option<Token>,
    pub new: Option<Token>,
    /// Whether the new lexer has a match of the same sort that ends at the same byte.
    pub agreed: bool,
}

/// A match of the old lexer that ends at a node.
#[derive(Clone, Copy)]
pub struct End {
    pub reading: Reading,
    pub follow: Follow,
    pub back_up: usize,
}

#[derive(Default)]
pub struct Node {
    pub edges: Vec<(Bytes, NodeId)>,
    /// The edges that lead here, but for those from a mode, of which there can be thousands.
    pub sources: Vec<(Bytes, NodeId)>,
    pub end: Option<End>,
}

pub struct Product<'t> {
    old: &'t Lexer<'t>,
    new: Option<&'t Lexer<'t>>,
    keys: Interner<Key>,
    pub nodes: Vec<Node>,
    /// The nodes that each reading ends at, with no bytes to give back.
    pub ends: FxHashMap<Reading, Vec<NodeId>>,
}

impl<'t> Product<'t> {
    pub fn new(old: &'t Lexer<'t>, new: Option<&'t Lexer<'t>>) -> Self {
        Self {
            old,
            new,
            keys: Interner::default(),
            nodes: Vec::new(),
            ends: FxHashMap::default(),
        }
    }

    /// The node for a pair of modes, with all that it leads to.
    pub fn start(&mut self, old: usize, new: Option<usize>) -> NodeId {
        let mut next = self.keys.len();
        let start = self.node(Key {
            old: Place::Mode(old),
            new: new.map(Place::Mode),
            past_match: None,
        });
        while next < self.keys.len() {
            self.expand(next);
            next += 1;
        }
        start
    }

    fn node(&mut self, key: Key) -> NodeId {
        let id = self.keys.number(key);
        self.nodes.resize_with(self.keys.len(), Node::default);
        id
    }

    fn expand(&mut self, id: NodeId) {
        let key = self.keys[id];
        let new = self.new.zip(key.new);
        let new_row = new.map(|(lexer, place)| lexer.row(place));
        let new_row = new_row.unwrap_or_default();
        let found = self.old.found(key.old);
        let is_whole = found.is_some_and(|found| found.back_up == 0);
        let mut stops = Bytes::ALL;
        for &(bytes, old) in self.old.row(key.old).iter() {
            stops = stops.without(bytes);
            let mut left = bytes;
            let others = new_row.iter().map(|&(bytes, to)| (bytes, Some(to)));
            for (others, new) in others.chain([(Bytes::ALL, None)]) {
                let shared = left.and(others);
                if shared.is_empty() {
                    continue;
                }
                left = left.without(shared);
                let past_match = match key.past_match {
                    _ if self.old.found(old).is_some_and(|it| it.back_up == 0) => None,
                    _ if is_whole => Some((shared, 1)),
                    Some((left_by, count @ ..MOST_LOOK_BACK)) => Some((left_by, count + 1)),
                    _ => None,
                };
                let to = self.node(Key {
                    old,
                    new,
                    past_match,
                });
                self.nodes[id].edges.push((shared, to));
                if !matches!(key.old, Place::Mode(_)) {
                    self.nodes[to].sources.push((shared, id));
                }
            }
        }
        self.nodes[id].edges.sort_by_key(|edge| edge.0.plainest());
        let Some(found) = found else { return };

        let goes_on = (new_row.iter()).fold(Bytes::NONE, |all, edge| all.or(edge.0));
        let overrun = stops.and(goes_on);
        let theirs = new.and_then(|(lexer, place)| lexer.found(place));
        let theirs = theirs.filter(|theirs| {
            (theirs.back_up, theirs.token.is_some()) == (found.back_up, found.token.is_some())
        });
        let follow = match key.past_match {
            _ if is_whole => Follow::new(stops, overrun),
            // Whether the new lexer reads on shows only after the bytes that are given back.
            Some((left_by, count)) if count == found.back_up => {
                Follow::all_or_none(left_by, overrun)
            }
            _ => Follow::all_or_none(Bytes::ALL, overrun),
        };
        let reading = Reading {
            old: found.token,
            new: theirs.and_then(|theirs| theirs.token),
            agreed: theirs.is_some(),
        };
        if is_whole {
            self.ends.entry(reading).or_default().push(id);
        }
        self.nodes[id].end = Some(End {
            reading,
            follow,
            back_up: found.back_up,
        });
    }
}
