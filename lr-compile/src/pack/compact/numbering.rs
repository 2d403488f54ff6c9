//! The driver's numbers for rules, states and actions.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::format::layouts::compact::{ACCEPT, ERROR, FIRST_REDUCTION};

use super::gotos::Gotos;
use crate::automaton::Action;
use crate::grammar::{IdVec, RuleId, StateId};
use crate::machine::{Machine, State};

pub struct Numbering {
    /// The rules that the machine reduces.
    pub rules: BTreeMap<RuleId, u32>,
    /// The states that have cells, in the order of their numbers.
    pub rows: Vec<StateId>,
    pub states: IdVec<StateId, u32>,
    /// The rows, and one number for each rule.
    pub state_count: u32,
}

impl Numbering {
    /// Where rules `report`, they keep their numbers, which then need no table.
    pub fn new(machine: &Machine, gotos: &Gotos, report: bool) -> Self {
        let used: BTreeSet<_> = machine.states.iter().flat_map(State::rules).collect();
        let number = |(rule, dense): (RuleId, u32)| (rule, if report { rule.0 } else { dense });
        let rules: BTreeMap<_, _> = used.into_iter().zip(0..).map(number).collect();

        // Only one state takes a rule's number, so that a trace can tell all states apart.
        let mut fused = BTreeMap::new();
        let mut rows = Vec::new();
        for (id, state) in machine.states.pairs() {
            let only_reduces = state.eager && state.gotos.is_empty();
            let rule = state.default.filter(|_| only_reduces);
            if rule.is_none_or(|rule| *fused.entry(rule).or_insert(id) != id) {
                rows.push(id);
            }
        }
        // The table of defaults ends with the last state that has one. The states with exceptional
        // gotos meet at that boundary, which keeps each nonterminal's exceptions close together.
        let columns = gotos.columns_by_state(machine);
        rows[1..].sort_by_key(|&id| (columns[id].is_empty(), &columns[id]));
        let (mut with, without): (Vec<_>, Vec<_>) =
            (rows.drain(1..)).partition(|&id| machine.states[id].default.is_some());
        with.reverse();
        rows.extend(with.into_iter().chain(without));

        let mut states: IdVec<StateId, u32> = vec![0; machine.states.len()].into();
        for (number, &id) in (0..).zip(&rows) {
            states[id] = number;
        }
        for (rule, id) in fused {
            states[id] = rows.len() as u32 + rules[&rule];
        }
        Self {
            state_count: rows.len() as u32 + rules.values().last().map_or(0, |last| last + 1),
            rules,
            rows,
            states,
        }
    }

    pub fn code(&self, action: Action) -> u32 {
        match action {
            Action::Shift(target) => self.states[target],
            Action::Reduce(rule) => self.state_count + self.outcome(Some(rule)),
            Action::Accept => self.state_count + ACCEPT,
            Action::Error => self.state_count + ERROR,
        }
    }

    pub fn outcome(&self, reduction: Option<RuleId>) -> u32 {
        reduction.map_or(ERROR, |rule| FIRST_REDUCTION + self.rules[&rule])
    }
}
