//! Writes the `.lr` notation.

use super::names::is_identifier;
use super::{
    Names, actions, is_used, mentioned_terminals, note_end_marker, precedence_lines, rule_block,
    rules_by_head,
};
use crate::diagnostic::Source;
use crate::grammar::{END, Grammar, Notation, Symbol};
use crate::read;

/// Words that the notation reads as its own.
const RESERVED: [&str; 3] = ["as", "true", "false"];

pub fn write(source: &Source, grammar: &Grammar, losses: &mut Vec<String>) -> String {
    let from_lr = grammar.notation == Notation::Lr;
    // `%commit` puts a rule of its own above the start.
    let added = Some(grammar.start()).filter(|_| !grammar.device.commits.is_empty());
    let is_literal =
        |id| id != END && (grammar.terminals[id].literal || grammar.notation == Notation::Bnf);
    let names = Names::assign(grammar, &RESERVED, losses, |symbol| {
        match (symbol, grammar.name(symbol)) {
            // Its name does not tell a byte that is not UTF-8 from an escape.
            (Symbol::Terminal(id), _) if from_lr && is_literal(id) => {
                let span = grammar.terminals[id].span;
                Some(source.text[span.start..span.end].to_owned())
            }
            (Symbol::Terminal(id), name) if is_literal(id) => {
                (!name.is_empty()).then(|| format!("{name:?}"))
            }
            (Symbol::Nonterminal(id), name) if Some(id) == added => Some(name.to_owned()),
            (_, name) => (is_identifier(name) && (from_lr || !RESERVED.contains(&name)))
                .then(|| name.to_owned()),
        }
    });
    note_end_marker(grammar, &names, losses);

    let mut text = match from_lr {
        true => read::directives(source)
            .map(|line| format!("{line}\n"))
            .collect(),
        false => declarations(grammar, &names, losses),
    };
    for rules in rules_by_head(grammar) {
        if !from_lr {
            text += &rule_block(grammar, &names, &rules);
        } else if Some(rules[0].head) != added {
            text += &actions::rule_block(grammar, &names, &rules);
        }
    }
    text
}

fn declarations(grammar: &Grammar, names: &Names, losses: &mut Vec<String>) -> String {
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
    text += &precedence_lines(grammar, names);
    text += &format!("%start {}\n", names.nonterminals[grammar.start()]);
    text
}
