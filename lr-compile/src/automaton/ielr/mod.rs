//! Minimal LR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1)
//! parser tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! The states are built as for canonical LR(1), but two with the same core are merged unless that
//! would change the action that wins a contested cell, there or in any later state. Unlike the
//! paper's, an annotation here stands for a set of terminals, so that an operator's conflicts with
//! all other operators are traced at once.

mod annotate;

use std::collections::VecDeque;

use super::budget::{Budget, TooLarge};
use super::flow::{Flow, Origin};
use super::split::{Isocore, assemble};
use super::{Automaton, START};
use crate::analysis::TerminalSet;
use crate::grammar::{Grammar, IdVec, Method, StateId};
use annotate::{Annotations, annotate};

/// A set for each kernel item, with only the terminals that annotations ask about. It is empty for
/// a core without annotations.
type Lookaheads = Vec<TerminalSet>;

/// Splits the LALR(1) automaton, leaving its look-aheads to be computed again. `None` if it
/// already acts as the canonical one does.
pub fn split(grammar: &Grammar, lalr: &Automaton) -> Result<Option<Automaton>, TooLarge> {
    let mut budget = Budget::new(grammar, Method::Ielr);
    let flow = Flow::new(grammar, lalr, &mut budget)?;
    let annotations = annotate(&flow, &mut budget)?;
    let mut splitter = Splitter {
        filters: filters(&flow, &annotations),
        isocores: vec![Vec::new(); lalr.states.len()].into(),
        flow: &flow,
        annotations,
        copies: IdVec::default(),
        lookaheads: IdVec::default(),
        queued: IdVec::default(),
        queue: VecDeque::new(),
        budget,
    };
    let nothing = vec![TerminalSet::new(grammar); splitter.filters[START].len()];
    splitter.add_copy(START, nothing)?;
    while let Some(copy) = splitter.queue.pop_front() {
        splitter.queued[copy] = false;
        splitter.connect(copy)?;
    }
    let any_split = splitter.copies.len() > lalr.states.len();
    Ok(any_split.then(|| assemble(grammar, &lalr.states, &splitter.copies)))
}

/// The look-aheads that each core's annotations ask about.
fn filters(flow: &Flow, annotations: &Annotations) -> IdVec<StateId, Lookaheads> {
    let filter = |(core, state): (StateId, &super::State)| {
        let mut sets = Vec::new();
        for (annotation, terminals) in &annotations[core] {
            sets.resize_with(state.kernel.len(), || TerminalSet::new(flow.grammar));
            let contributions = annotation.contributions.iter();
            for &item in contributions.flat_map(|c| c.items.iter().flatten()) {
                sets[item as usize].union_with(terminals);
            }
        }
        sets
    };
    flow.cores.pairs().map(filter).collect()
}

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    annotations: Annotations,
    filters: IdVec<StateId, Lookaheads>,
    /// The copies of each core.
    isocores: IdVec<StateId, Vec<StateId>>,
    copies: IdVec<StateId, Isocore>,
    lookaheads: IdVec<StateId, Lookaheads>,
    /// The copies that are new, or whose look-aheads grew since their successors were chosen.
    queue: VecDeque<StateId>,
    queued: IdVec<StateId, bool>,
    budget: Budget,
}

impl Splitter<'_> {
    /// Chooses the successors of a copy.
    fn connect(&mut self, copy: StateId) -> Result<(), TooLarge> {
        let core = self.copies[copy].core;
        let earlier = std::mem::take(&mut self.copies[copy].targets);
        let transitions = self.flow.cores[core].transitions();
        let targets = transitions.enumerate().map(|(index, (_, target))| {
            let lookaheads = self.passed_on(copy, target);
            let mut candidates = earlier.get(index).into_iter().chain(&self.isocores[target]);
            match candidates.find(|&&other| self.is_compatible(other, &lookaheads)) {
                Some(&other) => {
                    self.merge(other, &lookaheads);
                    Ok(other)
                }
                None => self.add_copy(target, lookaheads),
            }
        });
        self.copies[copy].targets = targets.collect::<Result<_, _>>()?;
        Ok(())
    }

    /// The look-aheads that `copy` gives its successor with the core `target`.
    fn passed_on(&self, copy: StateId, target: StateId) -> Lookaheads {
        let (core, own) = (self.copies[copy].core, &self.lookaheads[copy]);
        let mut sets = self.filters[target].clone();
        let items = sets.iter_mut().zip(&self.flow.cores[target].kernel);
        for (set, &item) in items.filter(|pair| !pair.0.is_empty()) {
            match self.flow.origin_before(core, item) {
                Origin::Kernel(_) if own.is_empty() => set.clear(),
                Origin::Kernel(index) => set.intersect_with(&own[index]),
                Origin::Goto(index) => match &self.flow.gotos[core][index] {
                    goto if own.is_empty() => set.intersect_with(&goto.always),
                    goto => set.intersect_with(&goto.lookaheads(|item| &own[item])),
                },
            }
        }
        sets
    }

    /// Whether every annotated cell has the same winner with `theirs` as in `copy`, or is blank
    /// for one of the two.
    fn is_compatible(&self, copy: StateId, theirs: &Lookaheads) -> bool {
        let ours = &self.lookaheads[copy];
        if ours == theirs {
            return true;
        }
        let mut annotations = self.annotations[self.copies[copy].core].iter();
        annotations.all(|(annotation, terminals)| {
            let contributions = annotation.contributions.iter();
            let mut items = contributions.flat_map(|c| c.items.iter().flatten());
            items.all(|&item| ours[item as usize] == theirs[item as usize])
                || terminals.iter().all(|terminal| {
                    let choice = |sets: &Lookaheads| {
                        annotation.choice(self.flow.grammar, terminal, |_, items| {
                            items.iter().any(|&i| sets[i as usize].contains(terminal))
                        })
                    };
                    choice(ours).zip(choice(theirs)).is_none_or(|(a, b)| a == b)
                })
        })
    }

    fn merge(&mut self, copy: StateId, lookaheads: &Lookaheads) {
        for (ours, theirs) in self.lookaheads[copy].iter_mut().zip(lookaheads) {
            if ours.absorb(theirs) && !std::mem::replace(&mut self.queued[copy], true) {
                self.queue.push_back(copy);
            }
        }
    }

    fn add_copy(&mut self, core: StateId, lookaheads: Lookaheads) -> Result<StateId, TooLarge> {
        let targets = Vec::new();
        let copy = self.copies.add(Isocore { core, targets });
        self.lookaheads.add(lookaheads);
        self.isocores[core].push(copy);
        self.queued.add(true);
        self.queue.push_back(copy);
        self.budget.check_states(self.copies.len())?;
        self.budget.spend_on_state(&self.flow.cores[core])?;
        Ok(copy)
    }
}
