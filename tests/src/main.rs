//! `lr-transcript`: runs transcripts from the command line.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{ArgGroup, Parser};
use lr_harness::{Board, Compiler, Exercise, Qemu, Recording, Transcript};

/// Checks transcripts against a grammar on the host, firmware under qemu, or both.
///
/// lr-compile is taken from LR_COMPILE, or else from PATH.
#[derive(Parser)]
#[command(name = "lr-transcript", version)]
#[command(group = ArgGroup::new("subject").required(true).multiple(true))]
struct Args {
    /// The transcripts; the device is booted anew for each
    #[arg(required_unless_present = "generate", conflicts_with = "generate")]
    transcripts: Vec<PathBuf>,
    /// Check the `=` lines against this grammar or blob
    #[arg(long, group = "subject")]
    grammar: Option<PathBuf>,
    /// Check the replies against this ELF file
    #[arg(long, group = "subject", value_name = "ELF")]
    firmware: Option<PathBuf>,
    /// The machine that runs the firmware
    #[arg(long, default_value = "microbit")]
    board: Board,
    /// What the firmware prints when it is ready for a command
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    prompt: Option<String>,
    /// Put a file's bytes in memory before booting
    #[arg(long, value_name = "FILE@ADDRESS", value_parser = file_at_address)]
    load: Vec<(PathBuf, u64)>,
    /// How long to wait for any one reply
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    time_limit: u64,
    /// Print each transcript with the firmware's replies, and check nothing
    #[arg(long, requires = "firmware", conflicts_with = "grammar")]
    record: bool,
    /// More arguments for qemu
    #[arg(last = true)]
    qemu: Vec<String>,
    #[command(flatten)]
    generated: Generated,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Generated input")]
struct Generated {
    /// Play what `lr-compile generate` writes for the grammar, and report hangs and resets
    #[arg(long, requires_all = ["grammar", "firmware"])]
    generate: bool,
    /// A record that always gets the same reply, for firmware with no prompt: '*IDN?\n'
    #[arg(long, requires = "generate", value_name = "RECORD")]
    ping: Option<String>,
    /// Keep the line quiet for so long before each ping, for records that end at a silence
    #[arg(long, requires = "ping", value_name = "MILLISECONDS")]
    silence: Option<u64>,
    /// Leave out the input that calls these actions
    #[arg(
        long,
        requires = "generate",
        value_name = "ACTION",
        value_delimiter = ','
    )]
    except: Vec<String>,
    /// The same seed gives the same input [default: 0]
    #[arg(long, requires = "generate", value_name = "N")]
    seed: Option<u64>,
    /// So many valid records, and so many wrong ones [default: enough to reach everything]
    #[arg(long, requires = "generate", value_name = "N")]
    count: Option<usize>,
    /// Write the inputs and replies to this file, if nothing fails
    #[arg(long, requires = "generate", value_name = "FILE")]
    save: Option<PathBuf>,
    /// Play the inputs that `--save` wrote, and also report replies that differ
    #[arg(long, requires = "generate", value_name = "FILE", conflicts_with_all = ["seed", "count"])]
    against: Option<PathBuf>,
}

fn file_at_address(text: &str) -> Result<(PathBuf, u64)> {
    let hint = "write it as table.blob@0x30000";
    let (file, address) = text.rsplit_once("@0x").context(hint)?;
    Ok((file.into(), u64::from_str_radix(address, 16).context(hint)?))
}

fn main() -> ExitCode {
    let args = Args::parse();
    if args.generated.generate {
        return exercise(&args).unwrap_or_else(|error| {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        });
    }
    let read = if args.record {
        Transcript::read_script
    } else {
        Transcript::read
    };
    let transcripts = match args.transcripts.iter().map(read).collect() {
        Ok::<Vec<_>, _>(transcripts) => transcripts,
        Err(error) => {
            eprintln!("error: {error:#}");
            return ExitCode::from(2);
        }
    };
    let errors = transcripts.iter().filter_map(|each| run(&args, each).err());
    let failed = errors.map(|error| eprintln!("error: {error:#}\n")).count();
    if !args.record {
        let passed = transcripts.len() - failed;
        // The exit status says the same to a reader that has gone.
        let _ = writeln!(io::stdout(), "{passed} passed, {failed} failed");
    }
    ExitCode::from(u8::from(failed > 0))
}

fn run(args: &Args, transcript: &Transcript) -> Result<()> {
    if let Some(grammar) = &args.grammar {
        transcript.run_on_host(&Compiler::default(), grammar)?;
    }
    let Some(firmware) = &args.firmware else {
        return Ok(());
    };
    let mut device = qemu(args, firmware).boot()?;
    if args.record {
        transcript.record(&mut device, &mut io::stdout())
    } else {
        transcript.run(&mut device)
    }
}

fn qemu(args: &Args, firmware: &Path) -> Qemu {
    let mut qemu = Qemu::new(args.board, firmware)
        .time_limit(Duration::from_secs(args.time_limit))
        .args(&args.qemu);
    for (file, address) in &args.load {
        qemu = qemu.load(file, *address);
    }
    if let Some(prompt) = &args.prompt {
        qemu = qemu.prompt(prompt);
    }
    qemu
}

fn exercise(args: &Args) -> Result<ExitCode> {
    let (options, subjects) = (
        &args.generated,
        args.firmware.as_ref().zip(args.grammar.as_ref()),
    );
    let (firmware, grammar) = subjects.context("give `--grammar` and `--firmware`")?;
    let mut exercise = Exercise::new(qemu(args, firmware), grammar)
        .ping(options.ping.clone().unwrap_or_default())
        .except(&options.except)
        .seed(options.seed.unwrap_or(0));
    if let Some(count) = options.count {
        exercise = exercise.count(count);
    }
    if let Some(millis) = options.silence {
        exercise = exercise.silence(Duration::from_millis(millis));
    }
    let report = match &options.against {
        Some(path) => exercise.compare(&Recording::read(path)?)?,
        None => exercise.run()?,
    };
    for finding in &report.findings {
        eprintln!("error: {finding}\n");
    }
    let (answered, failed) = (report.recording.inputs().len(), report.findings.len());
    if let Some(path) = options.save.as_ref().filter(|_| failed == 0) {
        report.recording.write(path)?;
    }
    let _ = writeln!(io::stdout(), "{answered} inputs answered, {failed} failed");
    Ok(ExitCode::from(u8::from(failed > 0)))
}
