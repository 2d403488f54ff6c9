//! The automaton as the searches walk it: backwards, from a conflict to the start.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shortest::Shortest;
use crate::analysis::Sets;
use crate::automaton::{Item, START, Table};
use crate::grammar::{Grammar, IdVec, NonterminalId, RuleId, StateId, Symbol, TerminalId};

pub struct Graph<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    pub sets: Sets,
    pub shortest: Shortest,
    pub rules: IdVec<NonterminalId, Vec<RuleId>>,
    /// By the transitions that precedence left.
    pub predecessors: IdVec<StateId, Vec<StateId>>,
    /// The length of the shortest input that reaches each state.
    pub distance: IdVec<StateId, usize>,
}

impl<'a> Graph<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let mut graph = Self {
            grammar,
            table,
            sets: Sets::new(grammar),
            shortest: Shortest::new(grammar),
            rules: grammar.rules_by_head(),
            predecessors: vec![Vec::new(); table.state_count()].into(),
            distance: vec![usize::MAX; table.state_count()].into(),
        };
        graph.distance[START] = 0;
        let mut queue = BinaryHeap::from([Reverse((0, START))]);
        // All transitions into a state cost the same, so the first to reach it is the best.
        while let Some(Reverse((distance, state))) = queue.pop() {
            let shifts = table
                .shifts(state)
                .map(|(id, to)| (Symbol::Terminal(id), to));
            let gotos = table
                .gotos(state)
                .map(|(id, to)| (Symbol::Nonterminal(id), to));
            for (symbol, to) in shifts.chain(gotos) {
                graph.predecessors[to].push(state);
                if graph.distance[to] == usize::MAX {
                    graph.distance[to] = distance + graph.shortest.length(symbol);
                    queue.push(Reverse((graph.distance[to], to)));
                }
            }
        }
        graph
    }

    /// The items of `state` whose dot is before `head`.
    pub fn parents(
        &self,
        state: StateId,
        head: NonterminalId,
    ) -> impl Iterator<Item = Item> + use<'a> {
        let states = self.table.states();
        let kernel = self
            .table
            .goto(state, head)
            .into_iter()
            .flat_map(|next| &states[next].kernel);
        kernel.map(|item| Item {
            rule: item.rule,
            dot: item.dot - 1,
        })
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.sets.nullable[id])
    }

    /// Whether `terminal` is in FIRST of `symbols`.
    pub fn can_start(&self, symbols: &[Symbol], terminal: TerminalId) -> bool {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        symbols
            .iter()
            .take(solid.map_or(usize::MAX, |at| at + 1))
            .any(|&symbol| match symbol {
                Symbol::Terminal(id) => id == terminal,
                Symbol::Nonterminal(id) => self.sets.first[id].contains(terminal),
            })
    }
}
