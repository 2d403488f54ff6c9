//! The JSON from which `page.js` draws states and the table.

use rustc_hash::FxHashMap;
use serde_json::json;

use crate::analysis::TerminalSet;
use crate::automaton::Table;
use crate::explain::items::Items;
use crate::explain::table::cells_by_action;
use crate::grammar::{Grammar, Id, IdVec, Method, RuleId, StateId, Symbol};

/// Lists of numbers, each stored once, because most states share theirs with many others.
#[derive(Default)]
struct Lists {
    all: Vec<Vec<usize>>,
    index: FxHashMap<Vec<usize>, usize>,
}

impl Lists {
    fn add(&mut self, members: impl Iterator<Item = usize>) -> usize {
        *self
            .index
            .entry(members.collect())
            .or_insert_with_key(|members| {
                self.all.push(members.clone());
                self.all.len() - 1
            })
    }

    fn add_lookaheads(&mut self, set: Option<TerminalSet>) -> Option<usize> {
        set.map(|set| self.add(set.iter().map(Id::index)))
    }
}

/// Symbols are numbered terminals first. The text is safe inside a `<script>` element.
pub fn json(grammar: &Grammar, table: &Table) -> String {
    let number = |symbol| match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => grammar.terminals.len() + id.index(),
    };
    let mut predecessors: IdVec<StateId, _> = vec![Vec::new(); table.state_count()].into();
    for (from, state) in table.states().pairs() {
        state
            .transitions()
            .for_each(|(_, to)| predecessors[to].push(from.index()));
    }
    let (mut items, mut lists) = (Items::new(grammar, table), Lists::default());
    let state = |id| {
        let (kernel, mut closure) = items.of(id);
        let kernel: Vec<_> = kernel
            .into_iter()
            .map(|(item, set)| (item.rule.0, item.dot, lists.add_lookaheads(set)))
            .collect();
        // The rules of one head come into a closure together, with the same look-aheads.
        let head = |rule: RuleId| number(Symbol::Nonterminal(grammar.rules[rule].head));
        closure.dedup_by_key(|(item, _)| head(item.rule));
        let has_lookaheads = table.method() != Method::Slr;
        let closure: Vec<_> = closure
            .into_iter()
            .map(|(item, set)| {
                (
                    head(item.rule),
                    lists.add_lookaheads(set.filter(|_| has_lookaheads)),
                )
            })
            .collect();
        let cells = cells_by_action(table, id).into_iter();
        let cells: Vec<_> = cells
            .map(|(action, symbols)| (action, lists.add(symbols.into_iter().map(number))))
            .collect();
        json!({"kernel": kernel, "closure": closure, "cells": cells, "from": predecessors[id]})
            .to_string()
    };
    let states: Vec<_> = table.states().ids().map(state).collect();
    let symbols = grammar
        .terminals
        .ids()
        .map(Symbol::Terminal)
        .chain(grammar.nonterminals.ids().map(Symbol::Nonterminal));
    let rules = grammar.rules.iter().map(|rule| {
        let symbols = [Symbol::Nonterminal(rule.head)]
            .into_iter()
            .chain(rule.body.iter().copied());
        symbols.map(number).collect::<Vec<_>>()
    });
    let text = format!(
        r#"{{"symbols":{},"terminals":{},"rules":{},"sets":{},"states":[{}]}}"#,
        json!(
            symbols
                .map(|symbol| grammar.spelling(symbol))
                .collect::<Vec<_>>()
        ),
        grammar.terminals.len(),
        json!(rules.collect::<Vec<_>>()),
        json!(lists.all),
        states.join(",\n"),
    );
    text.replace('<', "\\u003c")
}
