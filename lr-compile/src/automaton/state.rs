//! Items, states and the automaton that they make up.

use crate::analysis::TerminalSet;
#[cfg(feature = "cli")]
use crate::analysis::{Sets, spread};
use crate::grammar::{
    ACCEPT_RULE, END, Grammar, IdVec, NonterminalId, RuleId, StateId, Symbol, TerminalId,
};

/// A rule with a dot before the symbol at index `dot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub rule: RuleId,
    pub dot: u32,
}

impl Item {
    /// `$accept -> start • $`
    pub const ACCEPTING: Self = Self {
        rule: ACCEPT_RULE,
        dot: 1,
    };

    pub fn start(rule: RuleId) -> Self {
        Self { rule, dot: 0 }
    }

    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rules[self.rule].body[self.dot as usize..]
    }

    pub fn next_symbol(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }

    pub fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub rule: RuleId,
    pub lookahead: TerminalSet,
}

/// A state, with every action that it could take before conflicts are resolved.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// In the order of a textbook's listing, which is the same in states with the same core.
    pub kernel: Vec<Item>,
    /// Sorted by terminal. Accepting is not among them.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Sorted by rule.
    pub reductions: Vec<Reduction>,
    /// Whether the kernel has [`Item::ACCEPTING`].
    pub accepts: bool,
}

impl State {
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(id) => {
                let found = self.shifts.binary_search_by_key(&id, |shift| shift.0);
                found.ok().map(|index| self.shifts[index].1)
            }
            Symbol::Nonterminal(id) => self.goto_index(id).map(|index| self.gotos[index].1),
        }
    }

    pub(super) fn goto_index(&self, nonterminal: NonterminalId) -> Option<usize> {
        let found = self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0);
        found.ok()
    }

    /// Shifts, then gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let shifts = self.shifts.iter();
        let gotos = self.gotos.iter();
        (shifts.map(|&(id, target)| (Symbol::Terminal(id), target)))
            .chain(gotos.map(|&(id, target)| (Symbol::Nonterminal(id), target)))
    }

    /// The terminals that it can shift or accept.
    pub fn shifted(&self, grammar: &Grammar) -> TerminalSet {
        let shifted = self.shifts.iter().map(|shift| shift.0);
        TerminalSet::of(grammar, shifted.chain(self.accepts.then_some(END)))
    }

    /// The rules that it can reduce before `terminal`, in order.
    pub fn rules_on(&self, terminal: TerminalId) -> impl Iterator<Item = RuleId> + '_ {
        let reductions = self.reductions.iter();
        reductions.filter_map(move |r| r.lookahead.contains(terminal).then_some(r.rule))
    }

    /// The terminals with more than one action, given those that are [`Self::shifted`].
    pub(super) fn contested(&self, shifted: &TerminalSet) -> Vec<TerminalId> {
        let mut taken = shifted.clone();
        let mut contested = Vec::new();
        for Reduction { lookahead, .. } in &self.reductions {
            if !taken.is_disjoint(lookahead) {
                contested.extend(lookahead.iter().filter(|&id| taken.contains(id)));
                contested.sort_unstable();
                contested.dedup();
            }
            taken.union_with(lookahead);
        }
        contested
    }

    /// The symbol on every transition into this state. The start has none.
    #[cfg(feature = "cli")]
    pub fn accessing_symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        let item = self.kernel.first()?;
        Some(grammar.rules[item.rule].body[item.dot.checked_sub(1)? as usize])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub states: IdVec<StateId, State>,
}

/// Computes closures. Make one for a grammar and use it for all its states.
pub struct Closure<'a> {
    grammar: &'a Grammar,
    rules: IdVec<NonterminalId, Vec<RuleId>>,
    /// For each nonterminal, the last closure that took in its rules.
    added_in: IdVec<NonterminalId, usize>,
    closures: usize,
    items: Vec<Item>,
}

impl<'a> Closure<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            rules: grammar.rules_by_head(),
            added_in: vec![0; grammar.nonterminals.len()].into(),
            closures: 0,
            items: Vec::new(),
        }
    }

    /// The kernel, then the items that it brings in, in a textbook's order.
    pub fn of(&mut self, kernel: &[Item]) -> &[Item] {
        self.closures += 1;
        self.items.clear();
        self.items.extend(kernel);
        let mut done = 0;
        while let Some(item) = self.items.get(done) {
            if let Some(Symbol::Nonterminal(id)) = item.next_symbol(self.grammar)
                && std::mem::replace(&mut self.added_in[id], self.closures) != self.closures
            {
                let rules = self.rules[id].iter().copied();
                self.items.extend(rules.map(Item::start));
            }
            done += 1;
        }
        &self.items
    }

    /// The same items, each with the look-aheads that it gets from those of the kernel.
    #[cfg(feature = "cli")]
    pub fn with_lookaheads(
        &mut self,
        sets: &Sets,
        state: &State,
        kernel: &[TerminalSet],
    ) -> Vec<(Item, TerminalSet)> {
        let grammar = self.grammar;
        let items = self.of(&state.kernel);
        // A node for each kernel item, then one for each nonterminal with a goto.
        let node = |id| state.goto_index(id).map(|index| kernel.len() + index);
        let source = |index: usize| match index < kernel.len() {
            true => index,
            false => {
                node(grammar.rules[items[index].rule].head).expect("a closure item has a goto")
            }
        };
        let mut nodes = kernel.to_vec();
        nodes.resize(kernel.len() + state.gotos.len(), TerminalSet::new(grammar));
        let mut edges = vec![Vec::new(); nodes.len()];
        for (index, item) in items.iter().enumerate() {
            if let [Symbol::Nonterminal(id), rest @ ..] = item.rest(grammar)
                && let Some(node) = node(*id)
                && sets.add_first(rest, &mut nodes[node])
            {
                edges[node].push(source(index) as u32);
            }
        }
        spread(&mut nodes, &edges);
        let items = items.iter().enumerate();
        (items.map(|(index, &item)| (item, nodes[source(index)].clone()))).collect()
    }
}
