//! Writes the textbook notation.

use super::{
    Names, alternative, mentioned_terminals, note_end_marker, precedence_lines, rules_by_head,
};
use crate::grammar::{END, Grammar, Notation, Symbol};

/// A longer line is broken at each alternative.
const LINE_WIDTH: usize = 80;

pub fn write(grammar: &Grammar, losses: &mut Vec<String>) -> String {
    let names = Names::assign(grammar, &[], losses, |symbol| {
        let name = grammar.name(symbol);
        let kept = grammar.notation == Notation::Bnf || is_plain(symbol, name);
        kept.then(|| name.to_owned())
    });
    note_end_marker(grammar, &names, losses);
    note_losses(grammar, losses);

    let mut text = precedence_lines(grammar, &names);
    for rules in rules_by_head(grammar) {
        let head = &names.nonterminals[rules[0].head];
        let bodies: Vec<_> = rules
            .iter()
            .map(|rule| alternative(grammar, &names, rule, "ε"))
            .collect();
        let mut line = format!("{head} -> {}\n", bodies.join(" | "));
        if line.chars().count() > LINE_WIDTH {
            line = format!("{head} -> {}\n", bodies.join("\n  | "));
        }
        text += &line;
    }
    text
}

/// Whether the reader takes `name` as one symbol, and not as its own punctuation.
fn is_plain(symbol: Symbol, name: &str) -> bool {
    let breaks_line =
        name.starts_with(['#', '%', '|']) || name.contains("->") || name.contains("::=");
    let visible = name.chars().all(|character| character.is_ascii_graphic());
    let misread = matches!(symbol, Symbol::Nonterminal(_)) && breaks_line;
    visible && !misread && symbol != Symbol::Terminal(END) && !["", "|", "%prec"].contains(&name)
}

fn note_losses(grammar: &Grammar, losses: &mut Vec<String>) {
    let terminals = || {
        mentioned_terminals(grammar)
            .into_iter()
            .map(|id| &grammar.terminals[id])
    };
    if grammar.notation != Notation::Bnf && terminals().any(|terminal| !terminal.literal) {
        losses.push("BNF has no patterns or outside lexer: each token matches its own name".into());
    }
    if grammar.notation == Notation::Lr {
        losses.push(
            "BNF has no lexer or record settings: blanks are skipped, and the input is one record"
                .into(),
        );
    }
    if let Some(method) = grammar.method {
        losses.push(format!(
            "BNF cannot choose a method: pass `--method {}`",
            method.name()
        ));
    }
}
