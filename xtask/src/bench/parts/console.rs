//! The console beyond the contest: its targets, an interrupt's view, and the cost of loading.

use anyhow::{Result, bail};

use crate::bench::board::instructions;
use crate::bench::contest::{BISON, BUILTIN, Contest, DESCENT, FLASHED, LEMON, same_work};
use crate::bench::firmware::{Figures, Firmware, Goal};
use crate::bench::table::{Table, grouped, times, verdict};
use crate::bench::workload;

pub fn measure(firmware: &Firmware, contest: &Contest, script: &[u8]) -> Result<Vec<Table>> {
    Ok(vec![
        targets(contest)?,
        bytewise(firmware, contest, script)?,
        loading(firmware, contest, script)?,
    ])
}

fn targets(contest: &Contest) -> Result<Table> {
    type Quantity = (&'static str, Goal, fn(&Figures) -> f64, fn(f64) -> String);
    let tenths = |value| format!("{value:.1}");
    let speed: Quantity = ("Instructions a byte", Goal::Speed, |it| it.per_byte, tenths);
    let flash: Quantity = ("Flash", Goal::Size, |it| it.flash.into(), grouped);
    let ram: Quantity = ("RAM", Goal::Size, |it| it.run.ram.into(), grouped);
    let best = |(_, _, value, _): Quantity| {
        let peers = contest.entries.iter();
        let peers = peers.filter(|entry| [BISON, LEMON].contains(&entry.name));
        let values = peers.map(|entry| value(&entry.figures));
        values.fold(f64::MAX, f64::min)
    };
    let by_hand = contest.figures(DESCENT, Goal::Size)?.per_byte / best(speed);
    let mut table = Table::new(
        "Targets on the device, against the best of bison and lemon",
        "Measure|Parser|Build|Ours|Best peer|Ratio|Must reach|Aim",
    );
    for (quantity, name, must, aim) in [
        (speed, BUILTIN, 0.8, by_hand),
        (speed, FLASHED, 1.0, 0.7),
        (flash, BUILTIN, 1.3, 0.8),
        (flash, FLASHED, 2.4, 1.6),
        (ram, BUILTIN, 1.8, 1.0),
        (ram, FLASHED, 1.8, 1.0),
    ] {
        let (title, goal, value, show) = quantity;
        let (ours, peer) = (value(contest.figures(name, goal)?), best(quantity));
        table.row([
            title,
            name,
            goal.name(),
            &show(ours),
            &show(peer),
            &times(ours / peer),
            &verdict(ours / peer, must),
            &verdict(ours / peer, aim),
        ]);
    }
    Ok(table)
}

fn bytewise(firmware: &Firmware, contest: &Contest, script: &[u8]) -> Result<Table> {
    let mut table = Table::new(
        "One byte a call (instructions, not cycles)",
        "Parser|Build|Mean|Most for one byte|Most, with deep nesting",
    );
    for (name, program) in [(BUILTIN, "bytewise"), (FLASHED, "bytewise_flashed")] {
        for goal in Goal::BOTH {
            let usual = firmware.measure(program, goal, script)?;
            same_work(program, usual.run.digest, name, contest.digest())?;
            let deep = firmware.measure(program, goal, &workload::deep_console())?;
            let (&[total, most], &[_, deepest]) = (&*usual.run.reports, &*deep.run.reports) else {
                bail!("{program} did not report its times");
            };
            table.row([
                name,
                &usual.build(),
                &format!("{:.1}", instructions(total) / script.len() as f64),
                &grouped(instructions(most)),
                &grouped(instructions(deepest)),
            ]);
        }
    }
    Ok(table)
}

fn loading(firmware: &Firmware, contest: &Contest, script: &[u8]) -> Result<Table> {
    let mut table = Table::new(
        "Firmware that loads the console's blob (instructions, not cycles)",
        "Firmware|Build|Instructions to load|Instructions a byte|Flash|RAM",
    );
    for (name, program, goals) in [
        ("usual tables", "flashed_usual", &Goal::BOTH[..]),
        ("`%tables dense`", "flashed", &[Goal::Speed]),
        ("`%reserve large`", "large", &Goal::BOTH),
    ] {
        for &goal in goals {
            let figures = firmware.measure(program, goal, script)?;
            same_work(program, figures.run.digest, BUILTIN, contest.digest())?;
            table.row([
                name,
                &figures.build(),
                &grouped(figures.load.unwrap_or_default()),
                &format!("{:.1}", figures.per_byte),
                &grouped(figures.flash),
                &grouped(figures.run.ram),
            ]);
        }
    }
    Ok(table)
}
