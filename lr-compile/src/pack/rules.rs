//! The rules' records in the `Programs` section, and the codes that actions have for them.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::Features;
use lr_core_nostd::format::layouts::comb::RULE_ALIGNMENT;

use super::{ParseTables, Plane, Width};
use crate::automaton::Action;
use crate::grammar::{Grammar, Id, NonterminalId, RuleId};
use crate::machine::{Machine, Programs, State};

pub struct Rules {
    records: Plane,
    pub codes: BTreeMap<RuleId, u32>,
}

impl Rules {
    /// A record for each rule that the machine reduces by. `None` if they do not fit.
    pub fn new(
        grammar: &Grammar,
        machine: &Machine,
        programs: &Programs,
        head_code: impl Fn(NonterminalId) -> usize,
    ) -> Option<Self> {
        let mut cells = programs.constants.clone();
        let mut codes = BTreeMap::new();
        let used: BTreeSet<_> = machine.states.iter().flat_map(State::rules).collect();
        for id in used {
            let rule = &grammar.rules[id];
            cells.resize(cells.len().next_multiple_of(RULE_ALIGNMENT), 0);
            codes.insert(id, (cells.len() / RULE_ALIGNMENT) as u32);
            cells.extend([rule.body.len() as u32, head_code(rule.head) as u32]);
            cells.extend(&programs.of_rule[id]);
        }
        let records = Plane::fitting(&cells)?;
        Some(Self { records, codes })
    }

    /// The same where a head is a column of the rows. Also returns the column, from `first` on, of
    /// each nonterminal that has a goto.
    pub fn with_columns(
        grammar: &Grammar,
        machine: &Machine,
        programs: &Programs,
        first: usize,
    ) -> Option<(Self, BTreeMap<NonterminalId, usize>)> {
        let gotos = machine.states.iter().flat_map(|state| &state.gotos);
        let heads: BTreeSet<_> = gotos.map(|goto| goto.0).collect();
        let columns: BTreeMap<_, _> = heads.into_iter().zip(first..).collect();
        let column = |head| columns.get(&head).copied().unwrap_or(0);
        Some((Self::new(grammar, machine, programs, column)?, columns))
    }

    /// The narrowest cells that hold every rule, and states up to `last`.
    pub(super) fn width(&self, last: usize) -> Option<Width> {
        Width::holding(last, self.codes.values().copied().max().unwrap_or(0))
    }

    /// `numbers` are the driver's for the machine's states.
    pub(super) fn code(&self, action: Action, numbers: &[usize], width: Width) -> u32 {
        match action {
            Action::Shift(to) => numbers[to.index()] as u32,
            Action::Reduce(rule) => width.states + self.codes[&rule],
            Action::Accept => width.none - 1,
            Action::Error => width.none,
        }
    }

    pub fn finish(
        self,
        layout: Features,
        [check, next]: [Plane; 2],
        numbers: &[usize],
    ) -> ParseTables {
        let lengths_and_heads = self.codes.len() * (2 << u32::from(self.records.wide));
        ParseTables {
            features: layout,
            table_bytes: check.bytes.len() + next.bytes.len() + lengths_and_heads,
            check,
            next,
            programs: self.records,
            state_codes: numbers.iter().map(|&number| number as u32).collect(),
            rule_codes: self
                .codes
                .into_iter()
                .map(|(rule, code)| (code, rule))
                .collect(),
        }
    }
}
