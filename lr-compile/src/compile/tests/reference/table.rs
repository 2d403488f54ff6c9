//! Knuth's canonical LR(1) table, with yacc's rules of precedence and no default reductions.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::*;

/// A rule, the place of its dot, and a look-ahead.
type Item = (RuleId, usize, TerminalId);
/// `None` stands for the empty string.
type First = BTreeMap<NonterminalId, BTreeSet<Option<TerminalId>>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    To(usize),
    Reduce(RuleId),
    Accept,
}

pub type Row = BTreeMap<Symbol, Move>;

/// `None` if precedence leaves a conflict.
pub fn build(grammar: &Grammar) -> Option<Vec<Row>> {
    let first = first_sets(grammar);
    let mut states = vec![close(grammar, &first, vec![(ACCEPT_RULE, 0, END)])];
    let mut rows = Vec::new();
    while let Some(items) = states.get(rows.len()).cloned() {
        let mut kernels = BTreeMap::<Symbol, Vec<Item>>::new();
        let mut reductions = BTreeMap::new();
        for (rule, dot, look) in items {
            match grammar.rules[rule].body.get(dot) {
                Some(&symbol) => kernels
                    .entry(symbol)
                    .or_default()
                    .push((rule, dot + 1, look)),
                None if reductions.insert(look, rule).is_some() => return None,
                None => {}
            }
        }
        let mut row = Row::new();
        for (symbol, kernel) in kernels {
            if symbol == Symbol::Terminal(END) {
                row.insert(symbol, Move::Accept);
                continue;
            }
            let items = close(grammar, &first, kernel);
            let known = states.iter().position(|state| *state == items);
            row.insert(symbol, Move::To(known.unwrap_or(states.len())));
            states.extend(known.is_none().then_some(items));
        }
        for (look, rule) in reductions {
            let symbol = Symbol::Terminal(look);
            let Some(shift) = row.insert(symbol, Move::Reduce(rule)) else {
                continue;
            };
            let token = grammar.terminals[look].precedence?;
            let level = grammar.rule_precedence(rule)?.level;
            match (level.cmp(&token.level), token.associativity) {
                (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => None,
                (Ordering::Less, _) | (_, Associativity::Right) => row.insert(symbol, shift),
                (_, Associativity::Nonassoc) => row.remove(&symbol),
                (_, Associativity::Unspecified) => return None,
            };
        }
        rows.push(row);
    }
    Some(rows)
}

fn first_sets(grammar: &Grammar) -> First {
    let mut first = First::new();
    loop {
        let before = first.clone();
        for rule in grammar.rules.iter() {
            let more = first_of(&before, &rule.body);
            first.entry(rule.head).or_default().extend(more);
        }
        if first == before {
            return first;
        }
    }
}

fn first_of(first: &First, symbols: &[Symbol]) -> BTreeSet<Option<TerminalId>> {
    match symbols {
        [] => [None].into(),
        [Symbol::Terminal(id), ..] => [Some(*id)].into(),
        [Symbol::Nonterminal(id), rest @ ..] => {
            let mut set = first.get(id).cloned().unwrap_or_default();
            if set.remove(&None) {
                set.extend(first_of(first, rest));
            }
            set
        }
    }
}

fn close(grammar: &Grammar, first: &First, mut pending: Vec<Item>) -> BTreeSet<Item> {
    let mut items = BTreeSet::new();
    while let Some(item @ (rule, dot, look)) = pending.pop() {
        if items.insert(item)
            && let [Symbol::Nonterminal(head), rest @ ..] = &grammar.rules[rule].body[dot..]
        {
            let looks = first_of(first, rest);
            for (rule, _) in grammar.rules.pairs().filter(|(_, rule)| rule.head == *head) {
                pending.extend(looks.iter().map(|next| (rule, 0, next.unwrap_or(look))));
            }
        }
    }
    items
}
