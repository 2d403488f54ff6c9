//! Traces each contested cell of the LALR(1) table back through the states that lead to it, to
//! find the look-aheads that decide which action wins.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use crate::analysis::TerminalSet;
use crate::automaton::budget::{Budget, TooLarge};
use crate::automaton::flow::{Flow, Origin};
use crate::automaton::resolve::{Cell, Choice, contest};
use crate::automaton::{Item, Outcome};
use crate::grammar::{Grammar, IdVec, RuleId, StateId, TerminalId};

/// A reduction that may compete for a cell.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Contribution {
    rule: RuleId,
    /// How it fares against the shift. Terminals that agree in this are traced together.
    outcome: Option<Outcome>,
    /// It competes if any of these kernel items has the terminal as a look-ahead. `None` if it
    /// always does.
    pub items: Option<Vec<u32>>,
}

/// How a state's look-aheads bear on a cell of that state or of a later one.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Annotation {
    shift: bool,
    pub contributions: Vec<Contribution>,
}

/// Each state's annotations, with the terminals for which they hold.
pub type Annotations = IdVec<StateId, FxHashMap<Annotation, TerminalSet>>;

impl Annotation {
    /// The winning action, given which of the uncertain contributions compete.
    pub fn choice(
        &self,
        grammar: &Grammar,
        terminal: TerminalId,
        competes: impl Fn(RuleId, &[u32]) -> bool,
    ) -> Option<Choice> {
        let present = |c: &&Contribution| c.items.as_ref().is_none_or(|i| competes(c.rule, i));
        let rules = self.contributions.iter().filter(present).map(|c| c.rule);
        Cell::settle(grammar, terminal, self.shift, rules, |_, _| {}).choice()
    }

    /// Whether no look-ahead can change the winner. Sets of actions with the same winner keep it
    /// when they are united, so trying one contribution at a time is enough.
    fn is_split_stable(&self, grammar: &Grammar, terminal: TerminalId) -> bool {
        let least = self.choice(grammar, terminal, |_, _| false);
        let mut uncertain = self.contributions.iter().filter(|c| c.items.is_some());
        uncertain.all(|c| self.choice(grammar, terminal, |rule, _| rule == c.rule) == least)
    }
}

struct Tracer<'a> {
    flow: &'a Flow<'a>,
    annotations: Annotations,
    /// Annotations with the terminals that their states' predecessors have yet to hear of.
    pending: VecDeque<(StateId, Annotation, TerminalSet)>,
    budget: &'a mut Budget,
}

/// The cores of `flow` have their LALR(1) look-aheads.
pub fn annotate(flow: &Flow, budget: &mut Budget) -> Result<Annotations, TooLarge> {
    let mut tracer = Tracer {
        flow,
        annotations: vec![FxHashMap::default(); flow.cores.len()].into(),
        pending: VecDeque::new(),
        budget,
    };
    let mut predecessors: IdVec<StateId, _> = vec![Vec::new(); flow.cores.len()].into();
    for (id, state) in flow.cores.pairs() {
        tracer.start_at(id)?;
        for (_, target) in state.transitions() {
            predecessors[target].push(id);
        }
    }
    while let Some((state, annotation, terminals)) = tracer.pending.pop_front() {
        let kernel = &flow.cores[state].kernel;
        for &before in &predecessors[state] {
            tracer.restate(before, &annotation, &terminals, |item| {
                flow.origin_before(before, kernel[item as usize])
            })?;
        }
    }
    Ok(tracer.annotations)
}

