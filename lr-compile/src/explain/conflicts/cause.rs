//! Groups the conflicts that one change to the grammar would remove.

use std::collections::{BTreeMap, BTreeSet};

use super::Graph;
use crate::automaton::{Conflict, Counts};
use crate::grammar::{NonterminalId, RuleId, StateId, Symbol, TerminalId};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    /// Nothing says how the operators of this nonterminal bind.
    Operators(NonterminalId),
    /// These rules compete with each other, or with a shift.
    Rules(&'a [RuleId], bool),
}

pub struct Cause<'a> {
    /// The one that the shortest input reaches is first.
    pub conflicts: Vec<&'a Conflict>,
    /// Whether the conflicts are between operators, as in `E -> E + E`.
    pub operators: bool,
}

impl Cause<'_> {
    pub fn states(&self) -> Vec<StateId> {
        distinct(self.conflicts.iter().map(|conflict| conflict.state))
    }

    pub fn terminals(&self) -> Vec<TerminalId> {
        distinct(self.conflicts.iter().map(|conflict| conflict.terminal))
    }

    pub fn rules(&self) -> Vec<RuleId> {
        distinct(
            self.conflicts
                .iter()
                .flat_map(|conflict| conflict.rules.iter().copied()),
        )
    }

    pub fn counts(&self) -> Counts {
        Counts::of(self.conflicts.iter().copied())
    }
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The causes, in the order of their rules.
pub fn group<'a>(graph: &Graph<'a>) -> Vec<Cause<'a>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for conflict in graph.table.conflicts() {
        let key = operand(graph, conflict)
            .map_or(Key::Rules(&conflict.rules, conflict.shift), Key::Operators);
        groups.entry(key).or_default().push(conflict);
    }
    let cause = |(key, mut conflicts): (Key, Vec<&'a Conflict>)| {
        conflicts.sort_by_key(|conflict| graph.distance[conflict.state]);
        Cause {
            conflicts,
            operators: matches!(key, Key::Operators(_)),
        }
    };
    let mut causes: Vec<_> = groups.into_iter().map(cause).collect();
    causes.sort_by_cached_key(Cause::rules);
    causes
}

/// `E`, if the conflict is between `E -> ... E •` and `E -> E • ...`.
fn operand(graph: &Graph, conflict: &Conflict) -> Option<NonterminalId> {
    let grammar = graph.grammar;
    let &[rule] = &conflict.rules[..] else {
        return None;
    };
    let head = grammar.rules[rule].head;
    let continues = graph.table.states()[conflict.state]
        .kernel
        .iter()
        .any(|item| {
            item.dot == 1
                && grammar.rules[item.rule].head == head
                && graph.can_start(item.rest(grammar), conflict.terminal)
        });
    (continues && grammar.rules[rule].body.last() == Some(&Symbol::Nonterminal(head)))
        .then_some(head)
}
