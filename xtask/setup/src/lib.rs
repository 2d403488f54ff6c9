//! Finds or installs the tools that the project's tasks, tests and benchmarks need.
//!
//! Every function does only what is missing and says so first. Where it may not install
//! something, its error holds the command to run.

mod cross;
mod keys;
mod packages;
mod products;
mod released;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use anyhow::{Context, Result, ensure};

pub use cross::{
    AVR, CORTEX_M0, CORTEX_M4, RISCV32, X86_64, avr_cargo, avr_dir, cross_cargo, cross_dir,
    has_target, lend_cross_cargo,
};
pub use keys::make_key;
pub use packages::{Tool, python_tools, require, yacc_corpus};
pub use products::{c_library, compiler, embassy_example, firmware, firmware_cargo};
pub use released::{has_first_release, released_console, released_tree};

/// The root of the checkout.
pub fn root() -> &'static Path {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    here.ancestors().nth(2).unwrap_or(here)
}

/// Cargo's output folder for the host.
pub fn target_dir() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// `cargo` for the host, at the root of the checkout.
pub fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(root());
    cargo
}

/// Runs a command to its end, and fails unless it succeeds.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| cannot_start(command))?;
    ensure!(status.success(), "`{}` failed ({status})", spell(command));
    Ok(())
}

/// As [`run`], and returns what the command printed, trimmed.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| cannot_start(command))?;
    let status = output.status;
    ensure!(status.success(), "`{}` failed ({status})", spell(command));
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn cannot_start(command: &Command) -> String {
    format!("cannot start `{}`", spell(command))
}

fn spell(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
    words.join(" ")
}

/// Where downloads and sysroots are kept, so that every checkout shares them.
fn cache_dir() -> Result<PathBuf> {
    let base = env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".cache")));
    let dir = base.unwrap_or_else(target_dir).join("lr-toolkit");
    fs::create_dir_all(&dir).with_context(|| format!("cannot create {}", dir.display()))?;
    Ok(dir)
}

/// Does `work` while no other thread or process is installing the thing called `name`.
fn exclusively<T>(name: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let path = cache_dir()?.join(name).with_extension("lock");
    let mut lock = fd_lock::RwLock::new(File::create(path)?);
    loop {
        match lock.write() {
            Ok(_guard) => return work(),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
}
