//! The command line: one file a command, each with its `Args` and its `run`.

mod build;
mod check;
mod classify;
mod completions;
mod convert;
mod diff;
mod failure;
mod firmware;
mod flags;
mod flash;
mod generate;
mod input;
mod inspect;
mod language;
mod library;
mod output;
mod parse;
mod prompt;
mod report;
mod session;
mod show;
mod signing;
mod tracer;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

/// Compiles a grammar into parser tables for small devices, and explains them.
#[derive(Parser)]
#[command(name = "lr-compile", version, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "\
Exit status:
  0  success
  1  the grammar, the blob or a record of the input was rejected
  2  a wrong call, or a file that cannot be read or written";

#[derive(Subcommand)]
enum Command {
    /// Compile a grammar into a blob, source code or a flash image
    Build(build::Args),
    /// Build a library and its headers for C firmware
    Library(library::Args),
    /// Check a grammar, and print its states, conflicts, sizes and bounds
    Check(check::Args),
    /// Say which classes a grammar is in, and why not the others
    Classify(classify::Args),
    /// Print a grammar's sets, items, table, precedence functions or automaton
    Show(show::Args),
    /// Write one HTML page that explains a grammar
    Report(report::Args),
    /// Print a grammar in another notation
    Convert(convert::Args),
    /// Parse input as a device would
    Parse(parse::Args),
    /// Write input that reaches every rule of a grammar, or near misses
    Generate(generate::Args),
    /// Say what a grammar, a blob or a slot image holds and needs
    Inspect(inspect::Args),
    /// Find input that an old grammar accepts and a new one refuses or reads otherwise
    Diff(diff::Args),
    /// Send a grammar to a running device
    Flash(flash::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Build(args) => build::run(args),
        Command::Library(args) => library::run(args),
        Command::Check(args) => check::run(args),
        Command::Classify(args) => classify::run(args),
        Command::Show(args) => show::run(args),
        Command::Report(args) => report::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Parse(args) => parse::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Flash(args) => flash::run(args),
        Command::Completions(args) => completions::run(args),
    };
    outcome.map_or_else(Failure::exit, |()| ExitCode::SUCCESS)
}
