//! The device console: one blob and one set of transcripts on every board.

use std::fs;

use anyhow::Result;
use lr_harness::{Board, Transcript, matches};

use crate::support::{
    at_prompt, build, compiler, console, example, files_in, resynchronise, temporary,
};

on_every_board!(
    transcripts_pass,
    an_overrun_costs_one_record,
    flow_control_loses_nothing,
    a_damaged_boot_table_gives_way_to_the_built_in_one,
);

fn transcripts_pass(board: Board) -> Result<()> {
    let blob = build(&example("grammars/device.lr"), &[])?;
    let qemu = console(board)?.boot_table(&blob);
    for path in files_in(&example("transcripts"))? {
        Transcript::read(path)?.run(&mut qemu.boot()?)?;
    }
    Ok(())
}

#[test]
fn transcripts_pass_on_the_host() -> Result<()> {
    for path in files_in(&example("transcripts"))? {
        Transcript::read(path)?.run_on_host(&compiler(), example("grammars/device.lr"))?;
    }
    Ok(())
}

fn an_overrun_costs_one_record(board: Board) -> Result<()> {
    let mut device = at_prompt(&console(board)?)?;
    assert_eq!(device.ask("flow off")?, ["ok"]);
    // The queue overflows during the sleep, in the blanks of the third line.
    device.send(format!("sleep 1500\nset before = 1\nled 1 on{:300}", ""))?;
    device.read_until("error: input lost")?;
    // Both what came before the gap and what comes after it would be valid alone.
    device.send("led 2 on")?;
    resynchronise(&mut device)?;
    let state = device.ask("get before; get led1; get led2")?;
    assert_eq!(state, ["before = 1", "led1 = 0", "led2 = 0"]);
    Ok(())
}

fn flow_control_loses_nothing(board: Board) -> Result<()> {
    let mut device = at_prompt(&console(board)?)?;
    let script = "set n = 0; sleep 200\n".to_owned() + &"set n = n + 1\n".repeat(200);
    device.send(&script)?;
    for _ in script.lines() {
        device.read_to_prompt()?;
    }
    assert_eq!(device.ask("get n")?, ["n = 200"]);
    Ok(())
}

fn a_damaged_boot_table_gives_way_to_the_built_in_one(board: Board) -> Result<()> {
    let mut bytes = fs::read(build(&example("grammars/device-v2.lr"), &[])?)?;
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    let damaged = temporary(".blob", bytes)?;
    let mut device = console(board)?.boot_table(&damaged).boot()?;
    let transcript = "\
        console on ...\n\
        the boot table is refused: the blob is damaged...\n\
        built-in table, ...\n\
        > led 1 on\n\
        ok";
    Transcript::parse(transcript)?.run(&mut device)
}

#[test]
fn the_kernel_parses_its_command_line_with_its_boot_module() -> Result<()> {
    let blob = build(&example("grammars/device-v2.lr"), &[])?;
    let line = "set level = 6 * 7; dim 1 to level%; led 1 up";
    let kernel = console(Board::X86_64)?.boot_table(&blob);
    let mut device = kernel.args(["-append", line]).boot()?;
    let greeting = device.read_to_prompt()?;
    assert!(matches("boot table, ...", &greeting[1]), "{greeting:?}");
    let caret = format!("{:>1$}", "^", "$ ".len() + line.len() - 1);
    let error = "error: expected `on` or `off`";
    assert_eq!(
        greeting[2..],
        [&format!("$ {line}"), "ok", "ok", &caret, error]
    );
    assert_eq!(device.ask("get pwm1")?, ["pwm1 = 42"]);
    Ok(())
}
