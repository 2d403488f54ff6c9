//! Makes the machine smaller and faster without changing what a handler sees of valid input.

use rustc_hash::FxHashMap;

use super::{Machine, Programs, State};
use crate::grammar::{Grammar, IdVec, Notation, RuleId, StateId};
use crate::partition;

pub fn optimise(grammar: &Grammar, programs: &Programs, machine: &mut Machine, bypass: bool) {
    if grammar.notation != Notation::Yacc {
        machine
            .states
            .iter_mut()
            .for_each(|state| choose_default(grammar, state));
        if bypass {
            bypass_unit_rules(grammar, programs, machine);
        }
    }
    merge_rules(grammar, programs, machine);
    machine.prune(grammar);
    merge_states(machine);
}

/// The commonest reduction fills the blank cells, unless it would complete a record.
fn choose_default(grammar: &Grammar, state: &mut State) {
    let inner = state
        .reductions
        .iter()
        .enumerate()
        .filter(|(_, (rule, _))| !grammar.rules[*rule].completes);
    if let Some((index, _)) = inner.rev().max_by_key(|(_, (_, on))| on.len()) {
        state.default = Some(state.reductions.remove(index).0);
    }
}

/// A transition to a state that at once reduces `a: b`, and does nothing else, goes to where that leads.
fn bypass_unit_rules(grammar: &Grammar, programs: &Programs, machine: &mut Machine) {
    let is_unit = |rule: &RuleId| grammar.rules[*rule].body.len() == 1 && programs.is_idle(*rule);
    let head = |state: &State| {
        state
            .default
            .filter(|_| state.eager)
            .filter(is_unit)
            .map(|rule| grammar.rules[rule].head)
    };
    let heads: IdVec<StateId, _> = machine.states.iter().map(head).collect();
    for state in machine.states.iter_mut() {
        let gotos = State {
            gotos: state.gotos.clone(),
            ..State::default()
        };
        for to in state.targets_mut() {
            let onward = std::iter::successors(Some(*to), |&to| gotos.goto(heads[to]?));
            *to = onward.take(gotos.gotos.len() + 1).last().unwrap_or(*to);
        }
    }
}

/// Rules with the same length, head and program are one to the driver.
fn merge_rules(grammar: &Grammar, programs: &Programs, machine: &mut Machine) {
    let mut known = FxHashMap::default();
    let first = |(id, rule): (RuleId, &crate::grammar::Rule)| {
        let head = (!rule.completes).then_some(rule.head);
        *known
            .entry((rule.body.len(), head, &programs.of_rule[id]))
            .or_insert(id)
    };
    let first: IdVec<RuleId, RuleId> = grammar.rules.pairs().map(first).collect();
    for state in machine.states.iter_mut() {
        state.default = state.default.map(|rule| first[rule]);
        state
            .reductions
            .iter_mut()
            .for_each(|(rule, _)| *rule = first[*rule]);
    }
}

/// States that act alike on every input become one.
fn merge_states(machine: &mut Machine) {
    let states = &machine.states;
    let kinds = partition::number(states.pairs().map(|(id, state)| {
        let symbols: Vec<_> = state.transitions().map(|transition| transition.0).collect();
        let reductions = (&state.reductions, &state.errors, state.default, state.eager);
        (id.0 == 0, state.mode, state.accepts, reductions, symbols)
    }));
    let classes = partition::refine(kinds, |state| {
        states[StateId(state as u32)]
            .transitions()
            .map(|(_, to)| to.0 as usize)
    });
    machine.renumber(
        &classes
            .into_iter()
            .map(|class| Some(StateId(class as u32)))
            .collect(),
    );
}
