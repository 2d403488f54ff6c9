//! Canonical LR(1) exactly as a textbook defines it, to check the fast constructions against.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::analysis::{Sets, TerminalSet};
use crate::grammar::{ACCEPT_RULE, TerminalId};

type Items = BTreeSet<(Item, TerminalId)>;

fn close(grammar: &Grammar, sets: &Sets, mut pending: Vec<(Item, TerminalId)>) -> Items {
    let mut items = Items::new();
    while let Some((item, lookahead)) = pending.pop() {
        if items.insert((item, lookahead))
            && let [Symbol::Nonterminal(head), rest @ ..] = item.rest(grammar)
        {
            let mut first = TerminalSet::new(grammar);
            sets.add_first(&[rest, &[Symbol::Terminal(lookahead)]].concat(), &mut first);
            for (id, _) in grammar.rules.pairs().filter(|rule| rule.1.head == *head) {
                pending.extend(first.iter().map(|terminal| (Item::start(id), terminal)));
            }
        }
    }
    items
}

fn canonical_collection(grammar: &Grammar) -> BTreeSet<Items> {
    let sets = Sets::new(grammar);
    let mut states = BTreeSet::new();
    let mut pending = vec![vec![(Item::start(ACCEPT_RULE), END)]];
    while let Some(kernel) = pending.pop() {
        let items = close(grammar, &sets, kernel);
        let mut successors = BTreeMap::<_, Vec<_>>::new();
        for &(item, lookahead) in items.iter().filter(|pair| pair.0 != Item::ACCEPTING) {
            if let Some(symbol) = item.next_symbol(grammar) {
                let kernel = successors.entry(symbol).or_default();
                kernel.push((item.advanced(), lookahead));
            }
        }
        if states.insert(items) {
            pending.extend(successors.into_values());
        }
    }
    states
}

fn merge_cores(states: &BTreeSet<Items>) -> BTreeSet<Items> {
    let mut merged = BTreeMap::<BTreeSet<Item>, Items>::new();
    for items in states {
        let core = items.iter().map(|pair| pair.0).collect();
        merged.entry(core).or_default().extend(items);
    }
    merged.into_values().collect()
}

/// The table's states as sets of LR(1) items. Also checks its reductions against those items.
fn collection(grammar: &Grammar, table: &Table) -> BTreeSet<Items> {
    let (sets, kernels) = (Sets::new(grammar), table.kernel_lookaheads(grammar));
    let mut closure = Closure::new(grammar);
    let mut states = BTreeSet::new();
    for (id, state) in table.states().pairs() {
        let mut items = Items::new();
        for (item, lookaheads) in closure.with_lookaheads(&sets, state, &kernels[id]) {
            if item.next_symbol(grammar).is_none() {
                let reduction = state.reductions.iter().find(|r| r.rule == item.rule);
                assert_eq!(reduction.unwrap().lookahead, lookaheads);
            }
            let augmenting = (item.rule == ACCEPT_RULE).then_some(END);
            items.extend(lookaheads.iter().chain(augmenting).map(|t| (item, t)));
        }
        assert!(states.insert(items));
    }
    states
}

#[test]
fn clr_and_lalr_have_the_items_of_their_definitions() {
    let mut random = Random::new(2);
    for _ in 0..200 {
        let text = random.bnf(false);
        let grammar = grammar(&text, Notation::Bnf);
        let canonical = canonical_collection(&grammar);
        let ours = |method| collection(&grammar, &table(&grammar, method));
        assert!(ours(Method::Clr) == canonical, "{text}");
        assert!(ours(Method::Lalr) == merge_cores(&canonical), "{text}");
    }
}
