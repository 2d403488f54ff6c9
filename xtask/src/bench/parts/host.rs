//! The console language on the host, beside the Rust peers of `bench/host`.

use std::io::Write;

use anyhow::{Context, Result, bail};
use lr_setup::{cargo, read, target_dir};
use tempfile::NamedTempFile;

use crate::bench::contest::same_work;
use crate::bench::table::{Table, grouped, times};
use crate::bench::workload;

struct Speed {
    name: String,
    megabytes_a_second: f64,
    digest: u32,
}

/// `digest` is the device's, on the usual script.
pub fn measure(digest: u32) -> Result<Vec<Table>> {
    eprintln!("building the host's contestants");
    let (usual, long) = (race(workload::BYTES)?, race(10 * workload::BYTES)?);
    let ours = long.first().context("no contestant ran")?;
    let mut table = Table::new(
        "The console on the host",
        "Parser|MB/s|Against lr-builtin|MB/s at ten times the input|Against lr-builtin",
    );
    for (short, long) in usual.iter().zip(&long) {
        same_work(&short.name, short.digest, "the device", digest)?;
        same_work(&long.name, long.digest, &ours.name, ours.digest)?;
        table.row([
            &short.name,
            &grouped(short.megabytes_a_second),
            &times(short.megabytes_a_second / usual[0].megabytes_a_second),
            &grouped(long.megabytes_a_second),
            &times(long.megabytes_a_second / ours.megabytes_a_second),
        ]);
    }
    Ok(vec![table])
}

fn race(bytes: usize) -> Result<Vec<Speed>> {
    let script = workload::console(bytes);
    let mut file = NamedTempFile::new()?;
    file.write_all(&script)?;
    let lines = read(
        cargo()
            .env("CARGO_TARGET_DIR", target_dir())
            .args(["run", "--quiet", "--profile", "host"])
            .args(["--manifest-path", "bench/host/Cargo.toml"])
            .arg(file.path()),
    )?;
    let speed = |line: &str| {
        let [name, nanoseconds, digest] = line.split(' ').collect::<Vec<_>>()[..] else {
            bail!("bench/host printed {line:?}");
        };
        Ok(Speed {
            name: name.to_owned(),
            megabytes_a_second: script.len() as f64 * 1e3 / nanoseconds.parse::<f64>()?,
            digest: digest.parse()?,
        })
    };
    lines.lines().map(speed).collect()
}
