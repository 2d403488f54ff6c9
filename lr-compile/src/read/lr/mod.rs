//! The `.lr` notation.
//!
//! ```text
//! text -> include -> scan -> parse, directives, spelling -> syntax -> tokens (terminals and patterns)
//!      -> expand (plain rules) -> types -> labels, effects, actions -> framing, completion
//!      -> idle (warnings) -> Grammar
//! ```

mod actions;
mod completion;
mod cursor;
mod directives;
mod effects;
mod expand;
mod framing;
mod idle;
pub mod include;
mod labels;
mod mistake;
mod optional;
mod parse;
mod pattern;
mod scan;
mod spelling;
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
    effects::add_rules(&source.text, &file, &rules, &mut grammar, diagnostics);
    framing::apply(&file, &rules, &mut terminals, &mut grammar, diagnostics)?;
    idle::warn(&file, &rules, &terminals, &grammar, diagnostics);
    grammar.device.help = usage::commands(&file);
    super::distinguish_end_marker(&mut grammar);
    Ok(grammar)
}

/// The text of each directive in a valid file, with its `##` comment.
#[cfg(feature = "cli")]
pub fn directives(source: &Source) -> impl Iterator<Item = &str> {
    let file = parse::file(&source.text, &mut Diagnostics::default()).unwrap_or_default();
    let spans = file.directives.into_iter();
    spans.map(|span| &source.text[span.start..span.end])
}
