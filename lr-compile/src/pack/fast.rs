//! LR tables laid out for speed. The runtime's `engine/comb.rs` describes the cells.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::Features;
use lr_core_nostd::format::layouts::comb::RULE_ALIGNMENT;

use super::comb::{self, Comb, Row};
use super::{ParseTables, Plane, Width};
use crate::automaton::Action;
use crate::grammar::{Grammar, Id, NonterminalId, RuleId};
use crate::machine::{Machine, Programs, State};

/// The `Programs` section with a record for each of `rules`, and each rule's code.
pub fn rule_records(
    grammar: &Grammar,
    programs: &Programs,
    rules: impl IntoIterator<Item = RuleId>,
    head_code: impl Fn(NonterminalId) -> u32,
) -> Option<(Plane, BTreeMap<RuleId, u32>)> {
    let mut cells = programs.constants.clone();
    let mut codes = BTreeMap::new();
    for id in rules.into_iter().collect::<BTreeSet<_>>() {
        cells.resize(cells.len().next_multiple_of(RULE_ALIGNMENT), 0);
        codes.insert(id, (cells.len() / RULE_ALIGNMENT) as u32);
        cells.extend([
            grammar.rules[id].body.len() as u32,
            head_code(grammar.rules[id].head),
        ]);
        cells.extend(&programs.of_rule[id]);
    }
    Some((Plane::fitting(&cells)?, codes))
}

/// `modes` has the lexer's state for each of the machine's modes. `None` if the tables do not fit.
pub fn pack(
    grammar: &Grammar,
    machine: &Machine,
    programs: &Programs,
    modes: &[u32],
) -> Option<ParseTables> {
    // The column after the terminals' is blank, for a token that the grammar does not have.
    let reach = grammar.terminals.len() + 1;
    let heads: BTreeSet<_> = machine
        .states
        .iter()
        .flat_map(|state| &state.gotos)
        .map(|goto| goto.0)
        .collect();
    let heads: BTreeMap<_, _> = heads.into_iter().zip(reach + 1..).collect();
    let rules = machine.states.iter().flat_map(State::rules);
    let (records, codes) = rule_records(grammar, programs, rules, |head| {
        heads.get(&head).map_or(0, |&column| column as u32)
    })?;

    let mode = |state: &State| (!state.eager).then(|| state.mode.map_or(0, |mode| modes[mode]));
    let row = |state: &State| {
        let gotos = state.gotos.iter().map(|goto| heads[&goto.0]);
        let mut columns: Vec<_> = [0]
            .into_iter()
            .chain(state.actions().map(|(on, _)| 1 + on.index()))
            .chain(gotos)
            .collect();
        columns.sort_unstable();
        Row {
            columns,
            mistaken_for: mode(state)
                .map(|mode| 1 + mode as usize)
                .filter(|&column| column <= reach),
        }
    };
    let cells: usize = machine
        .states
        .iter()
        .map(|state| 1 + state.actions().count() + state.gotos.len())
        .sum();
    let most = Width::of(true).states as usize;
    let places = comb::place(
        &(cells < most).then(|| machine.states.iter().map(row).collect::<Vec<_>>())?,
        true,
    )?;

    let (last_place, last_rule) = (
        *places.iter().max()? as u32,
        codes.values().copied().max().unwrap_or(0),
    );
    let next = Width::BOTH
        .into_iter()
        .find(|width| last_place < width.states && width.states + last_rule < width.none - 1)?;
    let most_checked = modes.iter().copied().fold(reach as u32, u32::max);
    let check = Width::BOTH
        .into_iter()
        .find(|width| most_checked < width.none)?;
    let code = |action| match action {
        Action::Shift(to) => places[Id::index(to)] as u32,
        Action::Reduce(rule) => next.states + codes[&rule],
        Action::Accept => next.none - 1,
        Action::Error => next.none,
    };
    let mut comb = Comb::new(&places, reach, check.none);
    for (state, &place) in machine.states.iter().zip(&places) {
        comb.set(
            place,
            mode(state).unwrap_or(check.none),
            code(state.default.map_or(Action::Error, Action::Reduce)),
        );
        for (on, action) in state.actions() {
            comb.set(place + 1 + on.index(), on.0, code(action));
        }
        for &(head, to) in &state.gotos {
            comb.set(place + heads[&head], check.none, code(Action::Shift(to)));
        }
    }
    let (check, next) = (
        Plane::new(&comb.check, check.wide),
        Plane::new(&comb.next, next.wide),
    );
    Some(ParseTables {
        features: Features::COMB,
        table_bytes: check.bytes.len()
            + next.bytes.len()
            + codes.len() * (2 << u32::from(records.wide)),
        check,
        next,
        programs: records,
        state_codes: places.iter().map(|&place| place as u32).collect(),
        rule_codes: codes.into_iter().map(|(rule, code)| (code, rule)).collect(),
    })
}
