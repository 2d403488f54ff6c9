//! Follows the C tutorial in a new folder outside the checkout, which CMake fetches from a git URL.

use std::fs;
use std::process::Command;

use anyhow::Result;
use lr_harness::{Board, Compiler, Qemu, Transcript};
use lr_setup::{CORTEX_M0, Tool, cross_dir, lend_cross_cargo, read, require, root};
use tempfile::TempDir;

use crate::markdown::Page;
use crate::tutorial::snapshot;

#[test]
fn the_c_tutorial_works_from_git() -> Result<()> {
    require(&[
        Tool::QEMU_ARM,
        Tool::new("git", "git"),
        Tool::new("cmake", "cmake"),
    ])?;
    let (folder, url) = (TempDir::new()?, snapshot("tutorial-c.git")?);
    let mut transcripts = Vec::new();
    for (name, text) in Page::read(&root().join("docs/guide/tutorial-c.md"))?.files() {
        let path = folder.path().join(name);
        fs::write(&path, text.replace("file:///path/to/checkout", &url))?;
        transcripts.extend(name.ends_with(".transcript").then_some(path));
    }
    assert_eq!(transcripts.len(), 2);

    let cmake = |args: &[&str]| {
        let mut cmake = Command::new("cmake");
        lend_cross_cargo(&mut cmake, CORTEX_M0)?;
        read(cmake.args(args).current_dir(&folder))
    };
    // With these two, what is built already serves again.
    let compiler = lr_setup::compiler()?;
    let built = format!("-DLR_COMPILE={}", compiler.display());
    let cargo_dir = format!("-DLR_CARGO_DIR={}", cross_dir().display());
    cmake(&["-S", ".", "-B", "out", &built, &cargo_dir])?;
    cmake(&["--build", "out"])?;

    let qemu = Qemu::new(Board::Microbit, folder.path().join("out/lamp.elf"));
    let qemu = qemu.prompt("> ").compiler(Compiler::at(compiler));
    for transcript in transcripts {
        Transcript::read(transcript)?.run(&mut qemu.boot()?)?;
    }
    Ok(())
}
