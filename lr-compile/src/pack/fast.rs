//! LR tables laid out for speed. The runtime's `engine/comb.rs` describes the cells.

use lr_core_nostd::Features;

use super::comb::{self, Comb, Row};
use super::rules::Rules;
use super::{ParseTables, Plane, Width};
use crate::automaton::Action;
use crate::grammar::{END, Format, Grammar, Id};
use crate::machine::{Machine, Programs, State};

/// `modes` has the lexer's state for each of the machine's modes. `None` if the tables do not fit.
pub fn pack(
    grammar: &Grammar,
    machine: &Machine,
    programs: &Programs,
    modes: &[u32],
) -> Option<ParseTables> {
    // The column after the terminals' is blank, for a token that the grammar does not have.
    let reach = grammar.terminals.len() + 1;
    let (rules, heads) = Rules::with_columns(grammar, machine, programs, reach + 1)?;

    // Most commands end in a state that reduces only at the terminator, which then needs no cell.
    let at_end = |state: &State| match state.action(END) {
        Action::Reduce(rule) if state.default.is_none() && programs.format != Format::One => {
            Some(rule)
        }
        _ => None,
    };
    let actions = |state: &State| -> Vec<_> {
        let listed = |&(on, _): &(_, Action)| on != END || at_end(state).is_none();
        state.actions().filter(listed).collect()
    };
    // An inverted 0 would be `none`. Without a lexer, any mode will do.
    let inverts = programs.format != Format::One;
    let unused = u32::from(inverts);
    let mode = |it: &State| (!it.eager).then(|| it.mode.map_or(unused, |mode| modes[mode]));
    let row = |state: &State| {
        let gotos = state.gotos.iter().map(|goto| heads[&goto.0]);
        let mut columns: Vec<_> = [0]
            .into_iter()
            .chain(actions(state).into_iter().map(|(on, _)| 1 + on.index()))
            .chain(gotos)
            .collect();
        columns.sort_unstable();
        Row {
            columns,
            mistaken_for: mode(state)
                .map(|mode| 1 + mode as usize)
                .filter(|&column| column <= reach && !inverts),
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

    let next = rules.width(*places.iter().max()?)?;
    let last_mode = modes.iter().copied().fold(unused, u32::max);
    let most_checked = match inverts {
        true => last_mode + reach as u32,
        false => last_mode.max(reach as u32),
    };
    let check = Width::BOTH
        .into_iter()
        .find(|width| most_checked < width.none)?;
    let code = |action| rules.code(action, &places, next);
    let mut comb = Comb::new(&places, reach, check.none);
    for (state, &place) in machine.states.iter().zip(&places) {
        let default = match at_end(state) {
            Some(rule) => rules.codes[&rule],
            None => code(state.default.map_or(Action::Error, Action::Reduce)),
        };
        let stored = |mode| if inverts { mode ^ check.none } else { mode };
        comb.set(place, mode(state).map_or(check.none, stored), default);
        for (on, action) in actions(state) {
            comb.set(place + 1 + on.index(), on.0, code(action));
        }
        for &(head, to) in &state.gotos {
            comb.set(place + heads[&head], check.none, code(Action::Shift(to)));
        }
    }
    if programs.format != Format::One {
        // What is past the end is nobody's, and planes of one length share a bounds check.
        comb.check.truncate(comb.next.len());
    }
    let planes = [
        Plane::new(&comb.check, check.wide),
        Plane::new(&comb.next, next.wide),
    ];
    Some(rules.finish(Features::COMB, planes, &places))
}
