//! The commands of each step.
//!
//! Nearly every crate builds `lr-compile` for its build script, and Cargo builds that again for
//! each profile and each set of features. So commands for the host all select [`EVERYTHING`], and
//! those for a board all take the `firmware` profile.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::Result;
use lr_setup::{
    CORTEX_M0, CORTEX_M4, RISCV32, Tool, X86_64, cargo, cross_cargo, cross_dir, firmware_cargo,
    root, target_dir,
};

const EVERYTHING: &str = "--workspace --all-features";

/// The crates of the other two workspaces that run on the Cortex-M0.
const FOR_A_BOARD: [&str; 4] = [
    "bench/device",
    "bench/jobs",
    "firmware-example/embassy",
    "tests/no-panic",
];
/// No emulator has its chip, so clippy's compilation is its test.
const ON_A_REAL_HAL: &str = "firmware-example/nrf52840";

const OTHER_SYSTEMS: [&str; 2] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"];

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Step {
    /// rustfmt on every crate, and ruff
    Format,
    /// clippy on every crate, for each target that it runs on, and ruff
    Clippy,
    /// The tests, on the host and under qemu
    Tests,
    /// The proof that the runtime has no panic path
    NoPanic,
    /// That the compiler and the runtime compile for Windows and macOS
    Systems,
    /// The runtime on an emulated AVR, where usize has 16 bits
    Avr,
    /// rustdoc
    Docs,
    /// Flash, RAM, table bytes and instruction counts, against bench/budgets.tsv
    Budgets,
}

/// Cargo locks its output folder while it builds, so each lane mostly keeps to one of its own.
#[derive(Clone, Copy, Debug)]
pub enum Lane {
    Host,
    Cross,
}

pub struct Plan {
    /// Found early, since a build may replace the file.
    xtask: PathBuf,
    fetch_corpus: bool,
}

impl Plan {
    pub fn new(fetch_corpus: bool) -> Result<Self> {
        let xtask = env::current_exe()?;
        Ok(Self {
            xtask,
            fetch_corpus,
        })
    }

    /// Sets up what the commands need, too.
    pub fn commands(&self, step: Step, lane: Lane) -> Result<Vec<Command>> {
        let xtask = |args| with(Command::new(&self.xtask), args);
        let build = || with(cargo(), &format!("build {EVERYTHING} --all-targets"));
        Ok(match (step, lane) {
            (Step::Format, Lane::Host) => format()?,
            (Step::Clippy, Lane::Host) => clippy_for_the_host()?,
            (Step::Clippy, Lane::Cross) => clippy_for_boards()?,
            (Step::Tests, Lane::Host) => {
                lr_setup::require(Tool::ALL)?;
                let test = |which: &str| {
                    let args = format!("test {EVERYTHING} --no-fail-fast --{which}");
                    self.with_inputs(with(cargo(), &args))
                };
                let left_out = self.tests_without_data()?;
                if left_out.is_empty() {
                    return Ok(vec![build(), test(" --include-ignored")?]);
                }
                // The first run counts them as ignored, and the second takes those that have their data.
                let mut with_data = test(" --ignored")?;
                with_data.args(left_out.iter().flat_map(|name| ["--skip", name]));
                vec![build(), test("")?, with_data]
            }
            (Step::Tests, Lane::Cross) => firmware()?,
            (Step::NoPanic, Lane::Cross) => vec![xtask("no-panic")],
            (Step::Systems, Lane::Cross) => other_systems()?,
            // By now the other lane is running tests, and has let go of its folder.
            (Step::Docs, Lane::Cross) => {
                // Asking for examples brings in the features that the tests turn on.
                let args = format!("doc {EVERYTHING} --no-deps --lib --examples");
                let mut doc = with(cargo(), &args);
                doc.env("RUSTDOCFLAGS", "-D warnings");
                vec![doc]
            }
            (Step::Avr, Lane::Cross) => vec![build(), self.with_inputs(xtask("avr"))?],
            (Step::Budgets, Lane::Cross) => {
                vec![build(), self.with_inputs(xtask("bench budgets"))?]
            }
            _ => Vec::new(),
        })
    }

