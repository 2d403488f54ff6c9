//! `cargo xtask no-panic`: links `tests/no-panic`, which is possible only while the runtime has no
//! panic path.

use std::process::Command;

use anyhow::{Result, ensure};
use lr_setup::{CORTEX_M0, Tool, cross_cargo, cross_dir, read, require};

const OBJDUMP: &str = "arm-none-eabi-objdump";

pub fn run() -> Result<()> {
    require(&[Tool::new(OBJDUMP, "binutils-arm-none-eabi")])?;
    for opt_level in ["3", "s"] {
        lr_setup::run(&mut link(opt_level, "")?)?;

        let program = cross_dir().join(CORTEX_M0).join("firmware/lr-no-panic");
        let code = read(Command::new(OBJDUMP).arg("-d").arg(program))?;
        ensure!(code.contains("lr_core_nostd"), "the runtime was left out");
        // This core makes an atomic out of a barrier, or by turning interrupts off.
        let has_atomics = code.contains("\tdmb\t") || code.contains("\tcpsid\t");
        ensure!(!has_atomics, "an atomic operation is linked");
        eprintln!("no panic and no atomic at opt-level {opt_level}");
    }

    let control = link("s", "planted-panic")?.output()?;
    let messages = String::from_utf8_lossy(&control.stderr);
    ensure!(
        messages.contains("undefined symbol: a_panic_path_is_linked"),
        "a planted panic was not found:\n{messages}"
    );
    Ok(())
}

fn link(opt_level: &str, features: &str) -> Result<Command> {
    let mut cargo = cross_cargo(CORTEX_M0)?;
    cargo
        .args(["build", "--quiet", "--profile", "firmware"])
        .args(["--manifest-path", "tests/no-panic/Cargo.toml"])
        .args(["--features", features])
        .env("CARGO_PROFILE_FIRMWARE_OPT_LEVEL", opt_level);
    Ok(cargo)
}
