//! LR tables with every cell written out. The runtime's `engine/dense.rs` describes them.

use lr_core_nostd::Features;
use lr_core_nostd::format::layouts::DENSE_SCALE;

use super::rules::Rules;
use super::{ParseTables, Plane, Width};
use crate::automaton::Action;
use crate::grammar::{Grammar, Id, TerminalId};
use crate::machine::{Machine, Programs};

/// `modes` has the lexer's state for each of the machine's modes. `None` if the tables do not fit.
pub fn pack(
    grammar: &Grammar,
    machine: &Machine,
    programs: &Programs,
    modes: &[u32],
) -> Option<ParseTables> {
    // The column after the terminals' is for a token that the grammar does not have.
    let terminals = grammar.terminals.len() + 1;
    let (rules, heads) = Rules::with_columns(grammar, machine, programs, terminals)?;
    let stride = (terminals + heads.len()).div_ceil(DENSE_SCALE);
    let numbers: Vec<_> = (0..machine.states.len()).map(|n| n * stride).collect();
    let last = *numbers.last()?;
    let next = rules.width(last)?;
    let check = rules.width(modes.iter().copied().max().unwrap_or(0) as usize)?;

    let mut rests = vec![0; last + stride];
    let mut cells = vec![next.none; (last + stride) * DENSE_SCALE];
    for (state, &number) in machine.states.iter().zip(&numbers) {
        let code = |action, width: Width| rules.code(action, &numbers, width);
        rests[number] = match state.default {
            Some(rule) if state.eager => code(Action::Reduce(rule), check),
            _ => state.mode.map_or(0, |mode| modes[mode]),
        };
        let row = &mut cells[number * DENSE_SCALE..];
        row[..terminals].fill(code(
            state.default.map_or(Action::Error, Action::Reduce),
            next,
        ));
        for (on, action) in state.actions() {
            row[TerminalId::index(on)] = code(action, next);
        }
        for &(head, to) in &state.gotos {
            row[heads[&head]] = code(Action::Shift(to), next);
        }
    }
    let planes = [
        Plane::new(&rests, check.wide),
        Plane::new(&cells, next.wide),
    ];
    Some(rules.finish(Features::DENSE, planes, &numbers))
}
