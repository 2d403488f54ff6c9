//! Builds the project's own programs, for the demo and the end-to-end tests.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::{
    CORTEX_M0, RISCV32, Tool, cargo, cross_cargo, cross_dir, require, root, run, target_dir,
};

/// The `lr-compile` binary: the one that `LR_COMPILE` names, or else a fresh debug build.
pub fn compiler() -> Result<PathBuf> {
    named_or_built("LR_COMPILE", "lr-compile", "lr-compile")
}

/// The C library for the host: the one that `LR_CORE_LIBRARY` names, or else a fresh debug build.
pub fn c_library() -> Result<PathBuf> {
    named_or_built("LR_CORE_LIBRARY", "lr-core-c", "liblr_core.a")
}

fn named_or_built(variable: &str, package: &str, file: &str) -> Result<PathBuf> {
    if let Some(path) = env::var_os(variable) {
        return Ok(root().join(path));
    }
    run(cargo().args(["build", "--quiet", "--package", package]))?;
    Ok(target_dir().join("debug").join(file))
}

/// `cargo SUBCOMMAND` for `package` on `target`, in the way that shares most with other such builds.
pub fn firmware_cargo(subcommand: &str, package: &str, target: &str) -> Result<Command> {
    let mut cargo = cross_cargo(target)?;
    cargo.args([subcommand, "--quiet", "--profile", "firmware"]);
    cargo.args(["--package", package]);
    Ok(cargo)
}

/// The ELF file of one of `firmware-example`'s programs, with an emulator ready to run it.
pub fn firmware(program: &str, target: &str) -> Result<PathBuf> {
    require(&[match target {
        CORTEX_M0 => Tool::QEMU_ARM,
        RISCV32 => Tool::QEMU_RISCV,
        _ => Tool::QEMU_X86,
    }])?;
    run(firmware_cargo("build", "firmware-example", target)?.args(["--bin", program]))?;
    Ok(cross_dir().join(target).join("firmware").join(program))
}

/// The command that builds the Embassy example, and the ELF file that it makes.
pub fn embassy_example() -> Result<(Command, PathBuf)> {
    let mut cargo = cross_cargo(CORTEX_M0)?;
    cargo.args(["build", "--quiet", "--profile", "firmware"]);
    cargo.args(["--manifest-path", "firmware-example/embassy/Cargo.toml"]);
    let program = cross_dir().join(CORTEX_M0).join("firmware/embassy-example");
    Ok((cargo, program))
}
