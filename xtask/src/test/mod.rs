//! `cargo xtask test`: every lint and every test.
//!
//! `steps` lists the commands, and this file runs them. Much of a build keeps one core busy, so the
//! commands form two lanes that run side by side, while downloads go on behind both.

mod steps;

use std::io::{self, Read, Write};
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use lr_setup::Tool;

use steps::{Lane, Plan, Step};

/// Which checks to run.
#[derive(clap::Args)]
pub struct Args {
    /// Run only these steps
    steps: Vec<Step>,
    /// Fetch the real yacc grammars, and test with them in place of LR_YACC_CORPUS
    #[arg(long)]
    corpus: bool,
}

/// Runs every command even after one fails, so that one run shows all that is wrong.
pub fn run(args: Args) -> Result<()> {
    let steps = match args.steps.as_slice() {
        [] => Step::value_variants(),
        chosen => chosen,
    };
    let plan = &Plan::new(args.corpus)?;
    let failures = thread::scope(|scope| {
        // The step that needs one of these asks for it again, and reports any failure.
        if steps.contains(&Step::Tests) {
            scope.spawn(|| lr_setup::require(Tool::ALL).is_ok());
            scope.spawn(|| args.corpus && lr_setup::yacc_corpus().is_ok());
        }

        let (held, outputs) = mpsc::channel();
        let cross = scope.spawn(move || {
            run_lane(plan, steps, Lane::Cross, |mut command| {
                let (output, outcome) = capture(&mut command)?;
                held.send(output)?;
                outcome
            })
        });
        let mut failures = run_lane(plan, steps, Lane::Host, |mut command| {
            lr_setup::run(&mut command)
        });
        for output in outputs {
            let _ = io::stderr().write_all(&output);
        }
        failures.extend(cross.join().expect("a lane does not panic"));
        failures
    });
    ensure!(failures.is_empty(), "{}", failures.join("\n       "));
    Ok(())
}

/// Returns what failed.
fn run_lane(
    plan: &Plan,
    steps: &[Step],
    lane: Lane,
    run: impl Fn(Command) -> Result<()>,
) -> Vec<String> {
    let mut errors = Vec::new();
    for &step in steps {
        let start = Instant::now();
        match plan.commands(step, lane) {
            Ok(commands) if commands.is_empty() => continue,
            Ok(commands) => errors.extend(commands.into_iter().filter_map(|it| run(it).err())),
            Err(error) => errors.push(error),
        }
        let seconds = start.elapsed().as_secs();
        eprintln!("==> {step:?} ({lane:?}) took {seconds} s");
    }
    errors.iter().map(|error| format!("{error:#}")).collect()
}

/// Runs a command, and keeps what it prints apart from what the other lane does.
fn capture(command: &mut Command) -> Result<(Vec<u8>, Result<()>)> {
    let log = tempfile::NamedTempFile::new()?;
    command.stdout(log.as_file().try_clone()?);
    command.stderr(log.as_file().try_clone()?);
    let outcome = lr_setup::run(command);
    let mut output = Vec::new();
    log.reopen()?.read_to_end(&mut output)?;
    Ok((output, outcome))
}
