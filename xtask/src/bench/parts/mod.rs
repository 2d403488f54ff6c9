//! The subjects of a whole run. Each `measure` returns tables for the manual.

pub mod bison;
pub mod c;
pub mod engines;
pub mod growth;
pub mod host;
pub mod jobs;
pub mod readme;
pub mod safeguards;
pub mod shells;
pub mod ubx;

use std::fs;
use std::process::Command;

use anyhow::Result;

use super::firmware::rustc_version;
use super::table::Table;

/// The machine and the compilers of this run.
pub fn tools() -> Result<Table> {
    let mut table = Table::new("What these figures were measured with", "Part|Version");
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find(|it| it.starts_with("model name"));
    let model = model.and_then(|line| line.split_once(": "));
    let model = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    let cores = std::thread::available_parallelism()?;
    table.row(["host", &format!("{model}, {cores} cores")]);
    table.row(["Rust for the device", &rustc_version()?]);
    for (part, program, option) in [
        ("Rust for the host", "rustc", "--version"),
        ("arm-none-eabi-gcc", "arm-none-eabi-gcc", "-dumpversion"),
        ("bison", "bison", "--version"),
        ("re2c", "re2c", "--version"),
        ("qemu", "qemu-system-arm", "--version"),
    ] {
        let text = lr_setup::read(Command::new(program).arg(option))?;
        let numeric = |word: &&str| word.starts_with(|it: char| it.is_ascii_digit());
        table.row([part, text.split_whitespace().find(numeric).unwrap_or("?")]);
    }
    Ok(table)
}
