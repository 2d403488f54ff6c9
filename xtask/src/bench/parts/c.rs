//! The six jobs from C, beside the same firmware in Rust.

use anyhow::{Context, Result};

use crate::bench::firmware::Goal;
use crate::bench::jobs::{Bench, Job, Program, Row};
use crate::bench::table::{Table, grouped, times};

fn programs(job: &Job) -> &'static [Program] {
    use Program::{Console, New, NewPieces, Open, Updates};
    match job.name {
        "shell" => &[New, NewPieces, Open, Console, Updates],
        _ => &[New, NewPieces, Open],
    }
}

/// The rows in Rust that [`measure`] needs.
pub fn in_rust(bench: &Bench<'_>, jobs: &[Job]) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for job in jobs {
        for programs in
            programs(job).split_inclusive(|&it| it == Program::Open || it == Program::Console)
        {
            rows.extend(bench.measure(job, Goal::Size, programs)?);
        }
    }
    Ok(rows)
}

pub fn measure(bench: &Bench<'_>, jobs: &[Job], in_rust: &[Row]) -> Result<Table> {
    let mut table = Table::new(
        "From C, and against the same firmware in Rust",
        "Job|Build|Bytes a call|Instructions a byte|Worst call|Flash|RAM",
    );
    for job in jobs {
        for &program in programs(job) {
            let is_same =
                |it: &&Row| (it.job, it.program, it.goal) == (job.name, program, Goal::Size);
            let rust = in_rust
                .iter()
                .find(is_same)
                .context("a row in Rust is missing")?
                .cost;
            let c = bench.measure_in_c(job, program)?;
            let cell = |c: f64, rust: f64| format!("{} ({})", grouped(c), times(c / rust));
            table.row([
                job.name,
                program.label(),
                &program.piece().to_string(),
                &cell(c.per_byte, rust.per_byte),
                &cell(c.worst_call, rust.worst_call),
                &cell(c.flash.into(), rust.flash.into()),
                &cell(c.ram.into(), rust.ram.into()),
            ]);
        }
    }
    Ok(table)
}
