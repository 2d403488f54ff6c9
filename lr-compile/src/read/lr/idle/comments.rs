//! `##` comments that reach neither the generated trait nor the console's help.

use rustc_hash::FxHashSet;

use super::warning;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::read::lr::syntax::{Alternative, Atom, File, Outcome};

pub fn warn(file: &File, diagnostics: &mut Diagnostics) {
    let declared = file.actions.iter().flat_map(|action| &action.help);
    let mut used: FxHashSet<_> = declared.map(|help| help.span).collect();
    for definition in &file.definitions {
        gather(&definition.alternatives, true, &mut used);
    }
    for &span in file.comments.iter().filter(|span| !used.contains(span)) {
        diagnostics.push(documents_nothing(span));
    }
}

pub fn documents_nothing(span: Span) -> Diagnostic {
    warning(
        span,
        "this `##` comment documents nothing",
        "put it on a line of its own, before one alternative of a rule or an `%action`; a plain comment has one `#`",
    )
}

/// An alternative of a group is not in the console's help, so it needs an action to document.
fn gather(alternatives: &[Alternative], in_help: bool, used: &mut FxHashSet<Span>) {
    for alternative in alternatives {
        if in_help || matches!(alternative.result, Some((Outcome::Call(_), _))) {
            used.extend(alternative.help.as_ref().map(|help| help.span));
        }
        for element in &alternative.elements {
            if let Atom::Group { alternatives, .. } = &element.atom {
                gather(alternatives, false, used);
            }
        }
    }
}
