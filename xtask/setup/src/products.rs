//! Builds the project's own programs, for the demo and the end-to-end tests.

use std::env;
use std::path::PathBuf;

use anyhow::Result;

use crate::{
    CORTEX_M0, RISCV32, Tool, cargo, cross_cargo, cross_dir, require, root, run, target_dir,
};

/// The `lr-compile` binary: the one that `LR_COMPILE` names, or else a fresh debug build.
pub fn compiler() -> Result<PathBuf> {
    if let Some(path) = env::var_os("LR_COMPILE") {
        return Ok(root().join(path));
    }
    run(cargo().args(["build", "--quiet", "--package", "lr-compile"]))?;
    Ok(target_dir().join("debug/lr-compile"))
}

/// The ELF file of one of `firmware-example`'s programs, with an emulator ready to run it.
pub fn firmware(program: &str, target: &str) -> Result<PathBuf> {
    require(&[match target {
        CORTEX_M0 => Tool::QEMU_ARM,
        RISCV32 => Tool::QEMU_RISCV,
        _ => Tool::QEMU_X86,
    }])?;
    run(cross_cargo(target)?
        .args(["build", "--quiet", "--profile", "firmware"])
        .args(["--package", "firmware-example", "--bin", program]))?;
    Ok(cross_dir().join(target).join("firmware").join(program))
}
