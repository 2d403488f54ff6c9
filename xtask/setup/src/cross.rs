//! A `cargo` that builds for bare-metal targets.
//!
//! The usual route is `rustup target add`. Where rustup cannot download, Debian's compiler comes
//! with the standard library's source, and `core` is built from it once into a private sysroot.
//! `LR_CROSS=debian` chooses that route outright.
//!
//! No compiler comes with `core` for a 16-bit target, so there it is always built from source.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use wait_timeout::ChildExt;

use crate::{Tool, cache_dir, cargo, exclusively, read, require, root, run, target_dir};

/// The micro:bit's target, which has no atomic read-modify-write instructions.
pub const CORTEX_M0: &str = "thumbv6m-none-eabi";
/// The nRF52840's target.
pub const CORTEX_M4: &str = "thumbv7em-none-eabi";
/// The target of qemu's RISC-V `virt` board.
pub const RISCV32: &str = "riscv32imac-unknown-none-elf";
/// The target of the x86-64 kernel.
pub const X86_64: &str = "x86_64-unknown-none";
/// A target whose `usize` has 16 bits.
pub const AVR: &str = "avr-none";

/// The linker, and the start-up code.
const AVR_TOOLS: &[Tool] = &[
    Tool::new("avr-gcc", "gcc-avr"),
    Tool::new("/usr/lib/avr/include/avr/io.h", "avr-libc"),
];

const RUSTUP_TIME_LIMIT: Duration = Duration::from_secs(90);

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_CLIPPY: &str = "/usr/bin/cargo-clippy";
const DEBIAN_RUST: &[Tool] = &[
    Tool::new(DEBIAN_RUSTC, "rustc-web"),
    Tool::new(DEBIAN_CARGO, "cargo-web"),
    Tool::new(DEBIAN_CLIPPY, "rust-web-clippy"),
    Tool::new("/usr/lib/rustlib/src/rust/library", "rust-web-src"),
];

/// Cargo's output folder for cross builds: programs land in `TARGET/PROFILE` under it.
///
/// It is apart from the host's because the compiler may be another one.
pub fn cross_dir() -> PathBuf {
    target_dir().join("cross")
}

/// `cargo` at the root of the checkout, set to build for `target` into [`cross_dir`].
pub fn cross_cargo(target: &str) -> Result<Command> {
    let mut cargo = exclusively("cross", || {
        let forced = debian_is_forced();
        if !forced && library_dir(&rustc_print("sysroot")?, target).exists() {
            return Ok(cargo());
        }
        let built_before = debian_sysroot().is_ok_and(|dir| library_dir(&dir, target).exists());
        if !forced && !built_before && rustup_add("target", target) {
            return Ok(cargo());
        }
        debian_cargo(target).with_context(|| {
            format!("no compiler for {target}: run `rustup target add {target}` where it works")
        })
    })?;
    cargo
        .env("CARGO_BUILD_TARGET", target)
        .env("CARGO_TARGET_DIR", cross_dir());
    Ok(cargo)
}

/// Has `command`, which starts cargo itself, start [`cross_cargo`].
pub fn lend_cross_cargo(command: &mut Command, target: &str) -> Result<()> {
    for (name, value) in cross_cargo(target)?.get_envs() {
        command.envs(value.map(|value| (name, value)));
    }
    Ok(())
}

/// Whether the host's compiler can check code for `target`, once rustup has tried to add it.
pub fn has_target(target: &str) -> Result<bool> {
    exclusively("cross", || {
        let installed = library_dir(&rustc_print("sysroot")?, target).exists();
        Ok(installed || rustup_add("target", target))
    })
}

/// Cargo's output folder for [`AVR`]. In [`cross_dir`], unstable flags would have the other
/// targets' macros built again.
pub fn avr_dir() -> PathBuf {
    target_dir().join("avr")
}

/// `cargo`, set to build `core` and a program for the AVR chip `cpu` into [`avr_dir`].
///
/// It lints the program as it builds it, since `cargo clippy` would go through `core` again.
pub fn avr_cargo(cpu: &str) -> Result<Command> {
    require(AVR_TOOLS)?;
    let source = rustc_print("sysroot")?.join("lib/rustlib/src/rust/library");
    let mut cargo = exclusively("cross", || {
        if !debian_is_forced() && (source.exists() || rustup_add("component", "rust-src")) {
            let mut cargo = cargo();
            cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver");
            return Ok(cargo);
        }
        require(DEBIAN_RUST).context("no source of `core`: run `rustup component add rust-src`")?;
        let mut cargo = Command::new(DEBIAN_CARGO);
        cargo.current_dir(root()).env("RUSTC", DEBIAN_RUSTC);
        cargo.env("RUSTC_WORKSPACE_WRAPPER", "/usr/bin/clippy-driver");
        Ok(cargo)
    })?;
    cargo
        .arg("-Zbuild-std=core")
        .env("RUSTC_BOOTSTRAP", "1")
        // The paths in panics would fill the chip's RAM, by an amount that varies with the checkout.
        .env(
            "RUSTFLAGS",
            format!("-Ctarget-cpu={cpu} -Zlocation-detail=line"),
        )
        // rustc would warn of a flag that Debian's avr-gcc lacks, and then link without it.
        .env("RUSTC_LOG", "error")
        .env("CARGO_BUILD_TARGET", AVR)
        .env("CARGO_TARGET_DIR", avr_dir());
    Ok(cargo)
}

