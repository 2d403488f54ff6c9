//! The SCPI bench supply.

use std::process::Command;

use anyhow::Result;
use lr_harness::Board;

use crate::support::qemu;

#[test]
fn pyvisa_drives_it() -> Result<()> {
    let mut python = Command::new(lr_setup::python_tools()?.join("python"));
    let mut device = qemu("scpi", Board::Microbit)?.boot()?;
    let output = device.run_client(|port| {
        python
            .arg(lr_setup::root().join("tests/drive_supply.py"))
            .arg(port);
        python
    })?;
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8(output.stderr)?
    );
    Ok(())
}

#[test]
fn a_query_can_ask_for_a_limit() -> Result<()> {
    let mut device = qemu("scpi", Board::Microbit)?.boot()?;
    device.send("VOLT 5;VOLT? MAX;CURR? DEF;VOLT?\n")?;
    assert_eq!(device.read_line()?, "30.000;1.000;5.000");
    Ok(())
}

#[test]
fn errors_get_their_standard_codes() -> Result<()> {
    let mut device = qemu("scpi", Board::Microbit)?.boot()?;
    for (message, error) in [
        ("VOLT 5", "0,\"No error\""),
        ("VOLT 'five'", "-104,\"Data type error\""),
        ("*RST 1", "-108,\"Parameter not allowed\""),
        ("VOLT 1,2", "-108,\"Parameter not allowed\""),
        ("TRIG:COUN", "-109,\"Missing parameter\""),
        ("VOLT ;*RST", "-109,\"Missing parameter\""),
        ("VOLTA 5", "-113,\"Undefined header\""),
        ("VOLT 1; TRIG:WAIT 5", "-113,\"Undefined header\""),
        ("TRIG", "-113,\"Undefined header\""),
        ("SOUR3:VOLT 1", "-114,\"Header suffix out of range\""),
        ("VOLT 5 A", "-131,\"Invalid suffix\""),
        ("VOLT 30.001", "-222,\"Data out of range\""),
        ("*ESE 256", "-222,\"Data out of range\""),
        (
            "DISP:TEXT 'far more than fits on the display'",
            "-223,\"Too much data\"",
        ),
        ("OUTP MAYBE", "-224,\"Illegal parameter value\""),
    ] {
        device.send(format!("{message}\nSYST:ERR?\n"))?;
        assert_eq!(device.read_line()?, error, "{message}");
    }
    Ok(())
}
