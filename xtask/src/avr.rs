//! `cargo xtask avr`: builds `tests/avr`, which has the runtime with all its features and a
//! generated parser, and runs it where `usize` has 16 bits.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use lr_harness::Compiler;
use lr_setup::{AVR, Tool, avr_cargo, avr_dir, require, root};

const PROGRAMS: [&str; 5] = ["parser", "shell", "frames", "upload", "lengths"];
const TIME_LIMIT: Duration = Duration::from_secs(60);

pub fn run() -> Result<()> {
    require(&[Tool::QEMU_AVR])?;
    let folder = root().join("tests/avr");

    // A build script would have the compiler built once more, for this one target.
    fs::create_dir_all(avr_dir())?;
    let module = avr_dir().join("link.rs");
    let compiler = Compiler::at(lr_setup::compiler()?);
    compiler.build(&folder.join("link.lr"), &module, &["--emit", "rust"])?;
    for name in ["cobs", "fields", "shell"] {
        let golden = root().join(format!("lr-core-nostd/tests/golden/{name}.lr"));
        let module = avr_dir().join(format!("{name}.rs"));
        compiler.build(&golden, &module, &["--emit", "rust"])?;
    }

    let mut build = avr_cargo("atmega2560")?;
    build.args(["build", "--quiet", "--profile", "avr"]);
    build.env("LR_GOLDEN_MODULES", avr_dir());
    lr_setup::run(build.env("LR_GENERATED", module).current_dir(&folder))?;

    for name in PROGRAMS {
        let printed = boot(&avr_dir().join(format!("{AVR}/avr/{name}.elf")))?;
        let expected = folder.join(format!("expected/{name}.txt"));
        ensure!(
            printed.iter().eq(fs::read_to_string(&expected)?.lines()),
            "the AVR did not print {}, but:\n{}",
            expected.display(),
            printed.join("\n")
        );
    }
    eprintln!("the runtime is right on an AVR, under qemu");
    Ok(())
}

/// The lines that the program prints before `end`, or within the time limit.
fn boot(program: &Path) -> Result<Vec<String>> {
    let mut qemu = Command::new("qemu-system-avr")
        .args(["-M", "mega2560", "-nodefaults", "-display", "none"])
        .args(["-serial", "stdio", "-bios"])
        .arg(program)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot start qemu-system-avr")?;
    let serial = BufReader::new(qemu.stdout.take().expect("it was piped"));
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        let mut lines = serial.lines().map_while(Result::ok);
        lines.try_for_each(|line| sender.send(line))
    });
    let start = Instant::now();
    let next = || {
        lines
            .recv_timeout(TIME_LIMIT.checked_sub(start.elapsed())?)
            .ok()
    };
    let printed = std::iter::from_fn(next).take_while(|line| line != "end");
    let printed = printed.collect();
    qemu.kill()?;
    qemu.wait()?;
    Ok(printed)
}
