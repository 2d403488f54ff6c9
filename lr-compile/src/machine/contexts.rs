//! Gives each state the tokens that its lexer looks for, after Denny's PSLR (2010).
//!
//! A state stands for many stacks. Its lexer may look for a token that only some of them take, as
//! long as that token never wins over another. Where one could, the state is split as canonical
//! LR(1) would split it, but on those tokens alone. The analysis follows the resolved table, so it
//! is the same for every method and respects `%nonassoc`.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::fate::{self, Outlook};
use super::{Machine, State};
use crate::analysis::TerminalSet;
use crate::automaton::START;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{END, Grammar, IdVec, StateId, Symbol};
use crate::lexer::Patterns;
use crate::limits;

/// A copy of a state, with what is valid after each of its exits on some of the stacks that it
/// stands for, and on all of them.
struct Copy {
    original: StateId,
    possible: Vec<TerminalSet>,
    certain: Vec<TerminalSet>,
    targets: Vec<StateId>,
    queued: bool,
}

/// Fills in the machine's modes, splitting states where the lexer must tell them apart.
pub fn assign_modes(
    grammar: &Grammar,
    machine: &mut Machine,
    patterns: &mut Patterns,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let outlooks = fate::outlooks(grammar, machine);
    let waits = waiting_states(grammar, machine);
    let paths = machine.path_states(grammar);
    let mut exact = TerminalSet::new(grammar);
    let (copies, modes) = loop {
        let copies =
            split(machine, &outlooks, &exact).ok_or_else(|| diagnostics.fail(too_many_states()))?;
        let mut modes = Vec::new();
        let mut settled = true;
        for copy in copies.iter() {
            let mut mode = TerminalSet::new(grammar);
            if waits[copy.original] {
                mode = outlooks[copy.original].on_top.given(&copy.possible);
                let mut doubtful = mode.clone();
                doubtful.subtract(&outlooks[copy.original].on_top.given(&copy.certain));
                add_framing_tokens(
                    grammar,
                    machine,
                    copy.original,
                    paths.contains(&copy.original),
                    &mut mode,
                );
                if !doubtful.is_empty() {
                    doubtful.intersect_with(patterns.rivals(&mode, diagnostics)?);
                    settled &= !exact.absorb(&doubtful);
                }
            }
            modes.push(mode);
        }
        if settled {
            break (copies, modes);
        }
    };
    let mut numbers = FxHashMap::default();
    let mut refined = Machine::default();
    for (copy, mode) in copies.iter().zip(modes) {
        let mut state = machine.states[copy.original].clone();
        state
            .targets_mut()
            .zip(&copy.targets)
            .for_each(|(to, target)| *to = *target);
        if waits[copy.original] {
            state.mode = Some(*numbers.entry(mode).or_insert_with_key(|mode| {
                refined.modes.push(mode.clone());
                refined.modes.len() - 1
            }));
        }
        refined.states.add(state);
    }
    *machine = refined;
    Ok(())
}

fn too_many_states() -> Diagnostic {
    Diagnostic::error(format!(
        "telling tokens apart by context takes more than {} states",
        limits::STATES
    ))
    .help("make fewer tokens overlap: many keywords here can also be read as names")
}

/// The states in which the parser may be waiting for a token: the start, and those that a shift
/// leads to, directly or by eager reductions.
fn waiting_states(grammar: &Grammar, machine: &Machine) -> IdVec<StateId, bool> {
    let eager = machine
        .states
        .iter()
        .filter(|state| state.eager)
        .filter_map(|state| state.default);
    let heads: rustc_hash::FxHashSet<_> = eager
        .map(|rule| Symbol::Nonterminal(grammar.rules[rule].head))
        .collect();
    let mut waits: IdVec<StateId, bool> = vec![false; machine.states.len()].into();
    waits[START] = true;
    for (symbol, to) in machine.states.iter().flat_map(State::transitions) {
        waits[to] |= !machine.states[to].eager
            && (matches!(symbol, Symbol::Terminal(_)) || heads.contains(&symbol));
    }
    waits
}

/// A unit may be blank, and one that follows a commit point may leave the path.
fn add_framing_tokens(
    grammar: &Grammar,
    machine: &Machine,
    state: StateId,
    on_path: bool,
    mode: &mut TerminalSet,
) {
    let device = &grammar.device;
    if device.records && state == START {
        mode.insert(END);
    }
    if on_path {
        let opens_unit =
            |&token: &_| machine.states[START].action(token) != crate::automaton::Action::Error;
        let tokens = device
            .globals
            .iter()
            .copied()
            .chain(device.path)
            .filter(opens_unit);
        tokens.chain([END]).for_each(|token| _ = mode.insert(token));
    }
}

/// Copies each state once for every way in which its stacks differ on the `exact` terminals.
fn split(
    machine: &Machine,
    outlooks: &IdVec<StateId, Outlook>,
    exact: &TerminalSet,
) -> Option<IdVec<StateId, Copy>> {
    let start = Copy {
        original: START,
        possible: Vec::new(),
        certain: Vec::new(),
        targets: Vec::new(),
        queued: true,
    };
    let mut copies: IdVec<StateId, Copy> = vec![start].into();
    let mut numbers = FxHashMap::default();
    let mut pending = VecDeque::from([START]);
    while let Some(id) = pending.pop_front() {
        copies[id].queued = false;
        let from = copies[id].original;
        let mut targets = Vec::new();
        for (_, original) in machine.states[from].transitions() {
            let inherit = |context: &[TerminalSet]| {
                inherit(machine, outlooks, from, context, original, exact)
            };
            let (possible, certain) = (inherit(&copies[id].possible), inherit(&copies[id].certain));
            let mut key = possible.clone();
            key.iter_mut().for_each(|set| set.intersect_with(exact));
            let target = *numbers
                .entry((original, key))
                .or_insert(StateId(copies.len() as u32));
            let mut changed = target.0 as usize == copies.len();
            if changed {
                copies.add(Copy {
                    original,
                    possible,
                    certain,
                    targets: Vec::new(),
                    queued: false,
                });
            } else {
                let copy = &mut copies[target];
                for (all, more) in copy.possible.iter_mut().zip(&possible) {
                    changed |= all.absorb(more);
                }
                for (all, fewer) in copy.certain.iter_mut().zip(&certain) {
                    changed |= !all.is_subset(fewer);
                    all.intersect_with(fewer);
                }
            }
            if changed && !std::mem::replace(&mut copies[target].queued, true) {
                pending.push_back(target);
            }
            targets.push(target);
        }
        copies[id].targets = targets;
        if copies.len() > limits::STATES {
            return None;
        }
    }
    Some(copies)
}

/// What is valid after each exit of `to`, on top of `from` in `context`.
fn inherit(
    machine: &Machine,
    outlooks: &IdVec<StateId, Outlook>,
    from: StateId,
    context: &[TerminalSet],
    to: StateId,
    like: &TerminalSet,
) -> Vec<TerminalSet> {
    let under = &outlooks[from];
    let valid = |&(head, depth): &fate::Exit| match depth {
        1 => {
            let goto = machine.states[from]
                .gotos
                .binary_search_by_key(&head, |goto| goto.0)
                .ok()?;
            Some(under.after_goto[goto].given(context))
        }
        _ => context
            .get(under.exits.binary_search(&(head, depth - 1)).ok()?)
            .cloned(),
    };
    let nothing = || {
        let mut empty = like.clone();
        empty.clear();
        empty
    };
    outlooks[to]
        .exits
        .iter()
        .map(|exit| valid(exit).unwrap_or_else(nothing))
        .collect()
}
