//! The project's tasks. Each sets up what it needs.

mod avr;
mod bench;
mod demo;
mod no_panic;
mod test;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

/// The project's tasks. Each installs what it needs, and says so first.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Boot the example device under qemu, and flash a new grammar into it
    Demo(demo::Args),
    /// Run the lints and all tests
    Test(test::Args),
    /// Prove at link time that the runtime has no panic path
    NoPanic,
    /// Run the runtime on an emulated AVR, where usize has 16 bits
    Avr,
    /// Measure speed and size beside other parser generators
    Bench(bench::Args),
    /// Run cargo for a bare-metal target, with output in target/cross
    Cross {
        /// Cargo's arguments; the target is thumbv6m-none-eabi unless they have --target
        #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
        args: Vec<OsString>,
    },
    /// Fetch the real yacc grammars, and print their folder for LR_YACC_CORPUS
    Corpus,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Demo(args) => demo::run(args),
        Task::Test(args) => test::run(args),
        Task::NoPanic => no_panic::run(),
        Task::Avr => avr::run(),
        Task::Bench(args) => bench::run(args),
        Task::Cross { args } => cross(&args),
        Task::Corpus => lr_setup::yacc_corpus().map(|dir| println!("{}", dir.display())),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn cross(args: &[OsString]) -> anyhow::Result<()> {
    let words = args.iter().filter_map(|arg| arg.to_str());
    let mut words = words.flat_map(|word| word.splitn(2, '='));
    let target = words.find(|&word| word == "--target").and(words.next());
    let mut cargo = lr_setup::cross_cargo(target.unwrap_or(lr_setup::CORTEX_M0))?;
    lr_setup::run(cargo.current_dir(".").args(args))
}
