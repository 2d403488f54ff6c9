//! Operator-precedence function tables. The runtime's `engine/precedence.rs` describes the cells.
//!
//! The tables say exactly what the LR machine says, default reductions included, so both engines
//! call the same actions even on wrong input. They are small because f and g already rule out most
//! shifts, and what is left to say about a terminal holds for a long run of positions.

mod cases;
mod entries;
mod positions;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use lr_core_nostd::Features;
use lr_core_nostd::format::layouts::precedence::{outcome, reduction};

use super::rules::Rules;
use super::{ParseTables, Plane, Width};
use crate::grammar::{Grammar, RuleId};
use crate::machine::{Machine, Programs};
use crate::precedence::Proven;
use cases::Cases;
use entries::{Entry, Outcome};
use positions::{Position, Reduction, Rest};

/// `modes` has the lexer's state for each of the machine's modes. `None` if the tables do not fit.
pub fn pack(
    grammar: &Grammar,
    proven: &Proven,
    machine: &Machine,
    programs: &Programs,
    modes: &[u32],
) -> Option<ParseTables> {
    let positions = positions::collect(grammar, proven, machine, modes);
    let cases = Cases::new(&positions);
    let position_bits = positions.len().next_power_of_two().ilog2();
    if position_bits > 15 || cases.list.len() << position_bits > 1 << 16 {
        return None;
    }
    let rules = Rules::new(grammar, machine, programs, |head| {
        cases.of(Some(head)).start
    })?;
    let entries = entries::cover(grammar, proven, machine, &positions);
    let check = terminal_section(&entries, &cases, &rules.codes)?;
    let next = state_section(&positions, position_bits, &cases, &rules.codes)?;
    // A state of this engine is a pair, which no number of `show` stands for.
    let mut tables = rules.finish(Features::PRECEDENCE, [check, next], &[]);
    for (number, position) in positions.iter().enumerate() {
        for (&operand, &(state, _)) in &position.above {
            let code = cases.at(operand, number) << position_bits | number;
            tables.pair_codes.push((state, code as u32));
        }
    }
    Some(tables)
}

/// Each terminal's first entry, then the others, then the guards.
fn terminal_section(
    chains: &[Vec<Entry>],
    cases: &Cases,
    codes: &BTreeMap<RuleId, u32>,
) -> Option<Plane> {
    let mut guards = Vec::new();
    let mut numbers = BTreeMap::new();
    let mut number = |guard: [usize; 6]| {
        *numbers.entry(guard).or_insert_with(|| {
            guards.push(guard.map(|cell| cell as u32));
            guards.len() as u32 - 1
        })
    };
    let (mut firsts, mut others) = (Vec::new(), Vec::new());
    for chain in chains {
        if chain.is_empty() {
            firsts.push([0, number([0; 6]), 0]);
        }
        let second = chains.len() + others.len();
        for (link, entry) in chain.iter().enumerate() {
            let (outcome, target) = match entry.outcome {
                Outcome::Error => (outcome::ERROR, 0),
                Outcome::Accept => (outcome::ACCEPT, 0),
                Outcome::ReduceOwn => (outcome::REDUCE_OWN, 0),
                Outcome::Reduce(rule) => (outcome::REDUCE, codes[&rule]),
                Outcome::Shift(to) => (outcome::SHIFT + cases.at(None, to), to as u32),
            };
            let next = if link + 1 < chain.len() {
                second + link
            } else {
                0
            };
            let (cases, positions) = (cases.of(entry.operand), &entry.positions);
            let guard = number([
                cases.start,
                cases.end,
                positions.start,
                positions.end,
                outcome,
                next,
            ]);
            let list = if link == 0 { &mut firsts } else { &mut others };
            list.push([entry.g.into(), guard, target]);
        }
    }
    let header = [(firsts.len() + others.len()) as u32, guards.len() as u32, 0];
    Plane::fitting(
        &[
            &header,
            firsts.as_flattened(),
            others.as_flattened(),
            guards.as_flattened(),
        ]
        .concat(),
    )
}

/// The positions, then the cases.
fn state_section(
    positions: &[Position],
    position_bits: u32,
    cases: &Cases,
    codes: &BTreeMap<RuleId, u32>,
) -> Option<Plane> {
    let cells = |eager: u32| {
        let mut cells = vec![
            positions.len() as u32,
            cases.list.len() as u32,
            position_bits,
        ];
        for position in positions {
            cells.extend([
                position.f.into(),
                position.rule.map_or(0, |rule| codes[&rule]),
            ]);
        }
        for case in &cases.list {
            let reduction = match case.habit.reduction {
                Reduction::None => reduction::NONE as u32,
                Reduction::Own => reduction::OWN as u32,
                Reduction::Rule(rule) => reduction::RULE as u32 + codes[&rule],
            };
            let mode = match case.habit.rest {
                Rest::Eager => eager,
                Rest::Waits(mode) => mode,
                Rest::Passes => 0,
            };
            cells.extend([case.end as u32, reduction, mode]);
        }
        cells
    };
    let most = cells(0).into_iter().max()?;
    let width = Width::BOTH.into_iter().find(|width| most < width.none)?;
    Some(Plane::new(&cells(width.none), width.wide))
}
