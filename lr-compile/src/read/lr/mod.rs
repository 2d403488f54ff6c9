//! The `.lr` notation.

use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source};
use crate::grammar::Grammar;

pub fn read(_: &Source, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    Err(diagnostics.fail(Diagnostic::error("this build does not read `.lr` files")))
}
