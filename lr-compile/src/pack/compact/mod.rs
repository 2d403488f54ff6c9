//! LR tables laid out for size. The runtime's `engine/compact.rs` describes the look-ups.

mod actions;
mod gotos;
mod numbering;
mod overlay;
mod stream;
#[cfg(test)]
mod tests;

use lr_core_nostd::Features;
use rustc_hash::FxHashMap;

use super::{Interner, ParseTables, Plane, rules};
use crate::grammar::{Format, Grammar, RuleId};
use crate::machine::{Machine, Programs};
use gotos::Gotos;
use numbering::Numbering;
use overlay::{Mark, overlay};
use stream::Pair;

/// `modes` has the lexer's state for each of the machine's modes. `None` if the tables do not fit.
pub fn pack(
    grammar: &Grammar,
    machine: &Machine,
    programs: &Programs,
    modes: &[u32],
) -> Option<ParseTables> {
    let reports = programs.features.has(Features::REPORTS);
    let gotos = Gotos::new(grammar, machine);
    let numbering = Numbering::new(machine, &gotos, reports);
    // The driver's stack holds a state in 16 bits.
    u16::try_from(numbering.state_count - 1).ok()?;
    let rows = || numbering.rows.iter().map(|&id| &machine.states[id]);

    let (classes, [states, terminals, members, actions]) =
        action_tables(grammar, machine, &numbering);
    let defaults = rows().map(|state| (numbering.outcome(state.default), 0));
    let heads = gotos.heads(grammar);
    let shape = |id: RuleId| {
        let rule = &grammar.rules[id];
        (rule.body.len() as u32, heads[rule.head])
    };
    // Format 2 reads the length and the head of a rule that has a program from its record.
    let in_records = programs.format == Format::Two && !reports;
    let rules = match in_records {
        true => Vec::new(),
        false => by_rule(&numbering, shape),
    };
    let [nonterminals, gotos] = gotos.tables(&numbering.states);
    let parser = stream::write(
        &[
            numbering.rows.len(),
            numbering.state_count as usize,
            classes,
            grammar.terminals.len(),
        ],
        &[
            states,
            defaults.collect(),
            terminals,
            members,
            actions,
            rules,
            nonterminals,
            gotos,
        ],
    )?;

    let modes = rows().map(|state| (state.mode.map_or(0, |mode| modes[mode]), 0));
    let (places, cells) = program_tables(programs, &numbering, shape)?;
    let links = stream::write(&[], &[modes.collect(), places])?;

    let shape_bytes = usize::from(in_records) * rules::SHAPE_BYTES * numbering.rules.len();
    Some(ParseTables {
        features: Features::COMPACT,
        table_bytes: parser.len() + shape_bytes,
        check: Plane::bytes(parser),
        next: Plane::bytes(links),
        programs: rules::section(programs, cells)?,
        rule_codes: numbering
            .rules
            .iter()
            .map(|(&rule, &code)| (code, rule))
            .collect(),
        state_codes: numbering.states,
        pair_codes: Vec::new(),
    })
}

/// The number of classes, and the tables of states, terminals, members and actions.
fn action_tables(
    grammar: &Grammar,
    machine: &Machine,
    numbering: &Numbering,
) -> (usize, [Vec<Pair>; 4]) {
    let states = || numbering.rows.iter().map(|&id| &machine.states[id]);
    let mut rows = Interner::default();
    let mut cells = Vec::new();
    let mut row_of_state = Vec::new();
    for state in states() {
        cells.clear();
        (state.actions()).for_each(|(on, action)| cells.push((on.0, numbering.code(action))));
        row_of_state.push(rows.number(&cells));
    }
    let actions = actions::split(&rows.items, grammar.terminals.len(), row_of_state.len());
    let overlay = overlay(&actions.exceptions, Mark::Key);
    // A state with neither a set nor a base reduces at once. One that must wait all the same gets
    // the set after the last, which is empty.
    let empty_set = 1 + actions.rows.iter().map(|row| row.0).max().unwrap_or(0);
    let entries = states().zip(row_of_state).map(|(state, row)| {
        let (set, exceptions) = actions.rows[row];
        match (set, overlay.bases[exceptions]) {
            (0, 0) if !state.eager => (empty_set, 0),
            entry => entry,
        }
    });
    let tables = [
        entries.collect(),
        actions.terminals,
        actions.members,
        overlay.cells,
    ];
    (actions.classes, tables)
}

/// Each rule's place in the `Programs` section or whether it reports, and that section's cells.
fn program_tables(
    programs: &Programs,
    numbering: &Numbering,
    shape: impl Fn(RuleId) -> Pair,
) -> Option<(Vec<Pair>, Vec<u32>)> {
    let mut cells = programs.constants.clone();
    if programs.features.has(Features::REPORTS) {
        let reports = |rule: RuleId| (programs.of_rule[rule].reports().into(), 0);
        return Some((by_rule(numbering, reports), cells));
    }
    let (mut known, mut places) = (FxHashMap::default(), FxHashMap::default());
    for &rule in numbering.rules.keys() {
        let (length, head) = shape(rule);
        let mut record = programs.record(rule, length as usize, head as usize)?;
        if programs.format == Format::One {
            // The stream has the length and the head.
            record.drain(..2);
        }
        let place = known.entry(record).or_insert_with_key(|record| {
            cells.extend(record);
            (cells.len() - record.len()) as u32
        });
        places.insert(rule, (*place, 0));
    }
    Some((by_rule(numbering, |rule| places[&rule]), cells))
}

fn by_rule(numbering: &Numbering, mut pair: impl FnMut(RuleId) -> Pair) -> Vec<Pair> {
    let mut table = Vec::new();
    for (&rule, &number) in &numbering.rules {
        table.resize(number as usize, (0, 0));
        table.push(pair(rule));
    }
    table
}

/// The distinct values, the commonest first.
fn by_frequency<T: Copy + Ord>(mut values: Vec<T>) -> Vec<T> {
    values.sort_unstable();
    let mut runs: Vec<_> = values.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs.iter().map(|run| run[0]).collect()
}
