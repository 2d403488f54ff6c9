//! Replacing the console's grammar, and all that can go wrong with it.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use lr_harness::{Board, Device, Qemu};
use tempfile::TempPath;

use crate::support::{at_prompt, build, compiler, console, example, resynchronise, temporary};

on_every_board!(a_reset_in_mid_upload_leaves_the_old_table);

/// The micro:bit's two slots.
pub const SLOTS: [&str; 2] = ["0x38000", "0x3c000"];
pub const DIM: &str = "dim 1 to 2%";

pub fn with_dim() -> PathBuf {
    example("grammars/device-v2.lr")
}

pub fn without_dim() -> PathBuf {
    example("grammars/device.lr")
}

/// The console's own grammar with more commands.
pub fn extended(commands: &str) -> Result<TempPath> {
    let grammar = fs::read_to_string(without_dim())?;
    let last = "=> restart()\n";
    assert!(grammar.contains(last));
    temporary(".lr", grammar.replace(last, &format!("{last}{commands}\n")))
}

pub fn flash_command(grammar: &Path, port: &str) -> Command {
    let mut command = compiler().command();
    command.arg("flash").arg(grammar);
    command.args(["--port", port, "--open", "update"]);
    command
}

fn flash(device: &mut Device, grammar: &Path) -> Result<()> {
    let output = device.run_client(|port| flash_command(grammar, port))?;
    assert!(output.status.success(), "{output:?}");
    Ok(())
}

pub fn knows(device: &mut Device, command: &str) -> Result<bool> {
    Ok(device.ask(command)? == ["ok"])
}

/// A device that runs a flashed table with `dim`.
pub fn updated(board: Board) -> Result<Device> {
    let mut device = at_prompt(&console(board)?)?;
    flash(&mut device, &with_dim())?;
    Ok(device)
}

/// Starts to flash `grammar`, and cuts the cable after `cut` bytes.
fn flash_until(device: &mut Device, grammar: &Path, cut: usize) -> Result<()> {
    let mut left = cut;
    let cable = |bytes: &mut Vec<u8>| {
        bytes.truncate(left);
        left -= bytes.len();
        match left {
            0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    };
    let output = device.run_client_through(|port| flash_command(grammar, port), cable)?;
    assert_eq!(left, 0, "{output:?}");
    Ok(())
}

fn a_reset_in_mid_upload_leaves_the_old_table(board: Board) -> Result<()> {
    let next = build(&extended(r#"| "wipe" => reset()"#)?, &[])?;
    let length = fs::metadata(&next)?.len() as usize;
    let mut device = updated(board)?;
    let old = device.ask("table")?;

    // The commit follows the whole blob and its framing, so it is past each of these cuts.
    for cut in [40, 200, length / 2, length] {
        flash_until(&mut device, &next, cut)?;
        device.reset()?;
        assert_eq!(device.read_to_prompt()?[1..], old, "cut at {cut}");
        resynchronise(&mut device)?;
        assert!(knows(&mut device, DIM)? && !knows(&mut device, "wipe")?);
    }
    flash(&mut device, &next)?;
    assert!(knows(&mut device, "wipe")?);
    Ok(())
}

#[test]
fn after_the_cable_is_pulled_update_mode_closes_by_itself() -> Result<()> {
    let mut device = updated(Board::Microbit)?;
    flash_until(&mut device, &without_dim(), 1000)?;
    device.read_until("the table is unchanged")?;
    device.read_to_prompt()?;
    assert!(knows(&mut device, DIM)?);
    Ok(())
}

#[test]
fn dropped_doubled_and_corrupted_frames_are_survived() -> Result<()> {
    let mut device = at_prompt(&console(Board::Microbit)?)?;
    let mut pieces = 0;
    let cable = |bytes: &mut Vec<u8>| {
        pieces += 1;
        let middle = bytes.len() / 2;
        match pieces {
            8 => bytes.clear(),
            12 => bytes.extend_from_within(..),
            16 => bytes[middle] ^= 0x10,
            _ => {}
        }
        ControlFlow::Continue(())
    };
    let output = device.run_client_through(|port| flash_command(&with_dim(), port), cable)?;
    assert!(output.status.success() && pieces > 16, "{output:?}");
    assert!(knows(&mut device, DIM)?);
    Ok(())
}

fn is_refused(grammar: &Path, reason: &str) -> Result<()> {
    let mut device = updated(Board::Microbit)?;
    let old = device.ask("table")?;
    let output = device.run_client(|port| flash_command(grammar, port))?;
    let message = String::from_utf8(output.stderr)?;
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains(reason), "{message}");
    assert!(knows(&mut device, DIM)?);
    device.reset()?;
    assert_eq!(device.read_to_prompt()?[1..], old);
    Ok(())
}

#[test]
fn an_unknown_action_is_refused() -> Result<()> {
    is_refused(&extended(r#"| "launch" n=INT => launch(n)"#)?, "launch(")
}

#[test]
fn a_blob_larger_than_the_slot_is_refused() -> Result<()> {
    let help = "## This help goes on for longer than a slot does.\n".repeat(400);
    is_refused(&extended(&format!(r#"{help}| "wipe" => reset()"#))?, "slot")
}

fn boots_with_dim(qemu: &Qemu) -> Result<()> {
    let mut device = qemu.boot()?;
    let greeting = device.read_to_prompt()?;
    assert!(greeting[1].starts_with("flashed table"), "{greeting:?}");
    assert!(knows(&mut device, DIM)?);

    // An upload takes over from the image, though the image is still in the other slot.
    flash(&mut device, &without_dim())?;
    device.reset()?;
    device.read_to_prompt()?;
    assert!(!knows(&mut device, DIM)?);
    Ok(())
}

#[test]
fn a_hex_image_boots_from_either_slot() -> Result<()> {
    let microbit = SLOTS.map(|address| (Board::Microbit, address));
    for (board, address) in microbit.into_iter().chain([(Board::Riscv, "0x22000000")]) {
        let image = build(&with_dim(), &["--emit", "hex", "--address", address])?;
        boots_with_dim(&console(board)?.load_hex(&image))?;
    }
    Ok(())
}

#[test]
fn a_uf2_image_boots() -> Result<()> {
    let image = build(&with_dim(), &["--emit", "uf2", "--address", SLOTS[1]])?;
    // As a bootloader does: each block of 512 bytes says where its payload goes.
    let mut qemu = console(Board::Microbit)?;
    let mut payloads = Vec::new();
    for block in fs::read(image)?.chunks(512) {
        let word = |index: usize| u32::from_le_bytes(block.as_chunks().0[index]);
        assert_eq!(
            [word(0), word(1), word(127)],
            [0x0a32_4655, 0x9e5d_5157, 0x0ab1_6f30]
        );
        let payload = temporary(".bin", &block[32..][..word(4) as usize])?;
        qemu = qemu.load(&payload, word(3).into());
        payloads.push(payload);
    }
    boots_with_dim(&qemu)
}
