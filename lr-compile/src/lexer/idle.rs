//! Warns of the spellings and directives that never decide which token is read.

use std::collections::{BTreeMap, BTreeSet};

use super::Dfa;
use super::patterns::{Patterns, Rank};
use crate::analysis::TerminalSet;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Symbol, TerminalId};

/// What the directives did while the DFA was built.
#[derive(Default)]
pub struct Effects {
    /// The tokens that tie with another, and would not lose without `%fallback`.
    pub yielding: BTreeSet<TerminalId>,
    /// Whether `%word` stopped a keyword.
    pub word: bool,
}

pub fn warn(
    dfa: &Dfa,
    patterns: &Patterns<'_>,
    modes: &[TerminalSet],
    effects: &Effects,
    diagnostics: &mut Diagnostics,
) {
    let grammar = patterns.grammar;
    let mut wanted = TerminalSet::new(grammar);
    modes.iter().for_each(|mode| wanted.union_with(mode));
    spellings(dfa, patterns, &wanted, diagnostics);
    for &(id, span) in &grammar.device.places.fallbacks {
        if wanted.contains(id) && !effects.yielding.contains(&id) {
            let name = grammar.spelling(Symbol::Terminal(id));
            diagnostics.push(
                Diagnostic::warning(format!("`%fallback` has no effect on `{name}`"))
                    .unused()
                    .label(span, "")
                    .note("wherever it can come next, it has no tie to give up")
                    .help("take it out of the `%fallback` line"),
            );
        }
    }
    let is_prefix = |found: super::Match| patterns.all[found.pattern].rank == Rank::Prefix;
    if let Some(span) = grammar.device.places.prefixes
        && !dfa
            .states
            .iter()
            .any(|state| state.found.is_some_and(is_prefix))
    {
        diagnostics.push(
            Diagnostic::warning("`%prefixes` has no effect")
                .label(span, "")
                .note("the start of each keyword is also that of another, or a token itself")
                .help("remove it"),
        );
    }
    if let Some(span) = grammar.device.places.word.filter(|_| !effects.word) {
        diagnostics.push(
            Diagnostic::warning("`%word` has no effect")
                .unused()
                .label(span, "")
                .note("it says where literals end, and no literal is the start of a longer word")
                .help(r"remove it, or give it a pattern that matches the keywords: %word /\w+/"),
        );
    }
}

fn spellings(
    dfa: &Dfa,
    patterns: &Patterns<'_>,
    wanted: &TerminalSet,
    diagnostics: &mut Diagnostics,
) {
    let found = dfa.states.iter().filter_map(|state| state.found);
    let winners: BTreeSet<_> = found.map(|found| found.pattern).collect();
    // One spelling may be several patterns.
    let mut losers = BTreeMap::new();
    for (index, pattern) in patterns.all.iter().enumerate() {
        let competes = !pattern.recovering && pattern.rank != Rank::Word;
        if competes && pattern.terminal.is_none_or(|id| wanted.contains(id)) {
            let loser = losers.entry(pattern.form.span).or_insert(Some(index));
            loser.take_if(|_| winners.contains(&index));
        }
    }
    for pattern in losers.into_values().flatten() {
        let (name, span) = patterns.describe(pattern);
        diagnostics.push(
            Diagnostic::warning(format!("this spelling of `{name}` is never read"))
                .label(span, "")
                .note("another spelling or token wins on all that it matches")
                .help("remove it, or narrow the pattern that hides it"),
        );
    }
}
