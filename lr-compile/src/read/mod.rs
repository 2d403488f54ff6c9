//! Reads the three notations into a [`Grammar`].

mod bnf;
mod characters;
mod decode;
mod lr;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod useless;
mod yacc;

use std::path::Path;

#[cfg(feature = "cli")]
pub use characters::describe_character;
pub use decode::decode;
#[cfg(feature = "cli")]
pub use lr::{directives, reference};

use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source, Span};
use crate::grammar::{Associativity, END, Grammar, Notation};
use crate::limits;

impl Notation {
    /// The notation that a file's extension stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "lr" => Some(Self::Lr),
            "y" | "yy" => Some(Self::Yacc),
            "bnf" => Some(Self::Bnf),
            _ => None,
        }
    }
}

/// Adds to `source`, which was read from `path`, the files that it includes.
pub fn include(
    source: &mut Source,
    path: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    match Notation::from_path(path) {
        Some(Notation::Lr) => lr::include::splice(source, path, diagnostics),
        _ => Ok(()),
    }
}

/// Reads a grammar, holds it to the limits and drops its useless rules.
pub fn read(
    source: &Source,
    notation: Notation,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Reported> {
    let mut grammar = match notation {
        Notation::Lr => lr::read(source, diagnostics),
        Notation::Yacc => yacc::read(source, diagnostics),
        Notation::Bnf => bnf::read(source, diagnostics),
    }?;
    check_limits(&grammar, diagnostics)?;
    useless::remove(&mut grammar, diagnostics)?;
    diagnostics.check()?;
    Ok(grammar)
}

/// Cheap enough to call as a grammar grows, so that a huge file is refused before it fills memory.
fn check_growth(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    let (terminals, nonterminals) = (&grammar.terminals, &grammar.nonterminals);
    // Index 0 belongs to the augmentation, which does not count.
    let (symbols, rules) = (limits::SYMBOLS, limits::RULES);
    let excess = [
        (
            "terminals",
            symbols,
            terminals.get(symbols + 1).map(|t| t.span),
        ),
        (
            "nonterminals",
            symbols,
            nonterminals.get(symbols + 1).map(|n| n.span),
        ),
        ("rules", rules, grammar.rules.get(rules + 1).map(|r| r.span)),
    ];
    for (things, limit, span) in excess {
        if let Some(span) = span {
            return Err(diagnostics.fail(too_many(things, limit, span)));
        }
    }
    stop_if_flooded(diagnostics)
}

fn too_many(things: &str, limit: usize, span: Span) -> Diagnostic {
    Diagnostic::error(format!("the grammar has more than {limit} {things}"))
        .label(span, "this is past the limit")
        .help("split the language into several grammars")
}

/// Gives up on a file that is clearly not in this notation.
fn stop_if_flooded(diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    const MOST_MESSAGES: usize = 4 * limits::SYMBOLS;
    if diagnostics.iter().nth(MOST_MESSAGES).is_some() {
        return Err(diagnostics.fail(Diagnostic::error("too many mistakes to go on")));
    }
    Ok(())
}

fn check_limits(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    check_growth(grammar, diagnostics)?;
    let mut rules = grammar.rules.iter();
    match rules.find(|rule| rule.body.len() > limits::RULE_LENGTH) {
        None => Ok(()),
        Some(rule) => Err(diagnostics.fail(
            Diagnostic::error(format!(
                "this rule has {} symbols, and the limit is {}",
                rule.body.len(),
                limits::RULE_LENGTH
            ))
            .label(rule.span, "")
            .help("move a part of it into a rule of its own"),
        )),
    }
}

fn associativity(directive: &str) -> Option<Associativity> {
    match directive {
        "%left" => Some(Associativity::Left),
        "%right" => Some(Associativity::Right),
        "%nonassoc" => Some(Associativity::Nonassoc),
        "%precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

fn second_precedence(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("`{name}` already has a precedence"))
        .label(span, "declared again here")
        .help("keep one declaration; `%prec` gives a single rule another level")
}

fn misplaced_empty(span: Span) -> Diagnostic {
    Diagnostic::error("`%empty` stands in a rule that is not empty")
        .label(span, "")
        .help("remove it, or put a `|` between it and the symbols")
}

/// Leaves the name `$` to a terminal of the user's, if there is one.
fn distinguish_end_marker(grammar: &mut Grammar) {
    let name = &grammar.terminals[END].name;
    if grammar.terminals.iter().skip(1).any(|t| t.name == *name) {
        grammar.terminals[END].name = "$end".into();
    }
}
