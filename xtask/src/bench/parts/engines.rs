//! The LR engine's small layouts beside the precedence engine.

use anyhow::Result;

use crate::bench::compiler::{Compiler, grammar};
use crate::bench::contest::same_work;
use crate::bench::firmware::{Firmware, Goal};
use crate::bench::table::{Table, grouped};
use crate::bench::workload;

/// Each engine's name, its program in `bench/device`, and its options for `lr-compile`.
pub const ENGINES: [(&str, &str, &[&str]); 3] = [
    ("LALR, fast", "calc_fast", &["--tables", "fast"]),
    ("LALR, compact", "calc_compact", &["--tables", "compact"]),
    ("precedence", "calc_precedence", &["--method", "precedence"]),
];

pub fn measure(firmware: &Firmware, compiler: &Compiler) -> Result<Vec<Table>> {
    let mut calc = Table::new(
        "calc.lr on a Cortex-M0 (instructions, not cycles)",
        "Engine|Build|Table bytes|Instructions a byte|Flash|RAM",
    );
    let script = workload::calc();
    let mut first = None;
    for (name, program, options) in ENGINES {
        let table_bytes = compiler.figure("table_bytes", &grammar("calc"), options)?;
        for goal in Goal::BOTH {
            let figures = firmware.measure(program, goal, &script)?;
            let (other, expected) = *first.get_or_insert((program, figures.run.digest));
            same_work(program, figures.run.digest, other, expected)?;
            calc.row([
                name,
                &figures.build(),
                &grouped(table_bytes),
                &format!("{:.1}", figures.per_byte),
                &grouped(figures.flash),
                &grouped(figures.run.ram),
            ]);
        }
    }

    let header = format!("Operators|{}", ENGINES.map(|(name, ..)| name).join("|"));
    let mut growth = Table::new("Table bytes by number of operators", &header);
    for count in [10, 30, 100] {
        let source = compiler.source(&workload::operators(count))?;
        let [fast, compact, precedence] = ENGINES.map(|(.., options)| {
            compiler
                .figure("table_bytes", &source, options)
                .map(grouped)
        });
        growth.row([&count.to_string(), &fast?, &compact?, &precedence?]);
    }
    Ok(vec![calc, growth])
}
