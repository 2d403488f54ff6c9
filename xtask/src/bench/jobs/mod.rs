//! The device benchmark: a grammar and its input, in the firmware of `bench/jobs`.

mod board;
mod c;
mod host;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lr_core_nostd::update::Image;
use lr_setup::{CORTEX_M0, cross_cargo, cross_dir, root, run};

use super::compiler::{Compiler, grammar};
use super::firmware::Goal;
use super::parts::safeguards;
use board::Board;
pub use board::Cost;

/// How much of a file is put in the board's flash.
pub const MOST_INPUT: usize = 60_000;
/// Where the second slot starts, in which a signed job's firmware finds its key.
const SECOND_SLOT: usize = 0x8000;
/// The bytes of a call, where that is not one: a full packet of USB.
pub const PIECE: usize = 64;

#[derive(Clone)]
pub struct Job {
    pub name: &'static str,
    pub grammar: PathBuf,
    pub input: Vec<u8>,
}

impl Job {
    /// The six jobs, less the two with real inputs if there is no `data`.
    pub fn all(data: Option<&Path>) -> Result<Vec<Job>> {
        let made = |file| Some(root().join("bench/jobs/inputs").join(file));
        let real = |file| data.map(|folder| folder.join(file));
        let jobs = [
            ("console", made("console.txt")),
            ("shell", made("shell.txt")),
            ("nmea", real("nmea/gpsd-ublox-zed-f9p-nmea.log")),
            ("gcode", real("gcode/cura-2.3.1-puzzle.gcode")),
            ("scpi", made("scpi.txt")),
            ("json", made("telemetry.json")),
        ];
        let job = |name, input: PathBuf| {
            let grammar = match name {
                // Copies that stay as they are, so that figures compare from release to release.
                "shell" | "nmea" | "gcode" | "scpi" => root().join(format!("bench/jobs/{name}.lr")),
                _ => grammar(name),
            };
            let bytes = fs::read(&input);
            let bytes = bytes.with_context(|| format!("cannot read {}", input.display()))?;
            let input = first_lines(&bytes).to_vec();
            Ok(Job {
                name,
                grammar,
                input,
            })
        };
        let jobs = jobs.into_iter();
        jobs.filter_map(|(name, input)| Some(job(name, input?)))
            .collect()
    }
}

fn first_lines(bytes: &[u8]) -> &[u8] {
    if bytes.len() <= MOST_INPUT {
        return bytes;
    }
    let last = bytes[..MOST_INPUT].iter().rposition(|&byte| byte == b'\n');
    &bytes[..last.map_or(MOST_INPUT, |last| last + 1)]
}

/// A way to use a grammar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    New,
    NewPieces,
    Open,
    OpenPieces,
    Load,
    LoadFormat1,
    Console,
    Updates,
    Trials,
    Signatures,
    /// Not ours: the language of `grammars/shell.lr`, whatever the job's grammar is.
    EmbeddedCli,
}

impl Program {
    /// Its example in `bench/jobs`.
    fn example(self) -> &'static str {
        match self {
            Program::New => "new",
            Program::NewPieces => "new_pieces",
            Program::Open => "open",
            Program::OpenPieces => "open_pieces",
            Program::Load | Program::LoadFormat1 => "load",
            Program::Console => "console",
            Program::Updates | Program::Trials | Program::Signatures => "updates",
            Program::EmbeddedCli => "embedded_cli",
        }
    }

    /// The feature of `bench/jobs` that it needs, which changes the other programs too.
    fn feature(self) -> Option<&'static str> {
        match self {
            Program::Console => Some("console"),
            Program::Trials => Some("trials"),
            Program::Signatures => Some("signatures"),
            Program::EmbeddedCli => Some("embedded-cli"),
            _ => None,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Program::New | Program::NewPieces => "compiled in",
            Program::Open | Program::OpenPieces => "flashed",
            Program::Load => "`load`, format 2",
            Program::LoadFormat1 => "`load`, format 1",
            Program::Console => "compiled in, with a console",
            Program::Updates => "flashed, with updates",
            Program::Trials => "flashed, with updates and trials",
            Program::Signatures => "flashed, with updates, trials and signatures",
            Program::EmbeddedCli => "with its own console",
        }
    }

    pub fn piece(self) -> usize {
        match self {
            Program::NewPieces | Program::OpenPieces => PIECE,
            _ => 1,
        }
    }

    pub fn is_flashed(self) -> bool {
        !matches!(
            self,
            Program::New | Program::NewPieces | Program::Console | Program::EmbeddedCli
        )
    }
}

