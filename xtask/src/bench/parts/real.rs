//! The NMEA and G-code grammars on the device, with real files.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::bench::files;
use crate::bench::firmware::{Firmware, Goal};
use crate::bench::table::{Table, grouped};

/// How much of a file is put in the board's flash.
const MOST_BYTES: usize = 100_000;

pub fn measure(firmware: &Firmware, data: &Path) -> Result<Vec<Table>> {
    let mut speeds = Table::new(
        "Real files: instructions a byte, not cycles",
        "File|Bytes|Accepted|Rejected|Size build|Speed build",
    );
    let mut sizes = Table::new(
        "Firmware for real files",
        "Grammar|Build|Instructions a byte|Flash|RAM",
    );
    for language in ["nmea", "gcode"] {
        let mut all = Vec::new();
        for path in files(&data.join(language))? {
            let name = path.file_name().unwrap_or_default().display();
            let bytes = fs::read(&path).with_context(|| format!("cannot read {name}"))?;
            let script = first_lines(&bytes);
            if script.is_empty() {
                continue;
            }
            let size = firmware.measure(language, Goal::Size, script)?;
            let speed = firmware.measure(language, Goal::Speed, script)?;
            ensure!(
                (&size.run.reports, size.run.errors) == (&speed.run.reports, speed.run.errors),
                "the builds for size and for speed read {name} differently"
            );
            speeds.row([
                &format!("{language}/{name}"),
                &grouped(script.len() as u32),
                &grouped(*size.run.reports.first().context("no count of records")?),
                &grouped(size.run.errors),
                &format!("{:.1}", size.per_byte),
                &format!("{:.1}", speed.per_byte),
            ]);
            all.push((script.len() as f64, [size, speed]));
        }
        let (_, first) = all
            .first()
            .with_context(|| format!("no {language} files"))?;
        let bytes: f64 = all.iter().map(|(bytes, _)| bytes).sum();
        for (build, figures) in first.iter().enumerate() {
            let runs = || all.iter().map(|(_, builds)| &builds[build]);
            let instructions: f64 = runs().map(|it| it.run.instructions).sum();
            sizes.row([
                &format!("{language}.lr"),
                &figures.build(),
                &format!("{:.1}", instructions / bytes),
                &grouped(runs().map(|it| it.flash).fold(0, u32::max)),
                &grouped(runs().map(|it| it.run.ram).fold(0, u32::max)),
            ]);
        }
    }
    Ok(vec![sizes, speeds])
}

fn first_lines(bytes: &[u8]) -> &[u8] {
    let Some(head) = bytes.get(..MOST_BYTES) else {
        return bytes;
    };
    let last = head.iter().rposition(|byte| b"\r\n".contains(byte));
    last.map_or(head, |last| &head[..=last])
}
