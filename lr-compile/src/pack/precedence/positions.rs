//! The machine's states, as pairs of a position and the operand above it.

use std::collections::BTreeMap;

use crate::automaton::START;
use crate::grammar::{Grammar, NonterminalId, RuleId, StateId};
use crate::machine::{Machine, State};
use crate::precedence::{Proven, is_unit};

/// The nonterminal above the top terminal, if there is one.
pub type Operand = Option<NonterminalId>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reduction {
    None,
    /// By the rule of the position, so that all operators can share a case.
    Own,
    Rule(RuleId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rest {
    /// Reduces with no look-ahead.
    Eager,
    /// Waits for a token, with the lexer in this state.
    Waits(u32),
    /// Needs a look-ahead but no lexer: it is reached only with a token in hand.
    Passes,
}

/// What a state does whatever the terminal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Habit {
    pub reduction: Reduction,
    pub rest: Rest,
}

/// The start, or a state that a shift leads to.
pub struct Position {
    pub state: StateId,
    pub f: u16,
    /// A rule whose last terminal this is.
    pub rule: Option<RuleId>,
    /// The state that each operand makes of it.
    pub above: BTreeMap<Operand, (StateId, Habit)>,
}

/// The start, then the others in an order that keeps alike ones together.
pub fn collect(
    grammar: &Grammar,
    proven: &Proven,
    machine: &Machine,
    modes: &[u32],
) -> Vec<Position> {
    let position = |state, f| Position::new(grammar, machine, modes, state, f);
    let mut positions = vec![position(START, proven.bottom())];
    let mut seen = vec![false; machine.states.len()];
    let mut next = 0;
    while let Some(Position { above, .. }) = positions.get(next) {
        let mut found = Vec::new();
        for (operand, &(state, _)) in above {
            for &(terminal, to) in &machine.states[state].shifts {
                if !std::mem::replace(&mut seen[to.0 as usize], true) {
                    found.push(position(to, proven.f(terminal, operand.is_some())));
                }
            }
        }
        positions.append(&mut found);
        next += 1;
    }
    // In a layered grammar, what may follow a tighter operator may also follow a looser one.
    // Sorting nested sets by size makes the positions that have any one member a single run.
    positions[1..].sort_by_cached_key(|position| {
        let shifts = &machine.states[position.state].shifts;
        let habits: Vec<_> = position
            .above
            .iter()
            .map(|(&operand, &(_, habit))| (operand, habit))
            .collect();
        std::cmp::Reverse((shifts.len(), shifts, habits.len(), habits))
    });
    positions
}

impl Position {
    fn new(grammar: &Grammar, machine: &Machine, modes: &[u32], state: StateId, f: u16) -> Self {
        let gotos = machine.states[state]
            .gotos
            .iter()
            .map(|&(head, to)| (Some(head), to));
        let states: Vec<_> = [(None, state)].into_iter().chain(gotos).collect();
        let mut rules = states
            .iter()
            .flat_map(|&(_, id)| machine.states[id].rules());
        let rule = rules.find(|&rule| !is_unit(grammar, rule));
        let habit = |state: &State| Habit {
            reduction: match state.default {
                None => Reduction::None,
                own if own == rule => Reduction::Own,
                Some(other) => Reduction::Rule(other),
            },
            rest: match state.mode {
                _ if state.eager => Rest::Eager,
                Some(mode) => Rest::Waits(modes[mode]),
                None => Rest::Passes,
            },
        };
        let above = states
            .into_iter()
            .map(|(operand, id)| (operand, (id, habit(&machine.states[id]))));
        Self {
            state,
            f,
            rule,
            above: above.collect(),
        }
    }
}
