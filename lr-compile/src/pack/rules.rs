//! The rules' records in the `Programs` section, and the codes that actions have for them.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::Features;
use lr_core_nostd::format::layouts::RULE_ALIGNMENT;
use lr_core_nostd::format::v2;

use super::{ParseTables, Plane, Width};
use crate::automaton::Action;
use crate::grammar::{Format, Grammar, Id, NonterminalId, RuleId};
use crate::machine::{Machine, Programs, State};

/// What a rule's length and head take in a record of format 2.
pub(super) const SHAPE_BYTES: usize = 3;

pub struct Rules {
    records: Plane,
    /// What a rule's length and head take.
    shape_bytes: usize,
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
            cells.extend(programs.record(id, rule.body.len(), head_code(rule.head))?);
        }
        let records = section(programs, cells)?;
        let shape_bytes = match programs.format {
            Format::One => 2 << u32::from(records.wide),
            Format::Two => SHAPE_BYTES,
        };
        Some(Self {
            records,
            shape_bytes,
            codes,
        })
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
        let lengths_and_heads = self.codes.len() * self.shape_bytes;
        ParseTables {
            features: layout,
            table_bytes: check.bytes.len() + next.bytes.len() + lengths_and_heads,
            check,
            next,
            programs: self.records,
            state_codes: numbers.iter().map(|&number| number as u32).collect(),
            pair_codes: Vec::new(),
            rule_codes: self
                .codes
                .into_iter()
                .map(|(rule, code)| (code, rule))
                .collect(),
        }
    }
}

/// The `Programs` section. `None` if a cell overflows.
pub(super) fn section(programs: &Programs, mut cells: Vec<u32>) -> Option<Plane> {
    if programs.format == Format::Two && !cells.is_empty() {
        // The driver reads a whole record even where the last one is short.
        cells.extend([0; v2::rule::SIZE - v2::rule::HEAD]);
    }
    Plane::fitting(&cells)
}
