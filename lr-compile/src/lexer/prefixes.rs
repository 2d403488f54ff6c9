//! `%prefixes`: a keyword may be cut short where no other token could be meant.

use regex_syntax::hir::Hir;

use super::patterns::{Pattern, Rank};
use crate::grammar::{Form, Grammar, spelled};

/// For each literal, its beginnings that end in a letter or a digit.
pub fn patterns(grammar: &Grammar) -> impl Iterator<Item = Pattern> {
    let literals = grammar.terminals.pairs().skip(1).filter(|(_, terminal)| {
        grammar.device.prefixes.is_some() && terminal.literal && !terminal.escaped
    });
    literals.filter_map(|(id, terminal)| {
        let text = terminal.name.as_bytes();
        let ends = (1..text.len()).filter(|&end| text[end - 1].is_ascii_alphanumeric());
        let all: Vec<_> = ends
            .map(|end| spelled(&text[..end], grammar.device.ignore_case))
            .collect();
        (!all.is_empty()).then(|| Pattern {
            terminal: Some(id),
            form: Form {
                keyword: true,
                ..Form::plain(Hir::alternation(all), terminal.span)
            },
            rank: Rank::Prefix,
            recovering: false,
        })
    })
}

/// Takes the prefixes out of `matching`, unless there is just one and its keyword may be cut.
pub fn drop_ambiguous(matching: &mut Vec<usize>, all: &[Pattern], grammar: &Grammar) {
    let Some(whole) = &grammar.device.prefixes else {
        return;
    };
    let prefixes = matching
        .iter()
        .filter(|&&pattern| all[pattern].rank == Rank::Prefix);
    let keywords: Vec<_> = prefixes
        .filter_map(|&pattern| all[pattern].terminal)
        .collect();
    if !matches!(keywords[..], [only] if !whole.contains(&grammar.original(only))) {
        matching.retain(|&pattern| all[pattern].rank != Rank::Prefix);
    }
}
