//! Look-aheads by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! The method is exact for any automaton whose states are copies of LR(0) states, so it also
//! serves after `ielr` or `clr` has split them.

use super::{Automaton, Item, State};
use crate::analysis::{self, TerminalSet, spread};
use crate::grammar::{END, Grammar, IdVec, NonterminalId, RuleId, StateId, Symbol};

/// Gives each reduction the terminals that can follow it.
pub fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let states = automaton.states.iter_mut();
    let mut reductions: IdVec<StateId, _> = states
        .map(|state| std::mem::take(&mut state.reductions))
        .collect();
    for reduction in reductions.iter_mut().flat_map(Vec::as_mut_slice) {
        reduction.lookahead.clear();
    }
    // This is the paper's lookback relation. It has half a million pairs for PostgreSQL, so it
    // is walked and never stored.
    Gotos::new(grammar, automaton).each_item(|state, item, follow| {
        if item.next_symbol(grammar).is_none()
            && let Ok(index) = reductions[state].binary_search_by_key(&item.rule, |r| r.rule)
        {
            reductions[state][index].lookahead.union_with(follow);
        }
    });
    for (state, reductions) in automaton.states.iter_mut().zip(reductions.iter_mut()) {
        state.reductions = std::mem::take(reductions);
    }
}

/// The look-aheads of each state's kernel items.
#[cfg(feature = "cli")]
pub fn kernel_lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
) -> IdVec<StateId, Vec<TerminalSet>> {
    let empty = |state: &State| vec![TerminalSet::new(grammar); state.kernel.len()];
    let mut sets: IdVec<StateId, _> = automaton.states.iter().map(empty).collect();
    Gotos::new(grammar, automaton).each_item(|state, item, follow| {
        let mut kernel = automaton.states[state].kernel.iter();
        if let Some(index) = kernel.position(|&other| other == item) {
            sets[state][index].union_with(follow);
        }
    });
    sets
}

/// The transitions on nonterminals, numbered state by state.
struct Gotos<'a> {
    grammar: &'a Grammar,
    states: &'a IdVec<StateId, State>,
    rules: IdVec<NonterminalId, Vec<RuleId>>,
    nullable: IdVec<NonterminalId, bool>,
    /// The number of each state's first goto.
    first: IdVec<StateId, usize>,
    /// The state and nonterminal of each goto, and its target.
    list: Vec<(StateId, NonterminalId, StateId)>,
}

impl<'a> Gotos<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let mut first = IdVec::default();
        let mut list = Vec::new();
        for (id, state) in automaton.states.pairs() {
            first.add(list.len());
            list.extend(state.gotos.iter().map(|&(on, target)| (id, on, target)));
        }
        Self {
            grammar,
            states: &automaton.states,
            rules: grammar.rules_by_head(),
            nullable: analysis::nullable(grammar),
            first,
            list,
        }
    }

    /// What can be shifted next from each state, after any number of empty reductions. The
    /// paper's Read set of a goto depends only on its target, so this has one for each state.
    fn reads(&self) -> IdVec<StateId, TerminalSet> {
        let direct = |state: &State| state.shifted(self.grammar);
        let over_nullable = |state: &State| {
            let gotos = state.gotos.iter().filter(|goto| self.nullable[goto.0]);
            gotos.map(|goto| goto.1.0).collect()
        };
        let mut sets: IdVec<_, _> = self.states.iter().map(direct).collect();
        let edges: Vec<_> = self.states.iter().map(over_nullable).collect();
        spread(&mut sets, &edges);
        sets
    }

    /// For each goto, the gotos whose rules it can end.
    fn includes(&self) -> Vec<Vec<u32>> {
        let mut ending_in_nonterminal = self.rules.clone();
        for rules in ending_in_nonterminal.iter_mut() {
            let last = |rule: RuleId| self.grammar.rules[rule].body.last();
            rules.retain(|&rule| matches!(last(rule), Some(Symbol::Nonterminal(_))));
        }
        let mut edges = vec![Vec::new(); self.list.len()];
        for (goto, &(from, head, _)) in (0..).zip(&self.list) {
            for &rule in &ending_in_nonterminal[head] {
                let body = &self.grammar.rules[rule].body;
                let solid =
                    |s: &Symbol| !matches!(*s, Symbol::Nonterminal(id) if self.nullable[id]);
                let tail = body.iter().rposition(solid).unwrap_or(0);
                let mut state = from;
                for (index, &symbol) in body.iter().enumerate() {
                    if let Symbol::Nonterminal(id) = symbol
                        && index >= tail
                        && let Some(offset) = self.states[state].goto_index(id)
                    {
                        let edges = &mut edges[self.first[state] + offset];
                        if edges.last() != Some(&goto) {
                            edges.push(goto);
                        }
                    }
                    // A rule that names the end marker stops where that accepts.
                    let Some(next) = self.states[state].successor(symbol) else {
                        break;
                    };
                    state = next;
                }
            }
        }
        edges
    }

    fn follows(&self) -> Vec<TerminalSet> {
        let reads = self.reads();
        let mut sets: Vec<_> = self.list.iter().map(|goto| reads[goto.2].clone()).collect();
        spread(&mut sets, &self.includes());
        sets
    }

    /// Walks each rule from each goto on its head, and visits every item on the way with what
    /// follows that goto. Items with the dot at the start are visited only for empty rules.
    fn each_item(&self, mut visit: impl FnMut(StateId, Item, &TerminalSet)) {
        let follows = self.follows();
        // The first step is most of the work, and this spares it a search.
        let mut shifts: IdVec<_, _> = vec![None; self.grammar.terminals.len()].into();
        for (from, origin) in self.states.pairs().filter(|pair| !pair.1.gotos.is_empty()) {
            shifts[END] = None;
            for &(terminal, target) in &origin.shifts {
                shifts[terminal] = Some(target);
            }
            for (&(head, _), follow) in origin.gotos.iter().zip(&follows[self.first[from]..]) {
                for &rule in &self.rules[head] {
                    let body = &self.grammar.rules[rule].body;
                    let (mut state, mut item) = (from, Item::start(rule));
                    if body.is_empty() {
                        visit(state, item, follow);
                    }
                    for &symbol in body {
                        let next = match symbol {
                            Symbol::Terminal(id) if item.dot == 0 => shifts[id],
                            _ => self.states[state].successor(symbol),
                        };
                        let Some(next) = next else { break };
                        (state, item) = (next, item.advanced());
                        visit(state, item, follow);
                    }
                }
            }
        }
    }
}
