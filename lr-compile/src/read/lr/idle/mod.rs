//! Warns of what a valid file says to no effect, since its author expects one.
//!
//! What only the table or the DFA can show is left to `explain::idle` and `lexer::idle`.

mod blanks;
mod comments;
mod directives;
mod tokens;
mod values;

pub use comments::documents_nothing;

use super::expand::PlainRules;
use super::syntax::File;
use super::tokens::Terminals;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::Grammar;

pub fn warn(
    file: &File,
    plain: &PlainRules<'_>,
    terminals: &Terminals,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) {
    tokens::warn(file, terminals, grammar, diagnostics);
    directives::warn(file, plain, terminals, grammar, diagnostics);
    blanks::warn(file, plain, grammar, diagnostics);
    values::unused_enums(file, grammar, diagnostics);
    values::warn(plain, grammar, diagnostics);
    comments::warn(file, diagnostics);
}

fn warning(span: Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(message).label(span, "").help(help)
}
