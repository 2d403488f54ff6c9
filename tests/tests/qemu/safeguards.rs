//! Signed tables and tables on trial, on the example console.

use std::fs;
use std::path::Path;

use anyhow::Result;
use lr_harness::{Board, Device, Qemu, Transcript};
use tempfile::{TempDir, TempPath};

use crate::support::{at_prompt, build, compiler, console, example, temporary};
use crate::updates::{DIM, SLOTS, extended, flash_command, knows, updated, with_dim, without_dim};

on_every_board!(the_demo_of_signatures_passes);

/// Long enough that only the test ends the trial.
const PATIENT: &str = "--trial --trial-timeout 600000";

/// A folder with the keys `owner` and `stranger`.
struct Keys(TempDir);

impl Keys {
    fn new() -> Result<Self> {
        let folder = TempDir::new()?;
        lr_setup::make_key(folder.path(), "owner")?;
        lr_setup::make_key(folder.path(), "stranger")?;
        Ok(Self(folder))
    }

    /// A console that has the owner's key.
    fn console(&self, board: Board) -> Result<Qemu> {
        let qemu = console(board)?.compiler(compiler().in_folder(self.0.path()));
        Ok(qemu.public_key(self.0.path().join("owner.der")))
    }

    fn build(&self, grammar: &Path, options: &str) -> Result<TempPath> {
        let (output, options) = (temporary(".bin", [])?, Vec::from_iter(options.split(' ')));
        let compiler = compiler().in_folder(self.0.path());
        compiler.build(grammar, &output, &options)?;
        Ok(output)
    }

    /// The owner's signature, for a table that has no `dim`.
    fn signature_of_another_table(&self) -> Result<TempPath> {
        let signed = fs::read(self.build(&without_dim(), "--key owner.pem --serial 9")?)?;
        temporary(".sig", &signed[signed.len() - 104..])
    }
}

/// The exit status of `flash`, and all that it said.
fn flash(device: &mut Device, table: &Path, options: &str) -> Result<(i32, String)> {
    let output = device.run_client(|port| {
        let mut command = flash_command(table, port);
        command.args(options.split_whitespace());
        command
    })?;
    let said = String::from_utf8([output.stderr, output.stdout].concat())?;
    Ok((output.status.code().unwrap_or(-1), said))
}

#[track_caller]
fn assert_said((status, said): (i32, String), expected: i32, part: &str) {
    assert!(
        status == expected && said.contains(part),
        "{status}: {said}"
    );
}

fn the_demo_of_signatures_passes(board: Board) -> Result<()> {
    let keys = Keys::new()?;
    Transcript::read(example("signed.transcript"))?.run(&mut keys.console(board)?.boot()?)
}

#[test]
fn an_unsigned_or_altered_upload_is_refused_and_a_signed_blob_is_taken() -> Result<()> {
    let keys = Keys::new()?;
    let mut device = at_prompt(&keys.console(Board::Microbit)?)?;
    assert_said(flash(&mut device, &with_dim(), "")?, 1, "is unsigned");
    let copied = keys.signature_of_another_table()?;
    let forged = format!("--signature {}", copied.display());
    assert_said(flash(&mut device, &with_dim(), &forged)?, 1, "was altered");
    assert!(!knows(&mut device, DIM)?);

    let signed = keys.build(&with_dim(), "--key owner.pem --serial 3")?;
    assert_said(flash(&mut device, &signed, "")?, 0, "flashed");
    let refusal = "error: it is a downgrade from serial number 3";
    assert_eq!(device.ask("rollback")?[0], refusal);
    assert!(knows(&mut device, DIM)?);
    Ok(())
}

#[test]
fn what_a_probe_wrote_is_checked_at_boot() -> Result<()> {
    let keys = Keys::new()?;
    let image = |grammar: &Path, slot: usize, options: &str| {
        let options = format!("--emit hex --address {} {options}", SLOTS[slot]);
        keys.build(grammar, options.trim_end())
    };
    let kept = image(&without_dim(), 1, "--key owner.pem --serial 5")?;
    let copied = keys.signature_of_another_table()?;
    for (options, reason) in [
        ("", Some("unsigned")),
        ("--key stranger.pem --serial 6", Some("foreign")),
        (
            &format!("--signature {}", copied.display()),
            Some("altered"),
        ),
        ("--key owner.pem --serial 4", Some("downgrade")),
        ("--key owner.pem --serial 6", None),
    ] {
        let probed = image(&with_dim(), 0, options)?;
        let qemu = keys.console(Board::Microbit)?.load_hex(&kept);
        let mut device = qemu.load_hex(&probed).boot()?;
        let greeting = device.read_to_prompt()?;
        let expected = reason.unwrap_or("flashed table");
        assert!(greeting[1].contains(expected), "{greeting:?}");
        assert_eq!(knows(&mut device, DIM)?, reason.is_none());
    }

    let bare = build(&with_dim(), &[])?;
    let mut device = at_prompt(&keys.console(Board::Microbit)?.boot_table(&bare))?;
    assert!(!knows(&mut device, DIM)?);
    Ok(())
}

/// Puts a table on trial that has `wipe` and `keep` and no `dim`, and does not confirm it.
fn start_trial(device: &mut Device, options: &str) -> Result<()> {
    let grammar = extended(r#"| "wipe" => reset() | "keep" => confirm()"#)?;
    device.send("update\n")?;
    device.read_until("waiting for lr-compile flash")?;
    let output = device.run_client(|port| {
        let mut command = compiler().command();
        command.arg("flash").arg(&grammar).args(["--port", port]);
        command.args(options.split(' '));
        command
    })?;
    assert!(output.stdout.starts_with(b"on trial"), "{output:?}");
    Ok(())
}

#[test]
fn a_reset_undoes_a_trial_unless_the_firmware_has_confirmed_it() -> Result<()> {
    let mut device = updated(Board::Microbit)?;
    for confirms in [false, true] {
        start_trial(&mut device, PATIENT)?;
        assert!(knows(&mut device, "wipe")?);
        assert!(device.ask("table")?[0].ends_with(", on trial"));
        assert_said(flash(&mut device, &without_dim(), "")?, 1, "is on trial");
        if confirms {
            assert!(!device.ask("keep")?[0].ends_with(", on trial"));
        }
        device.reset()?;
        device.read_to_prompt()?;
        assert_eq!(knows(&mut device, "wipe")?, confirms);
        assert_eq!(knows(&mut device, DIM)?, !confirms);
    }
    Ok(())
}

#[test]
fn a_table_may_rename_the_command_that_opens_update_mode() -> Result<()> {
    let mut device = updated(Board::Microbit)?;
    let renamed = example("grammars/device-bad.lr");
    let options = format!("{PATIENT} --reopen udpate");
    assert_said(flash(&mut device, &renamed, &options)?, 0, "tried and kept");
    device.reset()?;
    device.read_to_prompt()?;
    assert!(knows(&mut device, "led 1 on")? && !knows(&mut device, DIM)?);
    Ok(())
}
