//! LEADING and TRAILING (Floyd, "Syntactic Analysis and Operator Precedence", 1963).
//!
//! The sets hold rules, not terminals: LEADING(A) is the first terminal of each rule that can
//! begin an A. The rule is what `%prec` belongs to, and what a message must point at.

use fixedbitset::FixedBitSet;

use crate::grammar::{Grammar, Id, IdVec, NonterminalId, Symbol};

pub type RuleSets = IdVec<NonterminalId, FixedBitSet>;

/// The rules that can begin each nonterminal.
pub fn leading(grammar: &Grammar) -> RuleSets {
    rules_at_edge(grammar, <[Symbol]>::first)
}

/// The rules that can end each nonterminal.
pub fn trailing(grammar: &Grammar) -> RuleSets {
    rules_at_edge(grammar, <[Symbol]>::last)
}

fn rules_at_edge(grammar: &Grammar, edge: fn(&[Symbol]) -> Option<&Symbol>) -> RuleSets {
    let rules_of = grammar.rules_by_head();
    let search = |start| {
        let mut found = FixedBitSet::with_capacity(grammar.rules.len());
        let mut seen = FixedBitSet::with_capacity(grammar.nonterminals.len());
        let mut work: Vec<NonterminalId> = vec![start];
        while let Some(head) = work.pop() {
            if seen.put(head.index()) {
                continue;
            }
            for &rule in &rules_of[head] {
                found.insert(rule.index());
                if let Some(&Symbol::Nonterminal(inner)) = edge(&grammar.rules[rule].body) {
                    work.push(inner);
                }
            }
        }
        found
    };
    grammar.nonterminals.ids().map(search).collect()
}