impl Tracer<'_> {
    /// Annotates a state for its own contested cells.
    fn start_at(&mut self, id: StateId) -> Result<(), TooLarge> {
        let flow = self.flow;
        let (grammar, state) = (flow.grammar, &flow.cores[id]);
        let shifted = state.shifted(grammar);
        let mut groups = BTreeMap::new();
        for terminal in state.contested(&shifted) {
            let shift = shifted.contains(terminal);
            // Until it is restated, a contribution names its reduction's item by the rule.
            let contributions = state.rules_on(terminal).map(|rule| Contribution {
                rule,
                outcome: contest(grammar, rule, terminal).filter(|_| shift),
                items: Some(vec![rule.0]),
            });
            let annotation = Annotation {
                shift,
                contributions: contributions.collect(),
            };
            let group = groups.entry(annotation);
            (group.or_insert_with(|| TerminalSet::new(grammar))).insert(terminal);
        }
        groups.iter().try_for_each(|(annotation, terminals)| {
            self.restate(id, annotation, terminals, |rule| {
                let rule = RuleId(rule);
                let dot = grammar.rules[rule].body.len() as u32;
                flow.origin(id, Item { rule, dot })
            })
        })
    }

    /// Puts an annotation in terms of the kernel of `state`, where its items have `origin`.
    fn restate(
        &mut self,
        state: StateId,
        annotation: &Annotation,
        terminals: &TerminalSet,
        origin: impl Fn(u32) -> Origin,
    ) -> Result<(), TooLarge> {
        let bare = Annotation {
            shift: annotation.shift,
            contributions: Vec::new(),
        };
        // The terminals part ways where the state itself brings about only some of them.
        let mut parts = vec![(bare, terminals.clone())];
        for contribution in &annotation.contributions {
            let (always, items) = self.sources(state, contribution, terminals, &origin);
            let with = |items| Contribution {
                items,
                ..*contribution
            };
            for index in 0..parts.len() {
                let (part, these) = &mut parts[index];
                if these.is_subset(&always) {
                    part.contributions.push(with(None));
                    continue;
                }
                let certain = (!these.is_disjoint(&always)).then(|| {
                    let (mut part, mut certain) = (part.clone(), these.clone());
                    part.contributions.push(with(None));
                    certain.intersect_with(&always);
                    these.subtract(&always);
                    (part, certain)
                });
                if !items.is_empty() {
                    part.contributions.push(with(Some(items.clone())));
                }
                parts.extend(certain);
            }
        }
        (parts.into_iter()).try_for_each(|(part, these)| self.record(state, part, these))
    }

    /// The terminals for which a contribution is certain in `state`, and the kernel items that
    /// decide it for the others.
    fn sources(
        &self,
        state: StateId,
        contribution: &Contribution,
        terminals: &TerminalSet,
        origin: impl Fn(u32) -> Origin,
    ) -> (TerminalSet, Vec<u32>) {
        let Some(later_items) = &contribution.items else {
            return (terminals.clone(), Vec::new());
        };
        let mut always = TerminalSet::new(self.flow.grammar);
        let mut items = Vec::new();
        for &item in later_items {
            match origin(item) {
                Origin::Kernel(index) => items.push(index as u32),
                Origin::Goto(index) => {
                    let goto = &self.flow.gotos[state][index];
                    always.union_with(&goto.always);
                    items.extend(&goto.inherits);
                }
            }
        }
        items.sort_unstable();
        items.dedup();
        (always, items)
    }

    fn record(
        &mut self,
        state: StateId,
        annotation: Annotation,
        mut terminals: TerminalSet,
    ) -> Result<(), TooLarge> {
        let grammar = self.flow.grammar;
        let any = terminals.iter().next();
        if any.is_none_or(|terminal| annotation.is_split_stable(grammar, terminal)) {
            return Ok(());
        }
        if let Some(known) = self.annotations[state].get_mut(&annotation) {
            terminals.subtract(known);
            known.union_with(&terminals);
        } else {
            self.annotations[state].insert(annotation.clone(), terminals.clone());
        }
        if !terminals.is_empty() {
            // One copy is kept and one waits, and each contribution takes about as much as a set.
            let sets = 2 * (2 + annotation.contributions.len());
            self.budget.spend_on_sets(sets)?;
            self.pending.push_back((state, annotation, terminals));
        }
        Ok(())
    }
}
