//! Where the items of an LR(0) state get their look-aheads from. This is the same for every
//! LR(1) state with that core, so `clr` and `ielr` never compute an LR(1) closure.

use rustc_hash::FxHashMap;

use super::budget::{Budget, TooLarge};
use super::{Automaton, Item, State};
use crate::analysis::{Sets, TerminalSet, spread};
use crate::grammar::{ACCEPT_RULE, Grammar, IdVec, NonterminalId, StateId, Symbol};

/// What gives an item of a state its look-aheads.
#[derive(Clone, Copy)]
pub enum Origin {
    /// It is the kernel item with this index.
    Kernel(usize),
    /// It is in the closure, and its head has the goto with this index.
    Goto(usize),
}

/// The look-aheads of one nonterminal's items in a closure.
#[derive(Clone)]
pub struct GotoFlow {
    /// Those that the state itself brings about.
    pub always: TerminalSet,
    /// The kernel items that pass theirs on, in order.
    pub inherits: Vec<u32>,
}

impl GotoFlow {
    pub fn lookaheads<'a>(&self, kernel: impl Fn(usize) -> &'a TerminalSet) -> TerminalSet {
        let mut set = self.always.clone();
        for &index in &self.inherits {
            set.union_with(kernel(index as usize));
        }
        set
    }
}

/// What the rules of a nonterminal that start with `first` put after it.
struct Corner {
    first: NonterminalId,
    follows: TerminalSet,
    can_end: bool,
}

pub struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub cores: &'a IdVec<StateId, State>,
    pub gotos: IdVec<StateId, Vec<GotoFlow>>,
    kernel_index: FxHashMap<(StateId, Item), usize>,
}

impl<'a> Flow<'a> {
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        let sets = Sets::new(grammar);
        let corners = corners(grammar, &sets);
        let mut gotos = IdVec::default();
        let mut kernel_index = FxHashMap::default();
        for (id, state) in automaton.states.pairs() {
            let flows = goto_flows(grammar, &sets, &corners, state);
            budget.spend(flows.iter().map(|f| size_of_val(&f.inherits[..])).sum())?;
            gotos.add(flows);
            kernel_index.extend(state.kernel.iter().map(|&item| (id, item)).zip(0..));
        }
        Ok(Self {
            grammar,
            cores: &automaton.states,
            gotos,
            kernel_index,
        })
    }

    /// `item` is in the closure of `core`.
    pub fn origin(&self, core: StateId, item: Item) -> Origin {
        if item.dot > 0 || item.rule == ACCEPT_RULE {
            return Origin::Kernel(self.kernel_index[&(core, item)]);
        }
        let goto = self.cores[core].goto_index(self.grammar.rules[item.rule].head);
        Origin::Goto(goto.expect("a closure item has a goto"))
    }

    /// The origin in `core` of `item`, which is in the kernel of one of its successors.
    pub fn origin_before(&self, core: StateId, item: Item) -> Origin {
        let dot = item.dot - 1;
        self.origin(core, Item { dot, ..item })
    }
}

fn corners(grammar: &Grammar, sets: &Sets) -> IdVec<NonterminalId, Vec<Corner>> {
    let mut corners: IdVec<_, Vec<Corner>> = sets.first.iter().map(|_| Vec::new()).collect();
    for rule in grammar.rules.iter() {
        if let [Symbol::Nonterminal(first), ref rest @ ..] = rule.body[..] {
            let corners = &mut corners[rule.head];
            let known = corners.iter().position(|corner| corner.first == first);
            let index = known.unwrap_or_else(|| {
                corners.push(Corner {
                    first,
                    follows: TerminalSet::new(grammar),
                    can_end: false,
                });
                corners.len() - 1
            });
            corners[index].can_end |= sets.add_first(rest, &mut corners[index].follows);
        }
    }
    corners
}

fn goto_flows(
    grammar: &Grammar,
    sets: &Sets,
    corners: &IdVec<NonterminalId, Vec<Corner>>,
    state: &State,
) -> Vec<GotoFlow> {
    let count = state.gotos.len();
    let index_of = |id| {
        state
            .goto_index(id)
            .expect("a symbol after a dot has a goto")
    };
    let mut always = vec![TerminalSet::new(grammar); count];
    let (mut takes_from, mut passes_to) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (outer, &(head, _)) in state.gotos.iter().enumerate() {
        for corner in &corners[head] {
            let inner = index_of(corner.first);
            always[inner].union_with(&corner.follows);
            if corner.can_end {
                takes_from[inner].push(outer as u32);
                passes_to[outer].push(inner);
            }
        }
    }
    let mut inherits = vec![Vec::new(); count];
    let mut pending = Vec::new();
    for (index, item) in (0..).zip(&state.kernel) {
        if let [Symbol::Nonterminal(id), rest @ ..] = item.rest(grammar)
            && sets.add_first(rest, &mut always[index_of(*id)])
        {
            pending.push(index_of(*id));
        }
        while let Some(goto) = pending.pop() {
            if inherits[goto].last() != Some(&index) {
                inherits[goto].push(index);
                pending.extend(&passes_to[goto]);
            }
        }
    }
    spread(&mut always, &takes_from);
    let flows = always.into_iter().zip(inherits);
    (flows.map(|(always, inherits)| GotoFlow { always, inherits })).collect()
}
