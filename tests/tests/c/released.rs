//! The first release's programs, from the repository's history, on today's generic library.
//! `released` holds headers that its `lr-compile` wrote.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use lr_harness::{Board, Qemu, Transcript};
use lr_setup::{CORTEX_M0, cross_dir, firmware_cargo, read, released_tree, run};
use tempfile::TempDir;

use crate::{LR_COMPILE, Workshop, compiler, flash_bytes, here};

const FLASHED: u64 = 0x3_0000;
const COMMON: &str = "> name desk\nok\n> level 70\nok\n> level 101\nvalue refused\n\
                      > level 256\nnumber out of range\n> get\ndesk at 70%\nok\n";
const OLD: &str = "> off\nsyntax error: expected level, name, get\n";
const NEW: &str = "> off\nok\n> show\ndesk at 0%\nok\n";

#[test]
#[ignore = "needs the first release's commit; `cargo xtask test` runs it if git has that"]
fn the_released_firmware_prints_the_same_with_its_kept_headers_or_new_ones() -> Result<()> {
    let tree = released_tree()?;
    for grammar in ["types.lr", "tokens.y"] {
        let grammar = tree.join("tests/tests/c").join(grammar);
        let (workshop, program) = (Workshop::generic(&grammar)?, grammar.with_extension("c"));
        workshop.check(&program, &[])?;

        let header = Path::new(grammar.file_name().unwrap_or_default()).with_extension("h");
        fs::copy(here("released").join(&header), workshop.path(header))?;
        fs::copy(
            tree.join("lr-core-c/include/lr_core.h"),
            workshop.path("lr_core.h"),
        )?;
        workshop.check(&program, &[])?;
    }
    Ok(())
}

/// One test, because both libraries are built to one file.
#[test]
#[ignore = "needs the first release's commit; `cargo xtask test` runs it if git has that"]
fn the_released_firmware_runs_its_own_table_or_a_flashed_one() -> Result<()> {
    let lamp = released_tree()?.join("lr-core-c/example/lamp.lr");
    let folder = TempDir::new()?;
    let with_rule = |rule: &str, name: &str, options: &[&str]| -> Result<PathBuf> {
        let (grammar, table) = (folder.path().join("new.lr"), folder.path().join(name));
        // As the first rule, it changes the order of the actions.
        let first = format!("\ncommand : {rule} ;\ncommand\n");
        let text = fs::read_to_string(&lamp)?.replace("\ncommand\n", &first);
        fs::write(&grammar, text)?;
        compiler().build(&grammar, &table, options)?;
        Ok(table)
    };
    let more = r#""show" => get() | "off" => level(percent: u8 = 0)?"#;
    let blob = with_rule(more, "more.bin", &[])?;
    let hex = with_rule(more, "more.hex", &["--emit", "hex", "--address", "0x30000"])?;
    let unfit = with_rule(r#""off" => off()"#, "unfit.bin", &[])?;
    let compact = folder.path().join("compact.bin");
    compiler().build(&lamp, &compact, &["--tables", "compact"])?;

    let whole = build(&folder.path().join("whole"), None)?;
    let qemu = || Qemu::new(Board::Microbit, &whole);
    check(qemu(), "not a table", OLD)?;
    check(qemu().load(blob, FLASHED), "ok", NEW)?;
    check(qemu().load_hex(hex), "ok", NEW)?;
    check(qemu().load(unfit, FLASHED), "unknown action", OLD)?;
    check(qemu().load(&compact, FLASHED), "ok", OLD)?;

    let report = read(compiler().command().arg("check").arg(&lamp))?;
    let features = report.lines().find_map(|it| it.strip_prefix("features "));
    let features = features.context("`check` names no features")?;
    let small = build(&folder.path().join("small"), Some(features))?;
    let qemu = Qemu::new(Board::Microbit, &small).load(compact, FLASHED);
    check(qemu, "feature not linked", OLD)?;
    let (small, whole) = (flash_bytes(&small)?, flash_bytes(&whole)?);
    eprintln!("the example takes {small} bytes of flash, or {whole} with every feature");
    assert!(small < whole * 3 / 4);
    Ok(())
}

fn build(folder: &Path, features: Option<&str>) -> Result<PathBuf> {
    run(firmware_cargo("build", "lr-core-c", CORTEX_M0)?
        .env_remove("LR_FEATURES")
        .envs(features.map(|names| ("LR_FEATURES", names))))?;
    let library = cross_dir().join(CORTEX_M0).join("firmware/liblr_core.a");
    fs::create_dir(folder)?;
    read(
        Command::new("cmake")
            .arg(released_tree()?.join("lr-core-c/example"))
            .arg(format!("-DLR_COMPILE={}", LR_COMPILE.display()))
            .arg(format!("-DLR_CORE_LIBRARY={}", library.display()))
            .current_dir(folder),
    )?;
    read(Command::new("cmake").arg("--build").arg(folder))?;

    let firmware = folder.join("lamp.elf");
    let symbols = read(Command::new("arm-none-eabi-nm").arg(&firmware))?;
    assert!(symbols.contains(" lr_feed"));
    for unwanted in ["panic", "malloc"] {
        assert!(!symbols.contains(unwanted), "{unwanted} in:\n{symbols}");
    }
    Ok(firmware)
}

fn check(qemu: Qemu, status: &str, more: &str) -> Result<()> {
    let mut device = qemu.boot()?;
    assert_eq!(device.read_line()?, format!("flashed table: {status}"));
    Transcript::parse(&[COMMON, more].concat())?.run(&mut device)
}
