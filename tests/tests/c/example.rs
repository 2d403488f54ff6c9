//! The example firmware under qemu: built by CMake, and by Make from a folder that was handed over.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use lr_harness::{Board, Exercise, Qemu, Transcript};
use lr_setup::{make_key, read, root};
use tempfile::TempDir;

use crate::{compiler, configure, flash_bytes, here, library};

fn example() -> PathBuf {
    root().join("lr-core-c/example")
}

/// Plays a transcript in `folder`, beside changed copies of the lamp's grammar.
fn play(transcript: &str, folder: &Path) -> Result<()> {
    let lamp = fs::read_to_string(example().join("lamp.lr"))?;
    // As the first rule, it changes the order of the actions.
    let with_rule = |rule| lamp.replace("\ncommand\n", &format!("\ncommand : {rule} ;\ncommand\n"));
    for (name, text) in [
        (
            "more.lr",
            with_rule(r#""show" => get() | "off" => level(percent: u8 = 0)?"#),
        ),
        ("unfit.lr", with_rule(r#""off" => off()"#)),
        ("locked.lr", lamp.replace("\"update\"", "\"upgrade\"")),
    ] {
        fs::write(folder.join(name), text)?;
    }
    fs::copy(here(transcript), folder.join(transcript))?;
    let qemu = Qemu::new(Board::Microbit, folder.join("lamp.elf")).prompt("> ");
    let mut device = qemu.compiler(compiler().in_folder(folder)).boot()?;
    Transcript::read(folder.join(transcript))?.run(&mut device)
}

#[test]
fn cmake_builds_a_lamp_that_completes_and_takes_a_grammar() -> Result<()> {
    let out = TempDir::new()?;
    read(&mut configure(&example(), out.path())?)?;
    let firmware = out.path().join("lamp.elf");
    let symbols = read(Command::new("arm-none-eabi-nm").arg(&firmware))?;
    assert!(symbols.contains(" lamp_console_feed"));
    for unwanted in ["panic", "malloc"] {
        assert!(!symbols.contains(unwanted), "{unwanted} in:\n{symbols}");
    }
    let flash = flash_bytes(&firmware)?;
    assert!(flash <= 24_000, "the example takes {flash} bytes of flash");
    let qemu = Qemu::new(Board::Microbit, firmware).prompt("> ");
    let exercise = Exercise::new(qemu.compiler(compiler()), example().join("lamp.lr"));
    let report = exercise.except(["update"]).run()?;
    assert!(report.findings.is_empty(), "{}", report.findings[0]);
    assert!(report.recording.inputs().len() > 10);
    play("lamp.transcript", out.path())
}

#[test]
fn make_builds_it_with_signatures_and_trials_where_there_is_no_rust() -> Result<()> {
    let folder = TempDir::new()?;
    let folder = folder.path();
    make_key(folder, "owner")?;
    make_key(folder, "stranger")?;
    let key = format!("--public-key={}", folder.join("owner.der").display());
    let flags = [
        "--cpu=cortex-m0",
        "--console",
        "--updates",
        "--c-strings",
        "--trials",
        &key,
    ];
    library(&example().join("lamp.lr"), &folder.join("lamp"), &flags)?;
    for file in ["Makefile", "main.c", "board.c", "board.h", "microbit.ld"] {
        fs::copy(example().join(file), folder.join(file))?;
    }

    let bin = folder.join("bin");
    fs::create_dir(&bin)?;
    for tool in ["make", "arm-none-eabi-gcc"] {
        let path = env::var_os("PATH").unwrap_or_default();
        let found = env::split_paths(&path)
            .map(|it| it.join(tool))
            .find(|it| it.exists());
        std::os::unix::fs::symlink(found.context(tool)?, bin.join(tool))?;
    }
    read(
        Command::new(bin.join("make"))
            .env_clear()
            .env("PATH", &bin)
            .current_dir(folder),
    )?;
    play("signed.transcript", folder)
}
