//! Writes the `.lr` notation.

use super::names::is_identifier;
use super::{
    Names, is_used, mentioned_terminals, note_end_marker, precedence_lines, rule_block,
    rules_by_head,
};
use crate::grammar::{END, Grammar, Notation, Symbol};

/// Words that the notation reads as its own.
const RESERVED: [&str; 3] = ["as", "true", "false"];

pub fn write(grammar: &Grammar, losses: &mut Vec<String>) -> String {
    let is_literal =
        |id| id != END && (grammar.terminals[id].literal || grammar.notation == Notation::Bnf);
    let names = Names::assign(grammar, &RESERVED, losses, |symbol| {
        match (symbol, grammar.name(symbol)) {
            (Symbol::Terminal(id), name) if is_literal(id) => {
                (!name.is_empty()).then(|| format!("{name:?}"))
            }
            (_, name) => {
                (is_identifier(name) && !RESERVED.contains(&name)).then(|| name.to_owned())
            }
        }
    });
    note_end_marker(grammar, &names, losses);

    let mut text = String::new();
    if let Some(method) = grammar.method {
        text += &format!("%method {}\n", method.name());
    }
    text += "%skip /[ \\t\\r\\n]+/\n";
    let mut named = mentioned_terminals(grammar);
    named.retain(|&id| {
        is_identifier(&names.terminals[id])
            && (grammar.terminals[id].precedence.is_none() || is_used(grammar, id))
    });
    for &id in &named {
        text += &format!("%token {}\n", names.terminals[id]);
    }
    if !named.is_empty() {
        losses.push(
            "each `%token` has no pattern: give it one, or push tokens from your own lexer".into(),
        );
    }
    if named
        .iter()
        .any(|&id| grammar.terminals[id].alias.is_some())
    {
        losses.push("the aliases of tokens are left out".into());
    }
    text += &precedence_lines(grammar, &names);
    text += &format!("%start {}\n", names.nonterminals[grammar.start()]);
    for rules in rules_by_head(grammar) {
        text += &rule_block(grammar, &names, &rules);
    }
    text
}
