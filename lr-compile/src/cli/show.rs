//! `lr-compile show`

use std::path::PathBuf;

use super::flags::MethodFlag;
use super::input::GrammarFile;
use super::{Failure, output};
use crate::automaton::{self, Table};
use crate::explain::{dot, items, precedence, sets, table};
use crate::grammar::{Grammar, Method};

#[derive(clap::Args)]
pub struct Args {
    /// What to print
    what: Subject,
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    #[command(flatten)]
    method: MethodFlag,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Subject {
    /// FIRST and FOLLOW of each nonterminal
    Sets,
    /// Each state's items and look-aheads, and the canonical states that it merges
    Items,
    /// ACTION and GOTO
    Table,
    /// The operator-precedence relations, and the functions f and g
    Precedence,
    /// The automaton, or the graph of the precedence relations, for Graphviz
    Dot,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let file = GrammarFile::load(&args.grammar)?;
    let (grammar, method) = (&file.grammar, args.method.options().method(&file.grammar));
    let build = || file.diagnose(|diagnostics| automaton::build(grammar, method, diagnostics));
    match (args.what, method) {
        (Subject::Sets, _) if args.json => output::print_json(&sets::json(grammar)),
        (Subject::Sets, _) => output::print(sets::text(grammar)),
        (Subject::Precedence, _) | (Subject::Table, Method::Precedence) => match args.json {
            true => output::print_json(
                &file.diagnose(|diagnostics| precedence::json(grammar, diagnostics))?,
            ),
            false => {
                output::print(file.diagnose(|diagnostics| precedence::text(grammar, diagnostics))?)
            }
        },
        (Subject::Items, Method::Precedence) => Err(Failure::Usage(
            "the precedence method has no items: use `show precedence`, or add `--method lalr`"
                .into(),
        )),
        (Subject::Items, _) => show_items(grammar, &build()?, args.json),
        (Subject::Table, _) if args.json => output::print_json(&table::json(grammar, &build()?)),
        (Subject::Table, _) => output::print(table::text(grammar, &build()?)),
        (Subject::Dot, _) => {
            let text = match method {
                Method::Precedence => {
                    file.diagnose(|diagnostics| precedence::dot(grammar, diagnostics))?
                }
                _ => dot::automaton(grammar, &build()?),
            };
            match args.json {
                true => output::print_json(&serde_json::json!({"dot": text})),
                false => output::print(text),
            }
        }
    }
}

fn show_items(grammar: &Grammar, table: &Table, json: bool) -> Result<(), Failure> {
    let merges = matches!(table.method(), Method::Lalr | Method::Ielr);
    let merged = merges.then(|| items::merged(grammar, table)).flatten();
    if merges && merged.is_none() {
        output::eprint(
            "note: the canonical automaton is too large to say which of its states are merged\n",
        );
    }
    output::with_stdout(|out| match json {
        true => Ok(items::write_json(out, grammar, table, merged.as_ref())?),
        false => Ok(items::write_text(out, grammar, table, merged.as_ref())?),
    })
}
