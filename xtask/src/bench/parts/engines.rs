//! The LR engine's small layouts beside the precedence engine.

use std::fs;

use anyhow::Result;

use super::jobs::{COLUMNS, cells};
use crate::bench::compiler::{Compiler, grammar};
use crate::bench::firmware::Goal;
use crate::bench::jobs::{Bench, Job, Program, Row};
use crate::bench::table::{Table, grouped};
use crate::bench::workload;

/// Each engine's name, and the directive that chooses it.
const ENGINES: [(&str, &str); 3] = [
    ("LALR, fast", "%tables fast"),
    ("LALR, compact", "%tables compact"),
    ("precedence", "%method precedence"),
];

/// `calc.lr` on each engine: its row, and the bytes of its tables.
pub fn measure(bench: &Bench<'_>, compiler: &Compiler) -> Result<Vec<(Row, u32)>> {
    let calc = fs::read_to_string(grammar("calc"))?;
    let row = |(name, directive)| {
        let job = Job {
            name,
            grammar: compiler.source(&format!("{directive}\n{calc}"))?,
            input: workload::calc(),
        };
        let row = bench.measure(&job, Goal::Size, &[Program::New])?.remove(0);
        Ok((row, compiler.figure("table_bytes", &job.grammar, &[])?))
    };
    ENGINES.into_iter().map(row).collect()
}

pub fn tables(rows: &[(Row, u32)], compiler: &Compiler) -> Result<Vec<Table>> {
    let header = format!("Engine|Table bytes|{COLUMNS}");
    let mut calc = Table::new("calc.lr, compiled in, one byte a call", &header);
    for (row, table_bytes) in rows {
        let [per_byte, worst, flash, ram] = &cells(row.cost);
        calc.row([row.job, &grouped(*table_bytes), per_byte, worst, flash, ram]);
    }

    let header = format!("Operators|{}", ENGINES.map(|(name, ..)| name).join("|"));
    let mut growth = Table::new("Table bytes by number of operators", &header);
    for count in [10, 30, 100] {
        let rules = workload::operators(count);
        let [fast, compact, precedence] = ENGINES.map(|(_, directive)| {
            let source = compiler.source(&format!("{directive}\n{rules}"))?;
            compiler.figure("table_bytes", &source, &[]).map(grouped)
        });
        growth.row([&count.to_string(), &fast?, &compact?, &precedence?]);
    }
    Ok(vec![calc, growth])
}
