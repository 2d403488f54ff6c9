//! The stages of the LR engine.

use super::{Compiled, Options, Stages};
use crate::automaton::Table;
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::{Grammar, Layout, Method};
use crate::lexer::Patterns;
use crate::machine::{self, Machine};
use crate::pack;

pub fn compile(
    grammar: &Grammar,
    table: &Table,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Result<Compiled, Reported> {
    let (machine, stages) = prepare(grammar, table, options, diagnostics)?;
    let (programs, modes) = (&stages.programs, &stages.lexer.modes);
    let compact = || pack::compact::pack(grammar, &machine, programs, modes);
    let parser = match options.layout(grammar) {
        Layout::Fast => pack::fast::pack(grammar, &machine, programs, modes).or_else(compact),
        Layout::Compact => compact(),
        Layout::Dense => pack::dense::pack(grammar, &machine, programs, modes),
    };
    stages.finish(&machine, parser, diagnostics)
}

/// The machine that either engine packs, and the parts of the blob that do not depend on which.
pub(super) fn prepare<'a>(
    grammar: &'a Grammar,
    table: &Table,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Result<(Machine, Stages<'a>), Reported> {
    let mut machine = Machine::new(grammar, table, !options.unoptimised);
    machine::check_rules_that_cannot_wait(grammar, &machine, diagnostics)?;
    let mut patterns = grammar
        .has_lexer()
        .then(|| Patterns::new(grammar, diagnostics))
        .transpose()?;
    if let Some(patterns) = &mut patterns {
        machine::assign_modes(grammar, &mut machine, patterns, diagnostics)?;
    }
    let stages = Stages::new(grammar, &machine, patterns, options, diagnostics)?;
    if !options.unoptimised {
        // The precedence engine finds f in the state after a terminal, which a bypass would skip.
        let bypass = options.method(grammar) != Method::Precedence;
        machine::optimise(grammar, &stages.programs, &mut machine, bypass);
    }
    Ok((machine, stages))
}
