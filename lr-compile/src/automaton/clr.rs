//! Canonical LR(1) (Knuth, 1965): a copy of an LR(0) state for each distinct choice of
//! look-aheads for its kernel.

use rustc_hash::FxHashMap;

use super::budget::{Budget, TooLarge};
use super::flow::{Flow, Origin};
use super::split::{Isocore, assemble};
use super::{Automaton, START};
use crate::analysis::TerminalSet;
use crate::grammar::{Grammar, Id, IdVec, Method, StateId};

/// Numbers the distinct look-ahead sets, which are few, so that a state's key is short.
#[derive(Default)]
struct Pool {
    sets: Vec<TerminalSet>,
    numbers: FxHashMap<TerminalSet, u32>,
}

impl Pool {
    fn number(&mut self, set: TerminalSet) -> u32 {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        })
    }
}

/// Splits the LR(0) automaton. The look-aheads of the reductions are left empty.
pub fn split(grammar: &Grammar, lr0: &Automaton) -> Result<Automaton, TooLarge> {
    let mut budget = Budget::new(grammar, Method::Clr);
    let flow = Flow::new(grammar, lr0, &mut budget)?;
    let mut pool = Pool::default();
    // A key is the number of each kernel item's set, then the core.
    let start = vec![pool.number(TerminalSet::new(grammar)), START.0];
    let mut keys: IdVec<StateId, Vec<u32>> = vec![start].into();
    let mut by_key: FxHashMap<Vec<u32>, StateId> = FxHashMap::default();
    let mut copies = IdVec::default();
    let mut key = Vec::new();
    while copies.len() < keys.len() {
        let mut kernel = std::mem::take(&mut keys[StateId::new(copies.len())]);
        let core = kernel.pop().map_or(START, StateId);
        let gotos: Vec<u32> = (flow.gotos[core].iter())
            .map(|goto| pool.number(goto.lookaheads(|item| &pool.sets[kernel[item] as usize])))
            .collect();
        let mut targets = Vec::new();
        for (_, target) in lr0.states[core].transitions() {
            key.clear();
            let items = lr0.states[target].kernel.iter();
            key.extend(items.map(|&item| match flow.origin_before(core, item) {
                Origin::Kernel(index) => kernel[index],
                Origin::Goto(index) => gotos[index],
            }));
            key.push(target.0);
            targets.push(match by_key.get(&key) {
                Some(&known) => known,
                None => {
                    budget.check_states(keys.len() + 1)?;
                    budget.spend_on_state(&lr0.states[target])?;
                    *by_key.entry(key.clone()).or_insert(keys.add(key.clone()))
                }
            });
        }
        copies.add(Isocore { core, targets });
    }
    Ok(assemble(grammar, &lr0.states, &copies))
}
