//! `show sets`: FIRST and FOLLOW.

use serde_json::{Map, Value, json};

use super::grid::Grid;
use super::keys::keys;
use crate::analysis::{Sets, TerminalSet};
use crate::grammar::{Grammar, Symbol};

pub struct Row {
    pub nonterminal: String,
    pub first: Vec<String>,
    pub follow: Vec<String>,
}

/// A row for each nonterminal, with terminals as `name` gives them.
pub fn rows(grammar: &Grammar, name: impl Fn(Symbol) -> String) -> Vec<Row> {
    let sets = Sets::new(grammar);
    let members = |set: &TerminalSet| {
        set.iter()
            .map(|id| name(Symbol::Terminal(id)))
            .collect::<Vec<_>>()
    };
    let own = grammar.nonterminals.pairs().skip(1);
    own.map(|(id, nonterminal)| {
        let mut first = members(&sets.first[id]);
        first.extend(sets.nullable[id].then(|| "ε".to_owned()));
        Row {
            nonterminal: nonterminal.name.clone(),
            first,
            follow: members(&sets.follow[id]),
        }
    })
    .collect()
}

pub fn text(grammar: &Grammar) -> String {
    let (mut first, mut follow) = (Grid::default(), Grid::default());
    for row in rows(grammar, |symbol| grammar.spelling(symbol)) {
        first.row([&row.nonterminal, &row.first.join(" ")]);
        follow.row([&row.nonterminal, &row.follow.join(" ")]);
    }
    format!(
        "FIRST\n{}\nFOLLOW\n{}",
        first.render("  "),
        follow.render("  ")
    )
}

pub fn json(grammar: &Grammar) -> Value {
    let (mut first, mut follow) = (Map::new(), Map::new());
    for row in rows(grammar, keys(grammar)) {
        first.insert(row.nonterminal.clone(), row.first.into());
        follow.insert(row.nonterminal, row.follow.into());
    }
    json!({"first": first, "follow": follow})
}
