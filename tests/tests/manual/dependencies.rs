//! What each library brings into a user's build.

use anyhow::Result;
use lr_setup::{CORTEX_M0, cargo, read};

/// Which of `crates` are among the dependencies.
fn found<'a>(args: &[&str], crates: &[&'a str]) -> Result<Vec<&'a str>> {
    let tree = ["tree", "--prefix", "none", "--edges", "normal,build"];
    let tree = read(cargo().args(tree).args(args))?;
    let is_listed = |name: &&str| {
        tree.lines()
            .any(|line| line.split(' ').next() == Some(name))
    };
    Ok(crates.iter().copied().filter(is_listed).collect())
}

#[test]
fn a_build_script_gets_none_of_the_command_line() -> Result<()> {
    let crates = ["clap", "crossterm", "indicatif", "serialport"];
    assert_eq!(found(&["-p", "lr-compile"], &crates)?, crates);
    let build_script = ["-p", "lr-compile", "--no-default-features"];
    assert_eq!(found(&build_script, &crates)?, [""; 0]);
    Ok(())
}

#[test]
fn the_runtime_needs_no_stand_in_for_atomics() -> Result<()> {
    let runtime = [
        "-p",
        "lr-core-nostd",
        "--all-features",
        "--target",
        CORTEX_M0,
    ];
    let crates = [
        "heapless",
        "atomic-polyfill",
        "critical-section",
        "portable-atomic",
    ];
    assert_eq!(found(&runtime, &crates)?, ["heapless"]);
    Ok(())
}
