//! The six jobs: what is measured of each, and its tables.

use anyhow::{Result, ensure};

use crate::bench::firmware::{Goal, Scope};
use crate::bench::jobs::{Bench, Cost, Job, Program, Row};
use crate::bench::table::{Table, grouped, times};
use crate::bench::workload;

const USUAL: [Program; 4] = [
    Program::New,
    Program::Open,
    Program::NewPieces,
    Program::OpenPieces,
];
const TUNED: [Program; 2] = [Program::New, Program::NewPieces];
const LOADING: [Program; 2] = [Program::Load, Program::LoadFormat1];

/// A job, a peer, and its instructions a byte, flash and RAM at a byte a call. They were measured
/// on this board and these inputs, but this repository does not build them.
const PEERS: [(&str, &str, [u32; 3]); 6] = [
    ("console", "embedded-cli 0.2.1", [584, 4_628, 288]),
    ("nmea", "minmea a8745af", [159, 4_916, 608]),
    ("gcode", "grbl's line and number readers", [85, 1_816, 196]),
    ("scpi", "scpi 1.0.1", [204, 42_012, 1_888]),
    ("scpi", "libscpi", [844, 32_616, 1_300]),
    ("json", "lwjson's stream parser", [95, 1_828, 928]),
];

/// The rows that have budgets, and with [`Scope::Everything`] those that are only published.
pub fn measure(bench: &Bench<'_>, jobs: &[Job], scope: Scope) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for job in jobs {
        let mut programs = USUAL.to_vec();
        if scope == Scope::Everything && ["console", "shell"].contains(&job.name) {
            programs.extend(LOADING);
        }
        if job.name == "shell" {
            programs.push(Program::Updates);
        }
        rows.extend(bench.measure(job, Goal::Size, &programs)?);
        rows.extend(bench.measure(job, Goal::Speed, &TUNED)?);
        if job.name == "shell" {
            rows.extend(bench.measure(job, Goal::Size, &[Program::Console])?);
        }
    }
    Ok(rows)
}

/// Each row that is tuned for speed, and the same with the default tuning.
fn tuned(rows: &[Row]) -> impl Iterator<Item = (&Row, &Row)> {
    let usual = |tuned: &Row| {
        let key = (tuned.job, tuned.program, Goal::Size);
        rows.iter().find(|it| (it.job, it.program, it.goal) == key)
    };
    let tuned = rows.iter().filter(|row| row.goal == Goal::Speed);
    tuned.filter_map(move |row| Some((row, usual(row)?)))
}

/// Fails if tuning for speed makes any job slower.
pub fn speed_pays(rows: &[Row]) -> Result<()> {
    for (tuned, usual) in tuned(rows) {
        let (job, piece) = (tuned.job, tuned.program.piece());
        let (tuned, usual) = (tuned.cost.per_byte, usual.cost.per_byte);
        ensure!(
            tuned <= usual,
            "at {piece} a call, {job} takes {tuned:.2} instructions a byte with `Tuning::Speed`, \
             and {usual:.2} without"
        );
    }
    Ok(())
}

/// The cells under [`COLUMNS`].
pub fn cells(cost: Cost) -> [String; 4] {
    let per_byte = format!("{:.1}", cost.per_byte);
    [
        per_byte,
        grouped(cost.worst_call),
        grouped(cost.flash),
        grouped(cost.ram),
    ]
}

pub const COLUMNS: &str = "Instructions a byte|Worst call|Flash|RAM";

