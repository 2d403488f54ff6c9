//! The `.lr` notation.
//!
//! ```text
//! text -> include -> scan -> parse, calls, lengths, directives, checksums, spelling -> syntax
//!      -> tokens (terminals and patterns), enums -> expand (plain rules) -> types
//!      -> labels, effects, steps, actions -> bit_fields, regions -> framing, completion
//!      -> idle (warnings) -> joints -> Grammar
//! ```

mod actions;
mod bit_fields;
mod calls;
mod checksums;
mod completion;
mod cursor;
mod directives;
mod effects;
mod enums;
mod expand;
mod framing;
mod idle;
pub mod include;
mod joints;
mod labels;
mod lengths;
mod mistake;
mod optional;
mod parse;
mod pattern;
#[cfg(feature = "cli")]
pub mod reference;
mod regions;
mod scan;
mod spelling;
mod steps;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod types;
mod usage;

use crate::diagnostic::{Diagnostics, Reported, Source};
use crate::grammar::{Grammar, Notation};

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    let mut file = parse::file(&source.text, diagnostics)?;
    checksums::assign_tokens(&mut file, diagnostics);
    let mut grammar = Grammar::new(Notation::Lr);
    let mut terminals = tokens::Terminals::declare(&file, &mut grammar, diagnostics)?;
    enums::declare(&file, &mut grammar, diagnostics);
    let mut rules = expand::rules(&file, &mut terminals, &mut grammar, diagnostics)?;
    types::infer(&rules, &mut grammar);
    rules.drop_idle_marks(&grammar);
    effects::add_rules(&source.text, &file, &rules, &mut grammar, diagnostics);
    steps::check_options_do_not_nest(&grammar, diagnostics);
    bit_fields::apply(&rules, &mut grammar, diagnostics);
    regions::apply(&file, &rules, &mut grammar, diagnostics);
    framing::apply(&file, &rules, &mut terminals, &mut grammar, diagnostics)?;
    regions::check_rests(&grammar, diagnostics);
    idle::warn(&file, &rules, &terminals, &grammar, diagnostics);
    joints::apply(&file, &rules, &mut grammar, diagnostics);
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