    /// A test that needs data from outside is marked as ignored. These are parts of the names of
    /// those whose data is not here.
    fn tests_without_data(&self) -> Result<Vec<&'static str>> {
        let is_set = |variable| env::var_os(variable).is_some();
        let has_corpus = self.fetch_corpus || is_set("LR_YACC_CORPUS");
        let needs = [
            (
                "LR_DATA",
                is_set("LR_DATA"),
                &["real_logs", "real_programs", "real_gcode", "real_ubx"][..],
            ),
            (
                "LR_YACC_CORPUS",
                has_corpus,
                &["real_grammars", "real_yacc"],
            ),
            (
                "the first release's commit",
                lr_setup::has_first_release()?,
                &["the_released_firmware"],
            ),
        ];
        let mut left_out = Vec::new();
        for (what, _, names) in needs.into_iter().filter(|&(_, is_here, _)| !is_here) {
            eprintln!("ignored: the tests that need {what}");
            left_out.extend(names);
        }
        Ok(left_out)
    }

    /// Names the corpus and what is built, which would otherwise be built with other features.
    fn with_inputs(&self, mut command: Command) -> Result<Command> {
        command.env("LR_COMPILE", target_dir().join("debug/lr-compile"));
        command.env("LR_CORE_LIBRARY", target_dir().join("debug/liblr_core.a"));
        if self.fetch_corpus {
            command.env("LR_YACC_CORPUS", lr_setup::yacc_corpus()?);
        }
        Ok(command)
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
    for workspace in ["bench", "cross"] {
        let args = format!("fmt --all --check --manifest-path {workspace}/Cargo.toml");
        all.push(with(cargo(), &args));
    }
    // rustfmt follows only the host's choice of board.
    let mut boards = with(Command::new("rustfmt"), "--check --edition 2024");
    for entry in fs::read_dir(root().join("firmware-example/src/board"))? {
        let path = entry?.path();
        if path.extension().is_some_and(|it| it == "rs") {
            boards.arg(path);
        }
    }
    all.push(boards);
    Ok(all)
}

fn clippy(cargo: Command, args: &str) -> Command {
    with(cargo, &format!("clippy {args} -- -D warnings"))
}

/// Build scripts take both libraries without their features, so that form is linted as well.
fn clippy_for_the_host() -> Result<Vec<Command>> {
    let all = clippy(cargo(), &format!("{EVERYTHING} --all-targets"));
    let mut benchmark = clippy(cargo(), "--manifest-path bench/host/Cargo.toml");
    benchmark.env("CARGO_TARGET_DIR", target_dir());
    Ok(vec![all, benchmark, ruff("check")?])
}

fn clippy_for_boards() -> Result<Vec<Command>> {
    let mut all = Vec::new();
    for target in [CORTEX_M0, RISCV32, X86_64] {
        let clippy = firmware_cargo("clippy", "firmware-example", target)?;
        let args = "--no-deps -p lr-core-nostd -p lr-core-c -- -D warnings";
        all.push(with(clippy, args));
    }
    for folder in FOR_A_BOARD {
        let manifest = format!("--manifest-path {folder}/Cargo.toml");
        let args = format!("{manifest} --profile firmware --all-features --bins --examples");
        all.push(clippy(cross_cargo(CORTEX_M0)?, &args));
    }
    let args = format!("--manifest-path {ON_A_REAL_HAL}/Cargo.toml --profile firmware");
    all.push(clippy(cross_cargo(CORTEX_M4)?, &args));
    Ok(all)
}

/// Checks the default members. Nothing but rustup has these targets, so one that it cannot download
/// is passed over.
fn other_systems() -> Result<Vec<Command>> {
    let mut targets = Vec::new();
    for target in OTHER_SYSTEMS {
        match lr_setup::has_target(target)? {
            true => targets.push(format!("--target={target}")),
            false => eprintln!("warning: {target} is NOT checked, as rustup could not add it"),
        }
    }
    let mut check = with(cargo(), "check --quiet");
    check.args(&targets).env("CARGO_TARGET_DIR", cross_dir());
    Ok(Vec::from_iter((!targets.is_empty()).then_some(check)))
}

/// What the tests under qemu will ask for. Only the micro:bit runs every program.
fn firmware() -> Result<Vec<Command>> {
    let mut all = vec![firmware_cargo("build", "firmware-example", CORTEX_M0)?];
    for target in [RISCV32, X86_64] {
        let build = firmware_cargo("build", "firmware-example", target)?;
        all.push(with(build, "--bin console --bin probe"));
    }
    all.push(lr_setup::embassy_example()?.0);
    Ok(all)
}
