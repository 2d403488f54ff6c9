//! The ready UBX grammar, on the binary frames of real receivers' logs.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::jobs::{COLUMNS, cells};
use crate::bench::compiler::grammar;
use crate::bench::files;
use crate::bench::firmware::Goal;
use crate::bench::jobs::{Bench, Job, MOST_INPUT, Program};
use crate::bench::table::Table;

pub fn measure(bench: &Bench<'_>, data: &Path) -> Result<Table> {
    let mut input = Vec::new();
    for file in files(&data.join("ubx"))? {
        for frame in frames(&fs::read(file)?) {
            if input.len() + frame.len() <= MOST_INPUT {
                input.extend(frame);
            }
        }
    }
    ensure!(!input.is_empty(), "the logs in `ubx` have no frame");
    let job = Job {
        name: "ubx",
        grammar: grammar("ubx"),
        input,
    };
    let mut table = Table::new("UBX frames", &format!("Build|Bytes a call|{COLUMNS}"));
    let programs = [Program::New, Program::Open, Program::NewPieces];
    for row in bench.measure(&job, Goal::Size, &programs)? {
        let [per_byte, worst, flash, ram] = &cells(row.cost);
        let piece = &row.program.piece().to_string();
        table.row([row.program.label(), piece, per_byte, worst, flash, ram]);
    }
    Ok(table)
}

/// Those with a good checksum, without the NMEA and RTCM between them.
fn frames(mut log: &[u8]) -> Vec<&[u8]> {
    let mut frames = Vec::new();
    while !log.is_empty() {
        let frame = first_frame(log);
        log = &log[frame.map_or(1, <[u8]>::len)..];
        frames.extend(frame);
    }
    frames
}

fn first_frame(log: &[u8]) -> Option<&[u8]> {
    let &[0xB5, 0x62, _, _, low, high, ..] = log else {
        return None;
    };
    let frame = log.get(..8 + usize::from(u16::from_le_bytes([low, high])))?;
    let (summed, check) = frame[2..].split_last_chunk()?;
    let add = |[a, b]: [u8; 2], &byte| [a.wrapping_add(byte), b.wrapping_add(a).wrapping_add(byte)];
    (summed.iter().fold([0; 2], add) == *check).then_some(frame)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_frames_are_measured() {
        let ack: &[u8] = b"\xB5\x62\x05\x01\x02\x00\x06\x01\x0F\x38";
        let log = [b"$GPTXT*4F\r\n", ack, &ack[..9], ack, &ack[..7]].concat();
        assert_eq!(frames(&log), [ack; 2]);
    }
}
