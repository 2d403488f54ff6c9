//! The tokens that can come right after each number and text.

use std::collections::BTreeMap;

use crate::analysis::{Sets, TerminalSet};
use crate::grammar::{Grammar, Reading, Symbol, TerminalId};

pub type Follows = BTreeMap<TerminalId, TerminalSet>;

pub fn within_record(grammar: &Grammar) -> Follows {
    find(grammar, false)
}

/// Anything can follow the last token of a record that has no terminator.
pub fn across_records(grammar: &Grammar) -> Follows {
    find(grammar, true)
}

fn find(grammar: &Grammar, across_records: bool) -> Follows {
    let sets = Sets::new(grammar);
    let mut follows = Follows::new();
    let everything = TerminalSet::of(grammar, grammar.terminals.ids());
    let unframed = grammar
        .rules
        .iter()
        .any(|rule| rule.immediate && !matches!(rule.body.last(), Some(Symbol::Terminal(_))));
    for rule in grammar.rules.iter() {
        for (position, symbol) in rule.body.iter().enumerate() {
            if let Symbol::Terminal(id) = *symbol
                && matches!(
                    grammar.terminals[id].reading,
                    Reading::Integer { .. }
                        | Reading::Decimal
                        | Reading::Float(_)
                        | Reading::Text { .. }
                )
            {
                let follow = follows
                    .entry(id)
                    .or_insert_with(|| TerminalSet::new(grammar));
                if sets.add_first(&rule.body[position + 1..], follow) {
                    follow.union_with(if across_records && (rule.immediate || unframed) {
                        &everything
                    } else {
                        &sets.follow[rule.head]
                    });
                }
            }
        }
    }
    follows
}
