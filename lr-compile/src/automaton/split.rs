//! An automaton whose states are copies of LR(0) states, as `clr` and `ielr` make it.

use super::{Automaton, Closure, START, State};
use crate::grammar::{Grammar, IdVec, StateId};

pub struct Isocore {
    /// The LR(0) state that this copies.
    pub core: StateId,
    /// One for each of the core's transitions, in their order.
    pub targets: Vec<StateId>,
}

/// Writes out the copies that the start reaches, numbered as a textbook would.
pub fn assemble(
    grammar: &Grammar,
    cores: &IdVec<StateId, State>,
    copies: &IdVec<StateId, Isocore>,
) -> Automaton {
    let mut closure = Closure::new(grammar);
    let mut numbers: IdVec<StateId, Option<StateId>> = vec![None; copies.len()].into();
    let mut order: IdVec<StateId, StateId> = IdVec::default();
    numbers[START] = Some(order.add(START));
    let mut states = IdVec::default();
    while let Some(&copy) = order.get(states.len()) {
        let Isocore { core, targets } = &copies[copy];
        let mut state = cores[*core].clone();
        state.retarget(targets.iter().copied());
        for item in closure.of(&state.kernel) {
            if let Some(target) = item.next_symbol(grammar).and_then(|s| state.successor(s)) {
                numbers[target].get_or_insert_with(|| order.add(target));
            }
        }
        state.retarget(targets.iter().filter_map(|&target| numbers[target]));
        states.add(state);
    }
    Automaton { states }
}

impl State {
    fn retarget(&mut self, targets: impl Iterator<Item = StateId>) {
        let shifts = self.shifts.iter_mut().map(|shift| &mut shift.1);
        let gotos = self.gotos.iter_mut().map(|goto| &mut goto.1);
        for (slot, target) in shifts.chain(gotos).zip(targets) {
            *slot = target;
        }
    }
}
