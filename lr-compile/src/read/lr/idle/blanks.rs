//! What a grammar says of blanks, where it has none to say it of.

use super::warning;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Joint};
use crate::read::lr::expand::PlainRules;
use crate::read::lr::syntax::File;

pub fn warn(file: &File, plain: &PlainRules<'_>, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let first = |joint| {
        let mut rules = plain.rules.iter();
        rules
            .find(|rule| rule.body.iter().any(|part| part.joint == joint))
            .map(|rule| rule.span)
    };
    if file.skips.is_empty() || !grammar.has_lexer() {
        for (what, span) in [("%spaced", file.spaced), ("~", first(Joint::Glued))] {
            let message = format!("`{what}` has no effect, since the grammar skips no blanks");
            if let Some(span) = span {
                diagnostics.push(warning(
                    span,
                    message,
                    r"remove it, or add a line such as `%skip /[ \t]+/`",
                ));
            }
        }
    }
    if let Some(span) = first(Joint::Loose).filter(|_| file.spaced.is_none()) {
        let message = "`~?` has no effect, since no token needs a blank before it";
        diagnostics.push(warning(span, message, "remove it, or add `%spaced`"));
    }
}
