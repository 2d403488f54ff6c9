//! Writes the `.lr` notation.

use super::names::is_identifier;
use super::{
    Names, is_used, mentioned_terminals, note_end_marker, precedence_lines, rule_block,
    rules_by_head,
};
use crate::diagnostic::Source;
use crate::grammar::{END, Grammar, Notation, Symbol};

/// Words that the notation reads as its own.
const RESERVED: [&str; 3] = ["as", "true", "false"];

pub fn write(source: &Source, grammar: &Grammar, losses: &mut Vec<String>) -> String {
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

    // Commit points add rules of their own, which the same declarations would add again.
    let mut text = match grammar.notation == Notation::Lr && grammar.device.commits.is_empty() {
        true => copy_declarations(source),
        false => declarations(grammar, &names, losses),
    };
    for rules in rules_by_head(grammar) {
        text += &rule_block(grammar, &names, &rules);
    }
    text
}

/// The lines of a `.lr` file that are directives or continue one.
fn copy_declarations(source: &Source) -> String {
    let mut inside = false;
    let lines = source.text.lines().filter(|line| {
        inside = match line.split_whitespace().next().unwrap_or("#") {
            "%prec" | "%accept" | "%empty" | "%action" => false,
            word => word.starts_with('%') || inside && word.starts_with(['|', '#']),
        };
        inside && !line.trim_start().starts_with('#')
    });
    lines.collect::<Vec<_>>().join("\n").trim_end().to_owned() + "\n"
}

fn declarations(grammar: &Grammar, names: &Names, losses: &mut Vec<String>) -> String {
    let mut text = String::new();
    if grammar.notation == Notation::Lr {
        losses.push("token patterns, records and checksums are left out".into());
    }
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
