//! What a token is called where it stands: `count` for the `INT` of `count=INT`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Machine, State};
use crate::automaton::START;
use crate::grammar::{ACCEPT, Grammar, NonterminalId, StateId, Symbol, TerminalId};

/// More labels around a nonterminal than this would only disagree again, and cost time.
const MOST_CONTEXTS: usize = 3;

/// By the table's state in which the token is shifted. `None` where it has no label, or several.
#[derive(Default)]
pub struct Labels<'a>(BTreeMap<(StateId, TerminalId), Option<&'a str>>);

impl<'a> Labels<'a> {
    /// Follows each rule from each state in which it can start, with the label that its head has
    /// there. `machine` is not yet optimised.
    pub fn new(grammar: &'a Grammar, machine: &Machine) -> Self {
        let mut labels = Self::default();
        if grammar.rules.iter().all(|rule| rule.labels.is_empty()) {
            return labels;
        }
        let rules = grammar.rules_by_head();
        let mut contexts = FxHashMap::<(StateId, NonterminalId), Vec<_>>::default();
        let mut pending = vec![(START, ACCEPT, None)];
        while let Some((from, head, outer)) = pending.pop() {
            let known = contexts.entry((from, head)).or_default();
            if known.contains(&outer) || known.len() == MOST_CONTEXTS {
                continue;
            }
            known.push(outer);
            for rule in rules[head].iter().map(|&rule| &grammar.rules[rule]) {
                let mut at = from;
                for (place, &symbol) in rule.body.iter().enumerate() {
                    let own = rule.labels.get(place).and_then(Option::as_deref);
                    // In `time=duration`, a duration opens with the time, whatever its rule calls that.
                    let label = if place == 0 {
                        outer.or(own)
                    } else {
                        own.or(outer)
                    };
                    let state = &machine.states[at];
                    match symbol {
                        Symbol::Terminal(token) => labels.add(state, token, label),
                        Symbol::Nonterminal(inner) => pending.push((at, inner, label)),
                    }
                    match state.after(symbol) {
                        Some(next) => at = next,
                        None => break,
                    }
                }
            }
        }
        labels
    }

    fn add(&mut self, state: &State, token: TerminalId, label: Option<&'a str>) {
        let known = self.0.entry((state.origin, token)).or_insert(label);
        if *known != label {
            *known = None;
        }
    }

    /// The label of `token` in a state of the optimised machine, if all that became this state agree.
    pub fn get(&self, state: &State, token: TerminalId) -> Option<&'a str> {
        let of = |origin: &StateId| self.0.get(&(*origin, token)).copied().flatten();
        let label = of(&state.origin);
        label.filter(|_| state.merged.iter().all(|other| of(other) == label))
    }
}
