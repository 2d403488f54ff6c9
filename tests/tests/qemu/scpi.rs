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
fn events_reach_the_status_byte_through_their_enable_registers() -> Result<()> {
    let mut device = qemu("scpi", Board::Microbit)?.boot()?;
    for (messages, response) in [
        ("*ESR?;*ESR?;*TST?;SYST:VERS?", "128;0;0;1999.0"),
        ("*STB?;*STB?", "0;16"),
        ("*WAI;*OPC;*ESR?", "1"),
        ("BOGUS\nVOLT 31\n*STB?", "4"),
        ("*ESE 32;*STB?", "36"),
        ("*SRE 255;*STB?;*SRE?", "100;191"),
        ("*RST;*ESR?", "48"),
        ("*CLS;*STB?;*ESE?", "0;32"),
        ("OUTP ON;*STB?;STAT:OPER:COND?", "0;256"),
        ("STAT:OPER:ENAB 65535;*STB?;ENAB?", "192;32767"),
        ("STAT:OPER?;OPER?;OPER:COND?", "256;0;256"),
        (
            "VOLT 1,(@2);CURR 0,(@2);CURR 1,(@2);STAT:QUES:ENAB 1;*STB?;COND?",
            "72;0",
        ),
        ("STAT:PRES;*STB?;QUES:ENAB?;EVEN?", "0;0;1"),
    ] {
        device.send(format!("{messages}\n"))?;
        assert_eq!(device.read_line()?, response, "{messages}");
    }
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
        ("VOLT 1,(@3)", "-222,\"Data out of range\""),
        ("VOLT 1,(@1,2)", "-224,\"Illegal parameter value\""),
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
