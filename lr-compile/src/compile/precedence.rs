//! The stages of the operator-precedence engine.

use super::{Compiled, Options};
use crate::automaton::Table;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::Grammar;

pub fn compile(
    _: &Grammar,
    _: &Table,
    _: Options,
    diagnostics: &mut Diagnostics,
) -> Result<Compiled, Reported> {
    Err(diagnostics.fail(Diagnostic::error("this build packs no precedence tables")))
}
