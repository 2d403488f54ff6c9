//! Drives the release build of `lr-compile`, and measures what a process costs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use lr_setup::{Tool, cargo, root, run, target_dir};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use serde_json::Value;
use tempfile::TempDir;

const GNU_TIME: &str = "/usr/bin/time";
const ROUNDS: usize = 5;

pub struct Compiler {
    program: PathBuf,
    work: TempDir,
}

/// The least that a command cost in several rounds.
pub struct Cost {
    /// User and system time, its children's included.
    pub milliseconds: f64,
    /// The peak resident size of its largest process.
    pub megabytes: f64,
}

/// One of the ready grammars.
pub fn grammar(name: &str) -> PathBuf {
    root().join(format!("grammars/{name}.lr"))
}

impl Compiler {
    /// The binary that `LR_COMPILE` names, or else a fresh release build.
    pub fn build() -> Result<Compiler> {
        let program = match env::var_os("LR_COMPILE") {
            Some(program) => program.into(),
            None => {
                eprintln!("building lr-compile for release");
                run(cargo().args(["build", "--quiet", "--release", "--package", "lr-compile"]))?;
                target_dir().join("release/lr-compile")
            }
        };
        let work = TempDir::new()?;
        Ok(Compiler { program, work })
    }

    /// The program, with no arguments yet.
    pub fn program(&self) -> Command {
        Command::new(&self.program)
    }

    /// A path in a folder that lasts as long as this does.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    /// Writes a grammar to a file.
    pub fn source(&self, text: &str) -> Result<PathBuf> {
        let path = self.scratch("grammar.lr");
        fs::write(&path, text)?;
        Ok(path)
    }

    /// One of the figures that `check --json` prints.
    pub fn figure(&self, name: &str, grammar: &Path, options: &[&str]) -> Result<u32> {
        let mut check = Command::new(&self.program);
        check.args(["check", "--json"]).arg(grammar).args(options);
        let figures: Value = serde_json::from_slice(&quietly(&mut check)?)?;
        let figure = figures[name].as_u64();
        Ok(figure.with_context(|| format!("no {name} in {figures}"))? as u32)
    }

    /// `lr-compile build`, into the scratch folder.
    pub fn command(&self, grammar: &Path, options: &[&str]) -> Command {
        let mut build = Command::new(&self.program);
        build.arg("build").arg(grammar).args(options);
        build.arg("-o").arg(self.scratch("out.blob"));
        build
    }

    pub fn blob(&self, grammar: &Path, options: &[&str]) -> Result<Vec<u8>> {
        quietly(&mut self.command(grammar, options))?;
        Ok(fs::read(self.scratch("out.blob"))?)
    }

    pub fn stripped_bytes(&self, grammar: &Path) -> Result<u32> {
        Ok(self.blob(grammar, &["--strip"])?.len() as u32)
    }

    pub fn cost(&self, command: &Command) -> Result<Cost> {
        lr_setup::require(&[Tool::new(GNU_TIME, "time")])?;
        let peak = self.scratch("peak");
        // A child of this process would start with this one's size as its peak.
        let mut timed = Command::new(GNU_TIME);
        timed.args(["-f", "%M", "-o"]).arg(&peak);
        timed.arg(command.get_program()).args(command.get_args());
        let (mut milliseconds, mut megabytes) = (f64::MAX, f64::MAX);
        for _ in 0..ROUNDS {
            let before = children_milliseconds()?;
            quietly(&mut timed)?;
            milliseconds = milliseconds.min(children_milliseconds()? - before);
            let kibibytes: f64 = fs::read_to_string(&peak)?.trim().parse()?;
            megabytes = megabytes.min(kibibytes * 1024.0 / 1e6);
        }
        Ok(Cost {
            milliseconds,
            megabytes,
        })
    }
}

fn children_milliseconds() -> Result<f64> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e3)
}

/// A command's output. Its warnings, such as a real grammar's conflicts, show only if it fails.
fn quietly(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stdin(Stdio::null()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    let messages = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed\n{messages}");
    Ok(output.stdout)
}
