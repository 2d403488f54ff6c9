//! The stages of the operator-precedence engine.

use super::{Compiled, Options, lr};
use crate::automaton::Table;
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::Grammar;
use crate::{pack, precedence};

pub fn compile(
    grammar: &Grammar,
    table: &Table,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Result<Compiled, Reported> {
    let proven = precedence::prove(grammar, table, diagnostics)?;
    let (machine, stages) = lr::prepare(grammar, table, options, diagnostics)?;
    let (programs, modes) = (&stages.programs, &stages.lexer.modes);
    let parser = pack::precedence::pack(grammar, &proven, &machine, programs, modes);
    stages.finish(&machine, parser, diagnostics)
}
