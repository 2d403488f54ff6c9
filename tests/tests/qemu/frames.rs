//! Binary protocols: the Modbus server, and real receivers' UBX through the emulated UART.

use std::fs;
use std::process::Command;

use anyhow::Result;
use lr_harness::Board;

use crate::support::{Probe, qemu, ready_grammar, real_files};

on_every_board!(pymodbus_drives_the_server);

fn pymodbus_drives_the_server(board: Board) -> Result<()> {
    let mut python = Command::new(lr_setup::python_tools()?.join("python"));
    let mut device = qemu("modbus", board)?.boot()?;
    let output = device.run_client(|port| {
        python
            .arg(lr_setup::root().join("tests/drive_modbus.py"))
            .arg(port);
        python
    })?;
    let messages = String::from_utf8(output.stderr)?;
    assert!(output.status.success(), "{messages}");
    Ok(())
}

#[test]
#[ignore = "needs LR_DATA"]
fn real_ubx_logs_give_the_records_that_they_do_on_the_host() -> Result<()> {
    let mut probe = Probe::boot(Board::Microbit, &ready_grammar("ubx"), &[])?;
    let mut accepted = Vec::new();
    for path in real_files("ubx")? {
        let records = probe.parse(&fs::read(path)?)?;
        accepted.extend(records.iter().map(ToString::to_string));
    }
    for action in ["nav_pvt(", "frame(", "gga("] {
        assert!(accepted.iter().any(|it| it.starts_with(action)), "{action}");
    }
    Ok(())
}
