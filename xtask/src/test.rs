//! `cargo xtask test`: every lint and every test.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use lr_setup::{CORTEX_M0, RISCV32, Tool, X86_64, cargo, cross_cargo, root};

/// Which checks to run.
#[derive(clap::Args)]
pub struct Args {
    /// Run only these steps
    steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Step {
    /// rustfmt on every crate
    Format,
    /// clippy on every crate, for each target that it runs on
    Clippy,
    /// The tests, on the host and under qemu
    Tests,
    /// rustdoc
    Docs,
}

const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];

/// Runs every step even after one fails, so that one run shows all that is wrong.
pub fn run(args: Args) -> Result<()> {
    let steps = match args.steps.as_slice() {
        [] => Step::value_variants(),
        chosen => chosen,
    };
    let mut failed = Vec::new();
    for step in steps {
        let start = Instant::now();
        eprintln!("==> {step:?}");
        for mut command in step.commands()? {
            if let Err(error) = lr_setup::run(&mut command) {
                failed.push(format!("{error:#}"));
            }
        }
        eprintln!("==> {step:?} took {} s", start.elapsed().as_secs());
    }
    ensure!(failed.is_empty(), "{}", failed.join("\n       "));
    Ok(())
}

impl Step {
    fn commands(self) -> Result<Vec<Command>> {
        match self {
            Step::Format => format(),
            Step::Clippy => clippy(),
            Step::Tests => {
                lr_setup::require(Tool::ALL)?;
                Ok(vec![with(cargo(), "test --workspace --no-fail-fast")])
            }
            Step::Docs => {
                let mut doc = with(cargo(), "doc --workspace --all-features --no-deps");
                doc.env("RUSTDOCFLAGS", "-D warnings");
                Ok(vec![doc])
            }
        }
    }
}

fn with(mut command: Command, args: &str) -> Command {
    command.args(args.split(' '));
    command
}

fn format() -> Result<Vec<Command>> {
    let check = |dir| {
        let mut fmt = with(cargo(), "fmt --all --check");
        fmt.current_dir(dir);
        fmt
    };
    Ok(vec![check(PathBuf::from(root()))])
}

fn clippy() -> Result<Vec<Command>> {
    let mut all = vec![with(
        cargo(),
        "clippy --workspace --all-targets --all-features",
    )];
    for target in [CORTEX_M0, RISCV32, X86_64] {
        let args = "clippy --package lr-core-nostd --all-features";
        all.push(with(cross_cargo(target)?, args));
    }
    for clippy in &mut all {
        clippy.args(DENY_WARNINGS);
    }
    Ok(all)
}
