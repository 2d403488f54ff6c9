//! Devices in the field run the first release's firmware, and must go on taking grammars.

use std::path::Path;

use anyhow::Result;
use lr_harness::{Board, Device, Qemu};

use crate::support::{at_prompt, build, console};
use crate::updates::{DIM, flash_command, knows, with_dim, without_dim};

/// Whether `flash` succeeded, and all that it said.
fn flash(device: &mut Device, table: &Path) -> Result<(bool, String)> {
    let output = device.run_client(|port| flash_command(table, port))?;
    let said = String::from_utf8([output.stdout, output.stderr].concat())?;
    Ok((output.status.success(), said))
}

#[test]
#[ignore = "needs the first release's commit; `cargo xtask test` runs it if git has that"]
fn the_released_firmware_takes_a_grammar() -> Result<()> {
    let firmware = lr_setup::released_console()?;
    let mut device = at_prompt(&Qemu::new(Board::Microbit, firmware).prompt("> "))?;

    let (flashed, said) = flash(&mut device, &build(&with_dim(), &[])?)?;
    assert!(
        !flashed && said.contains("build it with `--format 1`"),
        "{said}"
    );
    assert!(!knows(&mut device, DIM)?);

    let trial = device.run_client(|port| {
        let mut command = flash_command(&with_dim(), port);
        command.arg("--trial");
        command
    })?;
    assert!(String::from_utf8(trial.stderr)?.contains("takes no table on trial"));

    let (flashed, said) = flash(&mut device, &with_dim())?;
    assert!(flashed && said.ends_with(", in format 1\n"), "{said}");
    assert!(knows(&mut device, DIM)?);
    device.reset()?;
    device.read_to_prompt()?;
    assert!(knows(&mut device, DIM)?);

    let (flashed, said) = flash(&mut device, &with_dim())?;
    assert!(flashed && said.contains("has this table already"), "{said}");

    // It has no key, so it stores a signature and does not look at it.
    let keys = tempfile::tempdir()?;
    lr_setup::make_key(keys.path(), "owner")?;
    let signed = device.run_client(|port| {
        let mut command = flash_command(&without_dim(), port);
        command
            .args(["--key", "owner.pem", "--serial", "1"])
            .current_dir(&keys);
        command
    })?;
    assert!(signed.status.success(), "{signed:?}");
    assert!(!knows(&mut device, DIM)?);
    Ok(())
}

#[test]
fn todays_firmware_boots_a_slot_of_format_1_and_is_then_sent_format_2() -> Result<()> {
    let options = ["--format", "1", "--emit", "hex", "--address", "0x38000"];
    let image = build(&with_dim(), &options)?;
    let mut device = at_prompt(&console(Board::Microbit)?.load_hex(&image))?;
    assert!(knows(&mut device, DIM)?);

    let newest = std::fs::metadata(build(&with_dim(), &[])?)?.len();
    let (flashed, said) = flash(&mut device, &with_dim())?;
    assert!(
        flashed && said.starts_with(&format!("flashed {newest} bytes")),
        "{said}"
    );
    assert!(knows(&mut device, DIM)?);
    Ok(())
}