pub fn tables(rows: &[Row]) -> Vec<Table> {
    let header = format!("Job|Build|{COLUMNS}");
    let mut bytes = Table::new("One byte a call", &header);
    let mut pieces = Table::new("64 bytes a call", &header);
    let mut extras = Table::new("The shell with a console or updates", &header);
    let mut loading = Table::new(
        "Loading a blob, and then one byte a call",
        "Job|Constructor|Instructions to load|Instructions a byte|Flash|RAM",
    );
    let loads = |job| {
        rows.iter()
            .any(|it| (it.job, it.program) == (job, Program::Load))
    };
    for row in rows.iter().filter(|row| row.goal == Goal::Size) {
        let [per_byte, worst, flash, ram] = &cells(row.cost);
        let (label, start) = (row.program.label(), &grouped(row.cost.start));
        let line = [row.job, label, per_byte, worst, flash, ram];
        match row.program {
            Program::New | Program::Open => bytes.row(line),
            Program::NewPieces | Program::OpenPieces => pieces.row(line),
            Program::Console | Program::Updates | Program::Trials | Program::Signatures => {
                extras.row(line)
            }
            Program::Load | Program::LoadFormat1 => {
                loading.row([row.job, label, start, per_byte, flash, ram])
            }
            Program::EmbeddedCli => {}
        }
        if row.program == Program::Open {
            for (_, name, figures) in PEERS.iter().filter(|peer| peer.0 == row.job) {
                let [per_byte, flash, ram] = &figures.map(grouped);
                bytes.row([row.job, &format!("*{name}*"), per_byte, "", flash, ram]);
            }
            if loads(row.job) {
                // Its other figures stand in the first table.
                loading.row([row.job, "`open`", start, "", "", ""]);
            }
        }
    }
    vec![bytes, pieces, speed(rows), extras, loading]
}

fn speed(rows: &[Row]) -> Table {
    let mut table = Table::new(
        "Compiled in, with `Tuning::Speed`",
        &format!("Job|Bytes a call|{COLUMNS}|Instructions against the default"),
    );
    for (tuned, usual) in tuned(rows) {
        let [per_byte, worst, flash, ram] = &cells(tuned.cost);
        let piece = &tuned.program.piece().to_string();
        let ratio = &times(tuned.cost.per_byte / usual.cost.per_byte);
        table.row([tuned.job, piece, per_byte, worst, flash, ram, ratio]);
    }
    table
}

/// For the README.
pub fn beside_peers(rows: &[Row]) -> Table {
    let mut table = Table::new(
        "Real grammars beside their peers, with the best of each job in bold",
        "Job|Parser|Instructions a byte|Flash|RAM",
    );
    let ours = rows
        .iter()
        .filter(|it| (it.program, it.goal) == (Program::New, Goal::Size));
    for Row { job, cost, .. } in ours {
        let ours = [cost.per_byte.round() as u32, cost.flash, cost.ram];
        let peers = PEERS.iter().filter(|peer| peer.0 == *job);
        let mut all = vec![(*job, "this toolkit", ours)];
        all.extend(peers.map(|&(_, name, figures)| ("", name, figures)));
        for (job, name, figures) in &all {
            let [per_byte, flash, ram] = [0, 1, 2].map(|column| {
                let best = all.iter().all(|other| figures[column] <= other.2[column]);
                let bold = if best && all.len() > 1 { "**" } else { "" };
                format!("{bold}{}{bold}", grouped(figures[column]))
            });
            table.row([job, name, &per_byte, &flash, &ram]);
        }
    }
    table
}

/// The console job on lines whose last byte has the most to do.
pub fn deep_nesting(bench: &Bench<'_>, console: &Job) -> Result<Table> {
    let job = Job {
        input: workload::deep_console(),
        ..console.clone()
    };
    let mut table = Table::new(
        "The console job, nested up to a full stack",
        "Build|Worst call",
    );
    for row in bench.measure(&job, Goal::Size, &[Program::New, Program::Open])? {
        table.row([row.program.label(), &grouped(row.cost.worst_call)]);
    }
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(goal: Goal, per_byte: f64) -> Row {
        let cost = Cost {
            per_byte,
            worst_call: 0.0,
            start: 0.0,
            flash: 1_000,
            ram: 1_000,
        };
        Row {
            job: "json",
            program: Program::New,
            goal,
            cost,
        }
    }

    #[test]
    fn tuning_for_speed_must_not_slow_a_job() {
        let pays = |tuned| speed_pays(&[row(Goal::Size, 100.0), row(Goal::Speed, tuned)]).is_ok();
        assert_eq!([99.0, 100.0, 100.1].map(pays), [true, true, false]);
    }

    #[test]
    fn the_better_figure_is_bold_whoever_has_it() {
        let table = beside_peers(&[row(Goal::Size, 100.0)]).to_string();
        let bold: Vec<_> = table.split("**").skip(3).step_by(2).collect();
        assert_eq!(bold, ["1,000", "95", "928"]);
    }
}