fn debian_is_forced() -> bool {
    env::var_os("LR_CROSS").is_some_and(|route| route == "debian")
}

fn rustc_print(what: &str) -> Result<PathBuf> {
    read(Command::new("rustc").args(["--print", what])).map(PathBuf::from)
}

fn library_dir(sysroot: &Path, target: &str) -> PathBuf {
    sysroot.join("lib/rustlib").join(target).join("lib")
}

fn rustup_add(kind: &str, name: &str) -> bool {
    eprintln!("set-up: rustup {kind} add {name}");
    let mut rustup = Command::new("rustup");
    rustup.args([kind, "add", name]).stdin(Stdio::null());
    let Ok(mut rustup) = rustup.spawn() else {
        return false;
    };
    if let Ok(Some(status)) = rustup.wait_timeout(RUSTUP_TIME_LIMIT) {
        return status.success();
    }
    let _ = rustup.kill();
    let _ = rustup.wait();
    false
}

/// The private sysroot, named for the compiler's version since no other can read its libraries.
fn debian_sysroot() -> Result<PathBuf> {
    let version = read(Command::new(DEBIAN_RUSTC).arg("--version"))?;
    let number = version.split(' ').nth(1).unwrap_or_default();
    Ok(cache_dir()?.join(format!("sysroot-{number}")))
}

fn debian_cargo(target: &str) -> Result<Command> {
    require(DEBIAN_RUST)?;
    let sysroot = debian_sysroot()?;
    let bin = sysroot.join("bin");
    if !bin.join("rustc").exists() {
        lay_out(&sysroot)?;
    }
    if !library_dir(&sysroot, target).exists() {
        build_core(&sysroot, target)?;
    }
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([bin.clone()].into_iter().chain(env::split_paths(&path)))?;
    let mut cargo = Command::new(DEBIAN_CARGO);
    cargo
        .current_dir(root())
        .env("CARGO", DEBIAN_CARGO)
        .env("RUSTC", bin.join("rustc"))
        // These two make `cargo clippy` Debian's, with the same sysroot.
        .env("PATH", path)
        .env("SYSROOT", &sysroot);
    Ok(cargo)
}

/// Fills a new sysroot with the host's libraries, a linker, and a `rustc` that uses it.
fn lay_out(sysroot: &Path) -> Result<()> {
    let host = Path::new("lib/rustlib").join(rustc_print("host-tuple")?);
    let linker = rustc_print("sysroot")?.join(&host).join("bin/rust-lld");
    ensure!(linker.exists(), "{} is missing", linker.display());
    let links = [
        (Path::new("/usr").join(&host).join("lib"), host.join("lib")),
        (linker, host.join("bin/rust-lld")),
        (DEBIAN_CLIPPY.into(), "bin/cargo-clippy".into()),
    ];
    fs::create_dir_all(sysroot.join(&host).join("bin"))?;
    fs::create_dir_all(sysroot.join("bin"))?;
    for (original, link) in links {
        let link = sysroot.join(link);
        run(Command::new("ln").arg("-sfn").args([original, link]))?;
    }
    let rustc = sysroot.join("bin/rustc");
    let script = format!("#!/bin/sh\nexec {DEBIAN_RUSTC} --sysroot \"$SYSROOT\" \"$@\"\n");
    fs::write(&rustc, script)?;
    run(Command::new("chmod").arg("+x").arg(rustc))
}

fn build_core(sysroot: &Path, target: &str) -> Result<()> {
    eprintln!("set-up: building core for {target} with Debian's compiler, once");
    let work = sysroot.join("work");
    fs::create_dir_all(work.join("src"))?;
    fs::write(work.join("src/lib.rs"), "#![no_std]\n")?;
    let manifest = "[package]\nname = \"empty\"\nedition = \"2024\"\n[workspace]\n";
    fs::write(work.join("Cargo.toml"), manifest)?;
    let flags = "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked";
    run(Command::new(DEBIAN_CARGO)
        .current_dir(&work)
        .env("RUSTC", DEBIAN_RUSTC)
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTFLAGS", flags)
        .args(["build", "--quiet", "--release", "--target-dir", "out"])
        .args(["--target", target, "-Zbuild-std=core,alloc"])
        .arg("-Zbuild-std-features=compiler-builtins-mem"))?;

    // One rename, so that an interrupted build is never taken for a finished one.
    fs::create_dir_all(sysroot.join("lib/rustlib").join(target))?;
    let built = work.join("out").join(target).join("release/deps");
    fs::rename(built, library_dir(sysroot, target))?;
    Ok(fs::remove_dir_all(work)?)
}
