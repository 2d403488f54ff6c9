//! `cargo xtask bench`: measures, and keeps the budgets and the manual's figures.
//!
//! `board` links and runs one contestant, `firmware` builds them, and `compiler` drives the
//! `lr-compile` binary. Each of the `parts` measures one subject and returns the tables that
//! `page` writes into the manual.

mod board;
mod budgets;
mod chart;
mod compiler;
mod contest;
mod firmware;
mod page;
mod parts;
mod table;
mod workload;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use compiler::Compiler;
use contest::Contest;
use firmware::{Firmware, Scope};
use table::Table;

const DATA: &str = "LR_DATA";
const CORPUS: &str = "LR_YACC_CORPUS";

/// What to measure: with no subcommand, everything.
#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Args {
    #[command(subcommand)]
    only: Option<Only>,
    /// Also rewrite bench/budgets.tsv, and the figures and the chart of docs/benchmarks.md
    #[arg(long)]
    record: bool,
}

#[derive(clap::Subcommand)]
enum Only {
    /// The console language on a Cortex-M0, beside bison, lemon and recursive descent
    Device {
        /// Console commands to parse, in place of the built-in workload
        #[arg(long, value_name = "FILE")]
        script: Option<PathBuf>,
        /// Print a line of JSON for each contestant
        #[arg(long)]
        json: bool,
    },
    /// Fail if flash, RAM, table bytes or instructions exceed bench/budgets.tsv
    Budgets,
}

pub fn run(args: Args) -> Result<()> {
    match args.only {
        Some(Only::Device { script, json }) => device(script.as_deref(), json),
        Some(Only::Budgets) => {
            let firmware = Firmware::build(Scope::Console)?;
            let contest = Contest::run(&firmware, &workload::console(workload::BYTES))?;
            contest.agree()?;
            budgets::enforce(&contest, &Compiler::build()?, folder(CORPUS).as_deref())
        }
        None => everything(args.record),
    }
}

fn device(script: Option<&Path>, json: bool) -> Result<()> {
    let script = match script {
        Some(path) => fs::read(path).with_context(|| format!("cannot read {}", path.display()))?,
        None => workload::console(workload::BYTES),
    };
    ensure!(!script.is_empty(), "the script is empty");
    board::fits(&script)?;
    let contest = Contest::run(&Firmware::build(Scope::Console)?, &script)?;
    match json {
        true => print(&contest.json())?,
        false => print(&contest.table().to_string())?,
    }
    contest.agree()
}

fn everything(record: bool) -> Result<()> {
    let (data, corpus) = (folder(DATA), folder(CORPUS));
    ensure!(
        !record || (data.is_some() && corpus.is_some()),
        "--record needs {DATA} and {CORPUS}, since the page holds the figures of one whole run"
    );
    let mut tables = Vec::new();
    let mut show = |new: Vec<Table>| {
        let text: String = new.iter().map(|table| format!("{table}\n")).collect();
        tables.extend(new);
        print(&text)
    };
    let script = workload::console(workload::BYTES);
    let firmware = Firmware::build(Scope::Everything)?;
    let contest = Contest::run(&firmware, &script)?;
    show(vec![parts::tools()?, contest.table()])?;
    contest.agree()?;
    show(parts::console::measure(&firmware, &contest, &script)?)?;
    let compiler = Compiler::build()?;
    if let Some(data) = &data {
        show(parts::real::measure(&firmware, data)?)?;
    }
    show(parts::engines::measure(&firmware, &compiler)?)?;
    show(parts::footprint::measure(&firmware, &compiler)?)?;
    show(parts::growth::measure(&firmware, &compiler)?)?;
    show(parts::host::measure(contest.digest())?)?;
    if let Some(corpus) = &corpus {
        show(parts::bison::measure(&compiler, corpus)?)?;
    }
    if record {
        page::record(&tables, &chart::draw(&contest))?;
        budgets::record(&contest, &compiler, corpus.as_deref())?;
    }
    Ok(())
}

/// The folder of real inputs that `variable` names.
fn folder(variable: &str) -> Option<PathBuf> {
    let folder = env::var_os(variable).map(PathBuf::from);
    if folder.is_none() {
        eprintln!("skipped: what needs {variable}, which is not set");
    }
    folder
}

/// The files of a folder, in order.
fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = || fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect();
    let files: io::Result<Vec<_>> = list();
    let mut files = files.with_context(|| format!("cannot read {}", folder.display()))?;
    files.sort();
    Ok(files)
}

/// Writes a file whole, or leaves the old one.
fn replace(path: &Path, text: &str) -> Result<()> {
    let new = path.with_extension("new");
    let written = fs::write(&new, text).and_then(|()| fs::rename(&new, path));
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}
