//! Builds the example firmware of the first release, from the repository's history.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{
    CORTEX_M0, Tool, cross_dir, exclusively, firmware_cargo, require, root, run, target_dir,
};

/// The commit of the first release.
const FIRST_RELEASE: &str = "cdccee398ec363f96a03224b28aa695d9c3450fd";

const PROGRAM: &str = "released-console";

/// Whether git has that commit, which a shallow clone or an archive lacks.
pub fn has_first_release() -> Result<bool> {
    require(&[Tool::new("git", "git")])?;
    let found = git(&["cat-file", "-e", FIRST_RELEASE]).output()?;
    Ok(found.status.success())
}

/// A folder with that release's files.
pub fn released_tree() -> Result<PathBuf> {
    let tree = target_dir().join(FIRST_RELEASE);
    exclusively("released", || {
        if tree.exists() {
            return Ok(());
        }
        ensure!(
            has_first_release()?,
            "git has no commit {FIRST_RELEASE}; fetch the whole history"
        );
        // An interrupted run must not leave what looks like a whole tree.
        let part = tree.with_extension("part");
        unpack(&part)?;
        set_apart(&part)?;
        Ok(fs::rename(part, &tree)?)
    })?;
    Ok(tree)
}

/// The ELF file of that release's console for the micro:bit.
pub fn released_console() -> Result<PathBuf> {
    require(&[Tool::QEMU_ARM])?;
    let tree = released_tree()?;
    let mut build = firmware_cargo("build", "firmware-example", CORTEX_M0)?;
    run(build.args(["--bin", PROGRAM]).current_dir(tree))?;
    Ok(cross_dir().join(CORTEX_M0).join("firmware").join(PROGRAM))
}

fn git(args: &[&str]) -> Command {
    let mut git = Command::new("git");
    git.current_dir(root()).args(args);
    git
}

fn unpack(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let archive = folder.join("release.tar");
    run(git(&["archive", FIRST_RELEASE, "--output"]).arg(&archive))?;
    run(Command::new("tar")
        .arg("-xmf")
        .arg(&archive)
        .current_dir(folder))?;
    Ok(fs::remove_file(archive)?)
}

/// The release shares the checkout's output folder, where its dependencies are built already.
/// Cargo would mistake its crates and its program for today's, so they get another version and name.
fn set_apart(tree: &Path) -> Result<()> {
    let replace = |file: &str, old: &str, new: &str| -> Result<()> {
        let text = fs::read_to_string(tree.join(file))?;
        ensure!(text.contains(old), "the released {file} has no {old}");
        Ok(fs::write(tree.join(file), text.replace(old, new))?)
    };
    replace("Cargo.toml", "0.1.0", "0.0.1")?;
    let renamed = format!("name = \"{PROGRAM}\"\npath = \"src/bin/console/main.rs\"");
    replace(
        "firmware-example/Cargo.toml",
        "name = \"console\"",
        &renamed,
    )
}
