//! Links `tests/no-panic`, which is possible only while the runtime has no panic path.

use std::process::{Command, Output};

use anyhow::Result;
use lr_setup::{CORTEX_M0, Tool, cross_cargo, cross_dir, read, require};

const OBJDUMP: &str = "arm-none-eabi-objdump";

fn link(opt_level: &str, features: &str) -> Result<Output> {
    Ok(cross_cargo(CORTEX_M0)?
        .args(["build", "--release", "--features", features])
        .args(["--manifest-path", "tests/no-panic/Cargo.toml"])
        .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", opt_level)
        .output()?)
}

/// One test, because every build writes the same file.
#[test]
fn the_runtime_links_without_a_panic_or_an_atomic() -> Result<()> {
    require(&[Tool::new(OBJDUMP, "binutils-arm-none-eabi")])?;
    for opt_level in ["3", "s"] {
        let output = link(opt_level, "")?;
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "at {opt_level}: {messages}");

        // This core makes an atomic out of a barrier, or by turning interrupts off.
        let program = cross_dir().join(CORTEX_M0).join("release/lr-no-panic");
        let code = read(Command::new(OBJDUMP).arg("-d").arg(program))?;
        assert!(code.contains("lr_core_nostd"), "the runtime was left out");
        assert!(!code.contains("\tdmb\t") && !code.contains("\tcpsid\t"));
    }

    let control = link("s", "planted-panic")?;
    let messages = String::from_utf8_lossy(&control.stderr);
    assert!(!control.status.success());
    let complaint = "undefined symbol: a_panic_path_is_linked";
    assert!(messages.contains(complaint), "{messages}");
    Ok(())
}
