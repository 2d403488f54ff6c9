//! The NMEA reader, and real receivers' logs through the emulated UART.

use std::fs;

use anyhow::Result;
use lr_harness::{Board, Record, Transcript};
use serde_json::Value;

use crate::support::{Probe, build, qemu, ready_grammar, real_files};

/// Adds the `$`, the checksum and the line's end.
fn sentence(body: &str) -> String {
    let checksum = body.bytes().fold(0, |sum, byte| sum ^ byte);
    format!("${body}*{checksum:02X}\r\n")
}

#[test]
fn fixes_are_printed_in_degrees() -> Result<()> {
    let mut device = qemu("nmea", Board::Microbit)?.boot()?;
    assert_eq!(
        device.read_line()?,
        "NMEA reader on micro:bit, built-in table"
    );
    for (body, line) in [
        (
            "GPGGA,091502.50,5130.3000,N,00007.5000,W,1,08,0.9,35.2,M,47.0,M,,",
            "GPGGA fix 51.505000 -0.125000 at 09:15:02, 35.2 m, 8 satellites",
        ),
        (
            "GNRMC,235959,A,3351.000,S,15112.600,E,1.5,90.0,010120,,",
            "GNRMC fix -33.850000 151.210000 at 23:59:59, 1.5 knots",
        ),
        ("GPGGA,,,,,,0,,,,,,,,", "GPGGA no fix"),
        (
            "GPGSA,A,3,04,,09,,,,,,,,,12,2.5,1.3,2.1",
            "GPGSA 3 in use, 2.5 PDOP",
        ),
        ("PXYZ,,7,", "PXYZ 3 fields"),
    ] {
        device.send(sentence(body))?;
        assert_eq!(device.read_line()?, line);
    }
    Ok(())
}

#[test]
fn damaged_and_unfinished_sentences_are_dropped() -> Result<()> {
    let transcript = "\
        NMEA reader...\n\
        > $PXYZ,A,J*01\n\
        rejected: wrong checksum\n\
        >> $PXYZ,A,\n\
        rejected: record cut short\n\
        > $PXYZ,A,J*00\n\
        PXYZ 2 fields";
    Transcript::parse(transcript)?.run(&mut qemu("nmea", Board::Microbit)?.boot()?)
}

/// Degrees from NMEA's dddmm.mmmm, in floating point as the firmware does not.
fn degrees(angle: &Value, hemisphere: &Value) -> Option<f64> {
    let angle = angle.as_f64()?;
    let size = (angle / 100.0).trunc() + angle % 100.0 / 60.0;
    Some(if hemisphere == "S" || hemisphere == "W" {
        -size
    } else {
        size
    })
}

/// Checks a line of the reader's against the host's record, and says whether it was a fix.
fn check_line(line: &str, record: &Record) -> Result<bool> {
    let words: Vec<_> = line.split([' ', ',']).collect();
    let differs = format!("`{line}` is not {record}");
    if !record.is_accepted() {
        assert_eq!(words[0], "rejected:", "{differs}");
        return Ok(false);
    }
    let calls = record.json()["calls"].as_array();
    let call = calls.and_then(|calls| calls.last()).expect("a top action");
    let args = &call["args"];
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let address = match args.get("address") {
        Some(address) => text(address),
        None => text(&args["talker"]) + &text(&call["action"]).to_uppercase(),
    };
    assert!(line.starts_with(&format!("{address} ")), "{differs}");

    let position = degrees(&args["latitude"], &args["north"])
        .zip(degrees(&args["longitude"], &args["east"]))
        .filter(|_| args["status"] != "V" && args["quality"] != 0);
    assert_eq!(words[1] == "fix", position.is_some(), "{differs}");
    if let Some((latitude, longitude)) = position {
        assert!(
            (words[2].parse::<f64>()? - latitude).abs() < 1e-6,
            "{differs}"
        );
        assert!(
            (words[3].parse::<f64>()? - longitude).abs() < 1e-6,
            "{differs}"
        );
    }
    Ok(position.is_some())
}

#[test]
#[ignore = "needs LR_DATA"]
fn real_logs_give_the_sentences_that_they_do_on_the_host() -> Result<()> {
    let grammar = ready_grammar("nmea");
    let blob = build(&grammar, &[])?;
    let mut probe = Probe::boot(Board::Microbit, &grammar, &[])?;
    let mut reader = qemu("nmea", Board::Microbit)?.boot_table(&blob).boot()?;
    assert_eq!(reader.read_line()?, "NMEA reader on micro:bit, boot table");

    let logs = real_files("nmea")?;
    let mut fixes = 0;
    for path in &logs {
        let log = [fs::read(path)?, b"\r\n".to_vec()].concat();
        reader.send(&log)?;
        for record in probe.parse(&log)? {
            fixes += usize::from(check_line(&reader.read_line()?, &record)?);
        }
        reader.send(sentence("PEND"))?;
        assert_eq!(reader.read_line()?, "PEND 0 fields", "{}", path.display());
    }
    assert!(fixes >= logs.len());
    Ok(())
}
