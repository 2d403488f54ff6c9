//! What becomes of each look-ahead when only the top of the stack is known.

use std::collections::BTreeSet;

use super::Machine;
use crate::analysis::TerminalSet;
use crate::automaton::Action;
use crate::grammar::{Grammar, IdVec, NonterminalId, StateId, TerminalId};

/// A reduction that reaches under a state: its head, and how many symbols it takes from that
/// state down. These are the kernel items of an LR(1) state, less what does not affect look-aheads.
pub type Exit = (NonterminalId, usize);

/// The look-aheads that are shifted whatever lies below, and those whose fate depends on an exit.
pub struct Fates {
    pub shifted: TerminalSet,
    /// By the exit's place among those of the state.
    pub leaving: Vec<(usize, TerminalSet)>,
}

impl Fates {
    /// The valid look-aheads, given those that are valid after each exit.
    pub fn given(&self, context: &[TerminalSet]) -> TerminalSet {
        let mut valid = self.shifted.clone();
        for (exit, terminals) in &self.leaving {
            let mut these = terminals.clone();
            these.intersect_with(&context[*exit]);
            valid.union_with(&these);
        }
        valid
    }
}

pub struct Outlook {
    pub exits: Vec<Exit>,
    /// With the state on top.
    pub on_top: Fates,
    /// With each of its gotos on top of it.
    pub after_goto: Vec<Fates>,
}

pub fn outlooks(grammar: &Grammar, machine: &Machine) -> IdVec<StateId, Outlook> {
    let exits = exits(grammar, machine);
    let outlook = |(id, exits): (StateId, &BTreeSet<Exit>)| {
        let exits: Vec<_> = exits.iter().copied().collect();
        let fates = |stack: &[StateId]| fates(grammar, machine, stack, &exits);
        let after_goto = machine.states[id]
            .gotos
            .iter()
            .map(|&(_, to)| fates(&[id, to]))
            .collect();
        Outlook {
            on_top: fates(&[id]),
            after_goto,
            exits,
        }
    };
    exits.pairs().map(outlook).collect()
}

fn exits(grammar: &Grammar, machine: &Machine) -> IdVec<StateId, BTreeSet<Exit>> {
    let mut before: IdVec<StateId, Vec<StateId>> = vec![Vec::new(); machine.states.len()].into();
    let mut pending = Vec::new();
    for (id, state) in machine.states.pairs() {
        state.transitions().for_each(|(_, to)| before[to].push(id));
        let rules = state
            .rules()
            .map(|rule| &grammar.rules[rule])
            .filter(|rule| !rule.completes);
        pending.extend(rules.map(|rule| (id, (rule.head, rule.body.len()))));
    }
    let mut exits: IdVec<StateId, BTreeSet<Exit>> = vec![BTreeSet::new(); before.len()].into();
    while let Some((id, (head, depth))) = pending.pop() {
        if depth > 0 && exits[id].insert((head, depth)) {
            pending.extend(before[id].iter().map(|&under| (under, (head, depth - 1))));
        }
    }
    exits
}

enum Fate {
    Shifted,
    Rejected,
    Leaves(Exit),
}

fn fates(grammar: &Grammar, machine: &Machine, known: &[StateId], exits: &[Exit]) -> Fates {
    let mut fates = Fates {
        shifted: TerminalSet::new(grammar),
        leaving: Vec::new(),
    };
    let top = known.last().map(|&top| &machine.states[top]);
    let candidates: Vec<_> = match top.filter(|top| top.default.is_none()) {
        Some(top) => top.actions().map(|action| action.0).collect(),
        None => grammar.terminals.ids().collect(),
    };
    let mut stack = Vec::new();
    for terminal in candidates {
        stack.clear();
        stack.extend(known);
        match fate(grammar, machine, &mut stack, terminal) {
            Fate::Rejected => {}
            Fate::Shifted => _ = fates.shifted.insert(terminal),
            Fate::Leaves(exit) => {
                let Ok(exit) = exits.binary_search(&exit) else {
                    continue;
                };
                match fates.leaving.iter_mut().find(|leaving| leaving.0 == exit) {
                    Some((_, terminals)) => _ = terminals.insert(terminal),
                    None => fates
                        .leaving
                        .push((exit, TerminalSet::of(grammar, [terminal]))),
                }
            }
        }
    }
    fates
}

fn fate(
    grammar: &Grammar,
    machine: &Machine,
    stack: &mut Vec<StateId>,
    terminal: TerminalId,
) -> Fate {
    // Precedence can settle a cyclic grammar's conflicts into reductions without end.
    for _ in 0..grammar.rules.len() + 4096 {
        let Some(&top) = stack.last() else { break };
        let rule = match machine.states[top].action(terminal) {
            Action::Shift(_) | Action::Accept => return Fate::Shifted,
            Action::Error => break,
            Action::Reduce(rule) => &grammar.rules[rule],
        };
        if rule.completes {
            return Fate::Shifted;
        }
        let Some(under) = stack.len().checked_sub(rule.body.len() + 1) else {
            return Fate::Leaves((rule.head, rule.body.len() + 1 - stack.len()));
        };
        let Some(to) = machine.states[stack[under]].goto(rule.head) else {
            break;
        };
        stack.truncate(under + 1);
        stack.push(to);
    }
    Fate::Rejected
}
