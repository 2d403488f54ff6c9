//! `lr-compile convert`

use std::path::PathBuf;

use super::input::GrammarFile;
use super::{Failure, output};
use crate::compile::Options;
use crate::convert::{self, operator};
use crate::diagnostic::Diagnostics;
use crate::explain::words;
use crate::grammar::{Grammar, Notation};
use crate::{automaton, precedence};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    /// The notation to print; with --operator it defaults to the grammar's own
    #[arg(long, value_name = "NOTATION", required_unless_present = "operator")]
    to: Option<Target>,
    /// Rewrite the grammar into an operator grammar with the same language
    #[arg(long)]
    operator: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Lr,
    Yacc,
    Bnf,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let file = GrammarFile::load(&args.grammar)?;
    let target = args
        .to
        .map_or(file.grammar.notation, |target| match target {
            Target::Lr => Notation::Lr,
            Target::Yacc => Notation::Yacc,
            Target::Bnf => Notation::Bnf,
        });
    let rewrites = args.operator && precedence::offences(&file.grammar).next().is_some();
    if let Some(newer) = crate::pack::newer_than_format_1(&file.grammar).filter(|_| rewrites) {
        return Err(Failure::Rejected(format!(
            "`--operator` cannot rewrite a grammar that uses: {newer}; give it the expressions alone"
        )));
    }
    let grammar = match rewrites {
        true => file.diagnose(|diagnostics| operator::rewrite(&file.grammar, diagnostics))?,
        // Only its own text has all that a `.lr` file says.
        false if (file.grammar.notation, target) == (Notation::Lr, Notation::Lr) => {
            return output::print(file.source.text);
        }
        false => file.grammar,
    };
    let converted = convert::convert(&file.source, &grammar, target);
    for loss in converted
        .losses
        .into_iter()
        .chain(tolerated_conflicts(&grammar, target))
    {
        output::eprint(&format!("note: {loss}\n"));
    }
    output::print(converted.text)
}

/// A note on the conflicts that yacc settles by default and the target refuses.
fn tolerated_conflicts(grammar: &Grammar, target: Notation) -> Option<String> {
    if grammar.notation != Notation::Yacc || target == Notation::Yacc {
        return None;
    }
    let method = Options::default().method(grammar);
    let table = automaton::build(grammar, method, &mut Diagnostics::default()).ok()?;
    let conflicts = words::conflicts(table.counts());
    (!table.conflicts().is_empty()).then(|| {
        format!("only yacc settles conflicts by default, so `build` will refuse the {conflicts}")
    })
}
