//! `lr-compile generate`

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::language::Language;
use super::{Failure, output};
use crate::compile::Options;
use crate::generate::{Settings, generate};
use crate::run::hex;

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, or a blob that `build` wrote
    #[arg(value_name = "GRAMMAR|BLOB")]
    language: PathBuf,
    /// How many records to write [default: as many as it takes to reach everything]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same records
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write near misses, each of which the grammar rejects
    #[arg(long)]
    wrong: bool,
    /// Write each record as a line of hex, for `parse --bursts`
    #[arg(long)]
    bursts: bool,
}

pub fn run(args: Args) -> Result<(), Failure> {
    // The optimiser makes one of rules that do the same, and each of those is to be reached.
    let options = Options {
        unoptimised: true,
        ..Options::default()
    };
    let language = Language::load_with(&args.language, options)?;
    let name = args.language.display();
    let tables = language.open()?;
    let settings = Settings {
        count: args.count,
        seed: args.seed,
        wrong: args.wrong,
        apart: args.bursts,
    };
    let summary = output::with_stdout(|out| {
        let mut outcome = Ok(());
        let summary = generate(&tables, settings, |record| {
            outcome = match args.bursts {
                true => writeln!(out, "{}", hex(record)),
                false => out.write_all(record),
            };
            (outcome.as_ref()).map_or(ControlFlow::Break(()), |()| ControlFlow::Continue(()))
        });
        outcome?;
        Ok(summary)
    })?;
    let warn = |message: String| output::eprint(&format!("warning: {name}: {message}\n"));
    if summary.is_partial {
        warn("it is too large to explore in full, so some rules may not be reached".into());
    }
    if !summary.unreached.is_empty() {
        let actions = summary.unreached.join("`, `");
        warn(format!("no valid input was found that calls `{actions}`"));
    }
    let is_short = args.count.is_some_and(|count| summary.written < count);
    if summary.written == 0 && args.count != Some(0) {
        let wanted = if args.wrong { "rejects" } else { "accepts" };
        return Err(Failure::Rejected(format!(
            "{name}: no record was found that it {wanted}"
        )));
    } else if summary.is_single && args.count != Some(1) {
        warn("only a silence or the end of the input ends such a record, so one was written; `--bursts` writes more, a line for each".into());
    } else if is_short {
        warn(format!("only {} records were found", summary.written));
    }
    Ok(())
}
