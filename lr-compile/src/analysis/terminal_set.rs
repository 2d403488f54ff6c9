//! Sets of terminals.

use fixedbitset::FixedBitSet;

use crate::grammar::{Grammar, Id, TerminalId};

/// A set of one grammar's terminals.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TerminalSet(FixedBitSet);

impl TerminalSet {
    /// The empty set.
    pub fn new(grammar: &Grammar) -> Self {
        Self(FixedBitSet::with_capacity(grammar.terminals.len()))
    }

    pub fn of(grammar: &Grammar, terminals: impl IntoIterator<Item = TerminalId>) -> Self {
        let mut set = Self::new(grammar);
        set.0.extend(terminals.into_iter().map(Id::index));
        set
    }

    /// Returns whether the terminal is new to the set.
    pub fn insert(&mut self, terminal: TerminalId) -> bool {
        !self.0.put(terminal.index())
    }

    pub fn remove(&mut self, terminal: TerminalId) {
        self.0.remove(terminal.index());
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.0.contains(terminal.index())
    }

    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.0.is_disjoint(&other.0)
    }

    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    /// Like [`Self::union_with`], and returns whether the set grew.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let grows = !other.is_subset(self);
        if grows {
            self.union_with(other);
        }
        grows
    }

    pub fn intersect_with(&mut self, other: &Self) {
        self.0.intersect_with(&other.0);
    }

    pub fn subtract(&mut self, other: &Self) {
        self.0.difference_with(&other.0);
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.0.ones().map(TerminalId::new)
    }
}