/// One program's figures on one job.
pub struct Row {
    pub job: &'static str,
    pub program: Program,
    pub goal: Goal,
    pub cost: Cost,
}

pub struct Bench<'a> {
    compiler: &'a Compiler,
    board: Board,
}

impl<'a> Bench<'a> {
    pub fn new(compiler: &'a Compiler) -> Result<Self> {
        let board = Board::new()?;
        Ok(Bench { compiler, board })
    }

    /// Builds and runs each program, and fails unless it does the same work as the host.
    ///
    /// A program that needs a feature must come alone.
    pub fn measure(&self, job: &Job, goal: Goal, programs: &[Program]) -> Result<Vec<Row>> {
        eprintln!("building {} for {}: {programs:?}", job.name, goal.name());
        self.build(job, goal, programs)?;
        let blob = self.compiler.blob(&job.grammar, &["--strip"])?;
        let expected = host::work(&blob, &job.input)?;
        let row = |&program: &Program| {
            let blob = match program {
                Program::LoadFormat1 => &self
                    .compiler
                    .blob(&job.grammar, &["--strip", "--format=1"])?,
                _ if program.is_flashed() => &blob,
                _ => &Vec::new(),
            };
            let image =
                |payload: &[u8]| [&Image::header_for(payload, blob.len() as u32), payload].concat();
            let slot = match program {
                Program::Updates | Program::Trials => &image(blob),
                Program::Signatures => {
                    let (signed, key) = safeguards::sign(self.compiler, &job.grammar)?;
                    let mut first = image(&signed);
                    first.resize(SECOND_SLOT, 0xff);
                    &[first, key].concat()
                }
                _ => blob,
            };
            let library = format!("{CORTEX_M0}/firmware/examples/lib{}.a", program.example());
            let library = cross_dir().join(library);
            let (mut cost, work) = self
                .board
                .run(&[library], program.piece(), slot, &job.input)?;
            ensure!(
                work == expected,
                "{} as {program:?} for {} reports {work:?}, and the host {expected:?}",
                job.name,
                goal.name()
            );
            cost.flash += blob.len() as u32;
            Ok(Row {
                job: job.name,
                program,
                goal,
                cost,
            })
        };
        programs.iter().map(row).collect()
    }

    fn build(&self, job: &Job, goal: Goal, programs: &[Program]) -> Result<()> {
        let stated_ram = self.compiler.figure("ram_bytes", &job.grammar, &[])?;
        let mut cargo = cross_cargo(CORTEX_M0)?;
        cargo
            .args(["build", "--quiet", "--profile", "firmware"])
            .args(["--manifest-path", "bench/jobs/Cargo.toml"])
            .env("LR_JOB_GRAMMAR", &job.grammar)
            .env("LR_JOB_TUNING", goal.name())
            .env("LR_JOB_RAM", stated_ram.to_string());
        for program in programs {
            cargo.args(["--example", program.example()]);
            cargo.args(program.feature().map(|it| format!("--features={it}")));
        }
        run(&mut cargo)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_input_is_cut_after_a_line() {
        let lines = b"1234567\n".repeat(MOST_INPUT);
        assert_eq!(first_lines(&lines[1..]).len(), MOST_INPUT - 1);
        assert_eq!(first_lines(b"a\nb"), b"a\nb");
    }
}
