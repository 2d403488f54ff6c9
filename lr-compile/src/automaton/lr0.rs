//! The LR(0) automaton (Knuth, "On the Translation of Languages from Left to Right", 1965).
//!
//! States are numbered as textbooks do: breadth first, and a state's successors in the order in
//! which their symbols first stand after a dot.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::budget::{Budget, TooLarge};
use super::{Automaton, Closure, Item, Reduction, State};
use crate::analysis::TerminalSet;
use crate::grammar::{
    ACCEPT_RULE, END, Grammar, Id, IdVec, Method, NonterminalId, RuleId, StateId, Symbol,
    TerminalId,
};

/// Builds the automaton, with empty look-ahead sets.
pub fn build(grammar: &Grammar) -> Result<Automaton, TooLarge> {
    let terminals = grammar.terminals.len();
    let symbols = terminals + grammar.nonterminals.len();
    let mut budget = Budget::new(grammar, Method::Lr0);
    let mut closure = Closure::new(grammar);
    let mut kernels = Kernels::new(grammar);
    kernels.state_of(&[Item::start(ACCEPT_RULE)]);

    // These are indexed by symbol, terminals first, and are reused from state to state.
    let mut moved = vec![Vec::new(); symbols];
    let mut targets = vec![StateId::default(); symbols];
    let mut present = FixedBitSet::with_capacity(symbols);
    let mut order = Vec::new();

    let mut id = StateId(0);
    while id.index() < kernels.states.len() {
        let mut state = std::mem::take(&mut kernels.states[id]);
        state.accepts = state.kernel.contains(&Item::ACCEPTING);
        for &item in closure.of(&state.kernel) {
            let symbol = match item.next_symbol(grammar) {
                Some(Symbol::Terminal(END)) if state.accepts => continue,
                Some(Symbol::Terminal(id)) => id.index(),
                Some(Symbol::Nonterminal(id)) => terminals + id.index(),
                None => {
                    state.reductions.push(Reduction {
                        rule: item.rule,
                        lookahead: TerminalSet::new(grammar),
                    });
                    continue;
                }
            };
            if !present.put(symbol) {
                order.push(symbol);
            }
            moved[symbol].push(item.advanced());
        }
        state.reductions.sort_by_key(|reduction| reduction.rule);
        for symbol in order.drain(..) {
            targets[symbol] = kernels.state_of(&moved[symbol]);
            moved[symbol].clear();
        }
        state.shifts.reserve_exact(present.count_ones(..terminals));
        state.gotos.reserve_exact(present.count_ones(terminals..));
        for symbol in present.ones() {
            let target = targets[symbol];
            match symbol.checked_sub(terminals) {
                None => state.shifts.push((TerminalId::new(symbol), target)),
                Some(index) => state.gotos.push((NonterminalId::new(index), target)),
            }
        }
        present.clear();
        budget.check_states(kernels.states.len())?;
        budget.spend_on_state(&state)?;
        budget.spend(std::mem::take(&mut kernels.new_items) * 2 * size_of::<Item>())?;
        kernels.states[id] = state;
        id.0 += 1;
    }
    Ok(Automaton {
        states: kernels.states,
    })
}

/// Finds a state by its kernel.
struct Kernels {
    states: IdVec<StateId, State>,
    /// Most transitions of a big grammar shift a keyword into a kernel of one item with the dot
    /// after its first symbol. Those are found by rule, without hashing.
    by_rule: IdVec<RuleId, Option<StateId>>,
    by_items: FxHashMap<Vec<Item>, StateId>,
    sorted: Vec<Item>,
    /// Items stored since the budget was last charged.
    new_items: usize,
}

impl Kernels {
    fn new(grammar: &Grammar) -> Self {
        Self {
            states: IdVec::default(),
            by_rule: vec![None; grammar.rules.len()].into(),
            by_items: FxHashMap::default(),
            sorted: Vec::new(),
            new_items: 0,
        }
    }

    fn state_of(&mut self, kernel: &[Item]) -> StateId {
        let mut add = || {
            self.new_items += kernel.len();
            self.states.add(State {
                kernel: kernel.to_vec(),
                ..State::default()
            })
        };
        if let [Item { rule, dot: 1 }] = *kernel {
            return *self.by_rule[rule].get_or_insert_with(add);
        }
        kernel.clone_into(&mut self.sorted);
        self.sorted.sort_unstable();
        self.by_items.get(&self.sorted).copied().unwrap_or_else(|| {
            let id = add();
            self.by_items.insert(self.sorted.clone(), id);
            id
        })
    }
}
