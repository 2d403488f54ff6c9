//! `cargo xtask test`: every lint and every test.

use std::fs;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use lr_setup::{CORTEX_M0, RISCV32, Tool, X86_64, cargo, cross_cargo, root, target_dir};

/// Which checks to run.
#[derive(clap::Args)]
pub struct Args {
    /// Run only these steps
    steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Step {
    /// rustfmt on every crate, and ruff
    Format,
    /// clippy on every crate, for each target that it runs on, and ruff
    Clippy,
    /// The tests, on the host and under qemu
    Tests,
    /// rustdoc
    Docs,
}

/// The crates outside the root workspace, each with its target unless that is the host.
const OTHER_WORKSPACES: &[(&str, Option<&str>)] = &[("bench/device", Some(CORTEX_M0))];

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
            Step::Tests => tests(),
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

fn ruff(args: &str) -> Result<Command> {
    let mut ruff = Command::new(lr_setup::python_tools()?.join("ruff"));
    ruff.current_dir(root().join("tests"));
    ruff.env("RUFF_NO_CACHE", "true");
    Ok(with(ruff, args))
}

fn format() -> Result<Vec<Command>> {
    let mut all = vec![with(cargo(), "fmt --all --check"), ruff("format --check")?];
    for (folder, _) in OTHER_WORKSPACES {
        let args = format!("fmt --check --manifest-path {folder}/Cargo.toml");
        all.push(with(cargo(), &args));
    }
    // rustfmt follows only the host's choice of board.
    let mut boards = with(Command::new("rustfmt"), "--check --edition 2024");
    for entry in fs::read_dir(root().join("firmware-example/src/board"))? {
        let path = entry?.path();
        boards.args(
            path.extension()
                .is_some_and(|it| it == "rs")
                .then_some(&path),
        );
    }
    all.push(boards);
    Ok(all)
}

fn clippy() -> Result<Vec<Command>> {
    let host = "clippy --workspace --all-targets --all-features";
    // What a build script gets, with none of the optional parts.
    let bare = "clippy --package lr-compile --package lr-core-nostd --no-default-features";
    let mut all = vec![with(cargo(), host), with(cargo(), bare)];
    for target in [CORTEX_M0, RISCV32, X86_64] {
        let args = "clippy -p lr-core-nostd -p firmware-example --profile firmware";
        all.push(with(cross_cargo(target)?, args));
    }
    let c_library = "clippy -p lr-core-c --profile firmware";
    all.push(with(cross_cargo(CORTEX_M0)?, c_library));
    for (folder, target) in OTHER_WORKSPACES {
        let cargo = target.map_or_else(|| Ok(cargo()), cross_cargo)?;
        let args = format!("clippy --bins --examples --manifest-path {folder}/Cargo.toml");
        all.push(with(cargo, &args));
    }
    for clippy in &mut all {
        clippy.args(["--", "-D", "warnings"]);
    }
    all.push(ruff("check")?);
    Ok(all)
}

fn tests() -> Result<Vec<Command>> {
    lr_setup::require(Tool::ALL)?;
    let mut test = with(cargo(), "test --workspace --no-fail-fast");
    // This run builds it, so the end-to-end tests need not build it again with other features.
    test.env("LR_COMPILE", target_dir().join("debug/lr-compile"));
    Ok(vec![test])
}
