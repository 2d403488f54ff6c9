//! The `.lr` notation.
//!
//! ```text
//! text -> scan -> parse, directives -> syntax -> tokens (terminals and patterns)
//!      -> expand (plain rules) -> types -> effects (actions) -> framing -> Grammar
//! ```

mod cursor;
mod directives;
mod effects;
mod expand;
mod framing;
mod parse;
mod pattern;
mod scan;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod types;
mod usage;

use crate::diagnostic::{Diagnostics, Reported, Source};
use crate::grammar::{Grammar, Notation};

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    let file = parse::file(&source.text, diagnostics)?;
    let mut grammar = Grammar::new(Notation::Lr);
    let mut terminals = tokens::Terminals::declare(&file, &mut grammar, diagnostics)?;
    let rules = expand::rules(&file, &mut terminals, &mut grammar, diagnostics)?;
    types::infer(&rules, &mut grammar);
    effects::add_rules(&file, &rules, &mut grammar, diagnostics);
    framing::apply(&file, &rules, &mut terminals, &mut grammar, diagnostics)?;
    grammar.device.help = usage::commands(&file);
    super::distinguish_end_marker(&mut grammar);
    Ok(grammar)
}

/// The candidate that `name` is most likely a slip for.
fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let near = |candidate: &&str| candidate.len().abs_diff(name.len()) <= 2 && name.len() <= 64;
    let scored = candidates.into_iter().filter(near).map(|candidate| {
        (
            strsim::osa_distance(&lower, &candidate.to_lowercase()),
            candidate,
        )
    });
    scored
        .filter(|&(distance, _)| distance <= name.len().div_ceil(4).min(2))
        .min()
        .map(|(_, candidate)| candidate)
}
