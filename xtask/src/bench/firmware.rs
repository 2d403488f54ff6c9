//! Builds the whole script's contestants: the C of `bench/peers` and the examples of `bench/device`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lr_setup::{CORTEX_M0, cross_cargo, read};
use serde_json::Value;

use super::board::{Board, Image, Run};

/// For both goals: on a Cortex-M0, the loops that level 3 unrolls take more instructions.
const RUST_LEVEL: &str = "s";

/// What a build is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Size,
    Speed,
}

impl Goal {
    pub const BOTH: [Goal; 2] = [Goal::Size, Goal::Speed];

    pub fn name(self) -> &'static str {
        match self {
            Goal::Size => "size",
            Goal::Speed => "speed",
        }
    }

    fn c_level(self) -> &'static str {
        match self {
            Goal::Size => "s",
            Goal::Speed => "2",
        }
    }
}

/// How much to build: what CI holds to budgets, or also what is only published.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Budgeted,
    Everything,
}

/// The board, and every contestant linked for it.
pub struct Firmware {
    pub scope: Scope,
    board: Board,
    builds: Vec<Build>,
}

struct Build {
    program: String,
    goal: Goal,
    level: &'static str,
    image: Image,
}

/// One program's figures on one script.
pub struct Figures {
    pub goal: Goal,
    /// The compiler's level of optimisation.
    pub level: &'static str,
    /// Instructions a byte, less those of the load.
    pub per_byte: f64,
    /// The instructions to load and validate, if there is a blob.
    pub load: Option<f64>,
    pub flash: u32,
    pub run: Run,
}

impl Figures {
    pub fn build(&self) -> String {
        format!("{} (-O{})", self.goal.name(), self.level)
    }
}

impl Firmware {
    pub fn build(scope: Scope) -> Result<Firmware> {
        let mut firmware = Firmware {
            scope,
            board: Board::new()?,
            builds: Vec::new(),
        };
        for goal in Goal::BOTH {
            for peer in ["bison", "lemon", "descent"] {
                let source = Path::new(peer).with_extension("c");
                firmware.add(peer, &source, None, goal, goal.c_level())?;
            }
            let examples = match scope {
                Scope::Budgeted => &["--example=builtin", "--example=flashed"][..],
                Scope::Everything => &["--examples"],
            };
            firmware.add_examples(examples, goal, RUST_LEVEL)?;
        }
        if scope == Scope::Everything {
            // A peer is not held to the level that suits our code.
            firmware.add_examples(&["--example=pomelo"], Goal::Speed, "3")?;
        }
        Ok(firmware)
    }

    fn add_examples(&mut self, examples: &[&str], goal: Goal, level: &'static str) -> Result<()> {
        eprintln!("building for {} at opt-level {level}", goal.name());
        let mut cargo = cross_cargo(CORTEX_M0)?;
        cargo
            .args(["build", "--quiet", "--profile", "firmware"])
            .args(["--manifest-path", "bench/device/Cargo.toml"])
            .arg("--message-format=json-render-diagnostics")
            .env("CARGO_PROFILE_FIRMWARE_OPT_LEVEL", level);
        cargo.args(examples);
        if goal == Goal::Speed {
            cargo.arg("--features=speed");
        }
        let messages = read(&mut cargo)?;
        let messages: Vec<Value> = messages.lines().flat_map(serde_json::from_str).collect();
        let generated = (messages.iter())
            .filter(|message| text(&message["package_id"]).contains("lr-bench-device"))
            .find_map(|message| message["out_dir"].as_str())
            .context("cargo did not name the build script's output")?;
        for message in &messages {
            if message["target"]["kind"][0] == "example" {
                let program = text(&message["target"]["name"]);
                let library = PathBuf::from(text(&message["filenames"][0]));
                let blob =
                    (program == "flashed").then(|| Path::new(generated).join("flashed.blob"));
                self.add(program, &library, blob.as_deref(), goal, level)?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        program: &str,
        file: &Path,
        blob: Option<&Path>,
        goal: Goal,
        level: &'static str,
    ) -> Result<()> {
        let name = format!("{program}-{}-{level}", goal.name());
        let mut image = self.board.link(&name, file, level)?;
        if let Some(blob) = blob {
            image = image.with_blob(blob)?;
        }
        self.builds.push(Build {
            program: program.to_owned(),
            goal,
            level,
            image,
        });
        Ok(())
    }

    /// Runs each build of `program` for `goal`, and returns the figures of the fastest.
    pub fn measure(&self, program: &str, goal: Goal, script: &[u8]) -> Result<Figures> {
        let builds = self.builds.iter();
        let builds = builds.filter(|build| build.program == program && build.goal == goal);
        let all = builds.map(|build| self.figures(build, script));
        let all = all.collect::<Result<Vec<_>>>()?.into_iter();
        all.min_by(|a, b| a.per_byte.total_cmp(&b.per_byte))
            .with_context(|| format!("{program} was not built"))
    }

    fn figures(&self, build: &Build, script: &[u8]) -> Result<Figures> {
        let image = &build.image;
        let run = self.board.run(image, script)?;
        let idle = image.is_flashed().then(|| self.board.run(image, b""));
        let load = idle.transpose()?.map(|idle| idle.instructions);
        Ok(Figures {
            goal: build.goal,
            level: build.level,
            per_byte: (run.instructions - load.unwrap_or(0.0)) / script.len() as f64,
            load,
            flash: image.flash,
            run,
        })
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The version of the cross compiler, such as `rustc 1.96.0`.
pub fn rustc_version() -> Result<String> {
    let cargo = cross_cargo(CORTEX_M0)?;
    let envs = || cargo.get_envs().filter_map(|(key, it)| Some((key, it?)));
    let chosen = envs().find_map(|(key, it)| (key == "RUSTC").then_some(it));
    let mut rustc = std::process::Command::new(chosen.unwrap_or("rustc".as_ref()));
    let version = read(rustc.envs(envs()).arg("--version"))?;
    Ok(version.split(' ').take(2).collect::<Vec<_>>().join(" "))
}
