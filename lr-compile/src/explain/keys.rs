//! The names of symbols in JSON.

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, Symbol};

/// Gives a symbol's bare name. A literal keeps its quotes where it would share that with a token
/// or a rule, since the two may be keys of one object.
pub fn keys(grammar: &Grammar) -> impl Fn(Symbol) -> String {
    let tokens = grammar.terminals.iter().filter(|token| !token.literal);
    let rules = grammar.nonterminals.iter().map(|rule| rule.name.as_str());
    let named: FxHashSet<_> = tokens
        .map(|token| token.name.as_str())
        .chain(rules)
        .collect();
    move |symbol| match grammar.name(symbol) {
        name if named.contains(name) => grammar.spelling(symbol),
        name => name.to_owned(),
    }
}
