//! Names the rules that make a grammar's stack unbounded.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use crate::automaton::Table;
use crate::grammar::{Grammar, RuleId, StateId, Symbol};

/// Transitions that the search may follow, so that it stays quick on the largest grammars.
const MOST_WORK: usize = 20_000_000;

pub struct Nesting {
    pub rule: RuleId,
    /// The stack entries that each level takes.
    pub entries: usize,
    /// Whether the rule nests at its end, and so never closes what it opened.
    pub at_end: bool,
}

/// The rules that nest, cheapest first. One that nests only by way of a cheaper one is left out,
/// as `a + b` is beside `( a )`.
pub fn find(grammar: &Grammar, table: &Table) -> Vec<Nesting> {
    let mut work = 0;
    let mut cycles: BTreeMap<RuleId, (Vec<StateId>, bool)> = BTreeMap::new();
    for (id, state) in table.states().pairs() {
        let opens = |item: &&crate::automaton::Item| {
            item.dot > 0 && matches!(item.next_symbol(grammar), Some(Symbol::Nonterminal(_)))
        };
        let items: Vec<_> = state.kernel.iter().filter(opens).collect();
        let Some(cycle) = (!items.is_empty() && work < MOST_WORK)
            .then(|| shortest_cycle(table, id, &mut work))
            .flatten()
        else {
            continue;
        };
        for item in items {
            // The cycle must enter the rule's own nonterminal, and not pass over it.
            let enters = cycle
                .first()
                .is_some_and(|&next| table.states()[next].kernel.iter().any(|item| item.dot == 1));
            if enters
                && cycles
                    .get(&item.rule)
                    .is_none_or(|(known, _)| known.len() > cycle.len())
            {
                cycles.insert(item.rule, (cycle.clone(), item.rest(grammar).len() == 1));
            }
        }
    }
    let mut cycles: Vec<_> = cycles.into_iter().collect();
    cycles.sort_by_key(|(_, (cycle, _))| cycle.len());
    let mut cheapest: FxHashMap<StateId, usize> = FxHashMap::default();
    cycles.retain(|(_, (cycle, _))| {
        let own = cycle.iter().all(|state| {
            cheapest
                .get(state)
                .is_none_or(|&length| length == cycle.len())
        });
        if own {
            cheapest.extend(cycle.iter().map(|&state| (state, cycle.len())));
        }
        own
    });
    cycles
        .into_iter()
        .map(|(rule, (cycle, at_end))| Nesting {
            rule,
            entries: cycle.len(),
            at_end,
        })
        .collect()
}

/// The states after `start` on the shortest way back to it.
fn shortest_cycle(table: &Table, start: StateId, work: &mut usize) -> Option<Vec<StateId>> {
    let mut came_from = FxHashMap::default();
    let mut pending = VecDeque::from([start]);
    while let Some(state) = pending.pop_front() {
        for to in table
            .shifts(state)
            .map(|shift| shift.1)
            .chain(table.gotos(state).map(|goto| goto.1))
        {
            *work += 1;
            if to == start {
                let back =
                    std::iter::successors(Some(state), |state| came_from.get(state).copied());
                let mut cycle: Vec<_> = [start]
                    .into_iter()
                    .chain(back.take_while(|&state| state != start))
                    .collect();
                cycle.reverse();
                return Some(cycle);
            }
            came_from.entry(to).or_insert_with(|| {
                pending.push_back(to);
                state
            });
        }
    }
    None
}
