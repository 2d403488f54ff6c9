//! `cargo xtask bench`: measures, and keeps the budgets and the manual's figures.
//!
//! `jobs` runs any grammar on the device. `contest` runs the console beside generated C parsers,
//! which `firmware` builds and `board` links. `compiler` drives the `lr-compile` binary. Each of
//! the `parts` measures one subject and returns the tables that `page` writes into the manual.

mod arm;
mod board;
mod budgets;
mod chart;
mod compiler;
mod contest;
mod firmware;
mod jobs;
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
use jobs::{Bench, Job, Program};
use table::Table;

const DATA: &str = "LR_DATA";
const CORPUS: &str = "LR_YACC_CORPUS";

/// What to measure: with no subcommand, everything.
#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Args {
    #[command(subcommand)]
    only: Option<Only>,
    /// Also rewrite bench/budgets.tsv, and the figures in the manual and the README
    #[arg(long)]
    record: bool,
    /// Leave out what is timed on the host, and keep its figures as they are
    #[arg(long)]
    skip_host: bool,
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
    /// The shell on the README's first screen
    Readme,
    /// What trials and signatures add to firmware that takes updates
    Safeguards,
    /// The ready shell, beside the shell job and the same shell in embedded-cli
    Shells,
    /// The ready UBX grammar, on the logs in LR_DATA
    Ubx,
    /// The jobs from C, beside the same firmware in Rust
    C,
    /// Fail if flash, RAM, table bytes or instructions exceed bench/budgets.tsv
    Budgets,
}

pub fn run(args: Args) -> Result<()> {
    match args.only {
        Some(Only::Device { script, json }) => device(script.as_deref(), json),
        Some(Only::Readme) => readme(),
        Some(Only::Safeguards) => safeguards(),
        Some(Only::Shells) => shells(),
        Some(Only::Ubx) => ubx(),
        Some(Only::C) => from_c(),
        Some(Only::Budgets) => check_budgets(),
        None => everything(args.record, !args.skip_host),
    }
}

fn device(script: Option<&Path>, json: bool) -> Result<()> {
    let script = match script {
        Some(path) => fs::read(path).with_context(|| format!("cannot read {}", path.display()))?,
        None => workload::console(workload::BYTES),
    };
    ensure!(!script.is_empty(), "the script is empty");
    board::fits(&script)?;
    let contest = Contest::run(&Firmware::build(Scope::Budgeted)?, &script)?;
    match json {
        true => print(&contest.json())?,
        false => print(&contest.table().to_string())?,
    }
    contest.agree()
}

fn readme() -> Result<()> {
    let compiler = Compiler::build()?;
    print(&parts::readme::measure(&Bench::new(&compiler)?, &compiler)?.to_string())
}

fn safeguards() -> Result<()> {
    let compiler = Compiler::build()?;
    let table = parts::safeguards::measure(&Bench::new(&compiler)?, &Job::all(None)?)?;
    print(&table.to_string())
}

fn shells() -> Result<()> {
    let compiler = Compiler::build()?;
    print(&parts::shells::measure(&Bench::new(&compiler)?)?.to_string())
}

fn ubx() -> Result<()> {
    let data = env::var_os(DATA).with_context(|| format!("this needs {DATA}"))?;
    let compiler = Compiler::build()?;
    print(&parts::ubx::measure(&Bench::new(&compiler)?, data.as_ref())?.to_string())
}

fn from_c() -> Result<()> {
    let compiler = Compiler::build()?;
    let (bench, jobs) = (Bench::new(&compiler)?, Job::all(folder(DATA).as_deref())?);
    let in_rust = parts::c::in_rust(&bench, &jobs)?;
    print(&parts::c::measure(&bench, &jobs, &in_rust)?.to_string())
}

fn check_budgets() -> Result<()> {
    let contest = contest(Scope::Budgeted)?;
    let compiler = Compiler::build()?;
    let bench = Bench::new(&compiler)?;
    let jobs = Job::all(folder(DATA).as_deref())?;
    let rows = parts::jobs::measure(&bench, &jobs, Scope::Budgeted)?;
    let engines = parts::engines::measure(&bench, &compiler)?;
    let all = rows.iter().chain(engines.iter().map(|(row, _)| row));
    let corpus = folder(CORPUS);
    budgets::enforce(&budgets::measure(
        all,
        &contest,
        &compiler,
        corpus.as_deref(),
    )?)?;
    parts::jobs::speed_pays(&rows)
}

fn contest(scope: Scope) -> Result<Contest> {
    let script = workload::console(workload::BYTES);
    let contest = Contest::run(&Firmware::build(scope)?, &script)?;
    contest.agree()?;
    Ok(contest)
}

fn everything(record: bool, with_host: bool) -> Result<()> {
    let (data, corpus) = (folder(DATA), folder(CORPUS));
    ensure!(!record || data.is_some(), "--record needs {DATA}");
    ensure!(
        !(record && with_host) || corpus.is_some(),
        "--record needs {CORPUS}, or else --skip-host"
    );
    let mut tables = Vec::new();
    let mut show = |new: Vec<Table>| {
        let text: String = new.iter().map(|table| format!("{table}\n")).collect();
        tables.extend(new);
        print(&text)
    };
    let compiler = Compiler::build()?;
    let bench = Bench::new(&compiler)?;
    let jobs = Job::all(data.as_deref())?;
    let rows = parts::jobs::measure(&bench, &jobs, Scope::Everything)?;
    show(parts::jobs::tables(&rows))?;
    show(vec![parts::safeguards::measure(&bench, &jobs)?])?;
    show(vec![parts::shells::measure(&bench)?])?;
    if let Some(data) = &data {
        show(vec![parts::ubx::measure(&bench, data)?])?;
    }
    show(vec![parts::c::measure(&bench, &jobs, &rows)?])?;
    show(vec![parts::jobs::deep_nesting(&bench, &jobs[0])?])?;
    let engines = parts::engines::measure(&bench, &compiler)?;
    show(parts::engines::tables(&engines, &compiler)?)?;
    let contest = contest(Scope::Everything)?;
    show(vec![
        contest.table(),
        parts::growth::sizes(&compiler)?,
        parts::tools()?,
    ])?;
    if with_host {
        show(vec![parts::growth::compile_times(&compiler)?])?;
        show(parts::host::measure(contest.digest())?)?;
        if let Some(corpus) = &corpus {
            show(parts::bison::measure(&compiler, corpus)?)?;
        }
    }
    let shell = parts::readme::measure(&bench, &compiler)?;
    print(&shell.to_string())?;
    if record {
        let headlines = [shell, parts::jobs::beside_peers(&rows)];
        page::record(&tables, with_host, &headlines, &chart::draw(&contest))?;
        let all = rows.iter().chain(engines.iter().map(|(row, _)| row));
        let held = all.filter(|row| !matches!(row.program, Program::Load | Program::LoadFormat1));
        let measures = budgets::measure(held, &contest, &compiler, corpus.as_deref())?;
        budgets::record(&measures, corpus.is_some())?;
    }
    parts::jobs::speed_pays(&rows)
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
