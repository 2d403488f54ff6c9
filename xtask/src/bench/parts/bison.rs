//! The compiler against bison, on real yacc grammars.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use lr_setup::root;

use crate::bench::compiler::{Compiler, Cost};
use crate::bench::table::{Table, grouped, times};

/// The bytes of bison 3.8.2's parse tables, among its other counts.
const FIGURES: &str = "lr-compile/tests/data/bison-figures.tsv";
const POSTGRESQL: &str = "pg-sql";

/// The table bytes of one grammar.
pub struct Sizes {
    pub name: String,
    pub ours: u32,
    bison: u32,
}

impl Sizes {
    fn ratio(&self) -> f64 {
        f64::from(self.ours) / f64::from(self.bison)
    }
}

pub fn sizes(compiler: &Compiler, corpus: &Path) -> Result<Vec<Sizes>> {
    let unreadable = || format!("cannot read the table_bytes of {FIGURES}");
    let text = fs::read_to_string(root().join(FIGURES)).with_context(unreadable)?;
    let mut rows = text
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let header = rows.next().unwrap_or_default();
    let column = header.iter().position(|&name| name == "table_bytes");
    let column = column.with_context(unreadable)?;
    let sizes = |row: Vec<&str>| {
        let grammar = corpus.join(format!("{}.y", row[0]));
        Ok(Sizes {
            name: row[0].to_owned(),
            ours: compiler.figure("table_bytes", &grammar, &[])?,
            bison: row.get(column).with_context(unreadable)?.parse()?,
        })
    };
    rows.map(sizes).collect()
}

pub fn measure(compiler: &Compiler, corpus: &Path) -> Result<Vec<Table>> {
    let mut all = sizes(compiler, corpus)?;
    all.sort_by_key(|sizes| sizes.bison);
    let mut each = Table::new("Table bytes of real grammars", "Grammar|Ours|bison|Ratio");
    for sizes in &all {
        let (ours, bison) = (grouped(sizes.ours), grouped(sizes.bison));
        each.row([&sizes.name, &ours, &bison, &times(sizes.ratio())]);
    }

    let mean = |bytes: fn(&Sizes) -> u32| {
        let logarithms = all.iter().map(|sizes| f64::from(bytes(sizes)).ln());
        (logarithms.sum::<f64>() / all.len() as f64).exp()
    };
    let pair = |sizes: &Sizes| (f64::from(sizes.ours), f64::from(sizes.bison));
    let worst = all.iter().max_by(|a, b| a.ratio().total_cmp(&b.ratio()));
    let worst = worst.context("no grammar")?;
    let largest = all.iter().find(|sizes| sizes.name == POSTGRESQL);
    let largest = largest.context("no figures for PostgreSQL")?;
    let (lalr, bison_lalr) = costs(compiler, corpus, "lalr")?;
    let (ielr, bison_ielr) = costs(compiler, corpus, "ielr")?;

    let mut summary = Table::new("The compiler against bison", "Measure|Ours|bison|Ratio");
    let mut row = |title: &str, (ours, bison): (f64, f64)| {
        summary.row([title, &grouped(ours), &grouped(bison), &times(ours / bison)]);
    };
    let means = (mean(|sizes| sizes.ours), mean(|sizes| sizes.bison));
    row("Table bytes, geometric mean", means);
    let title = format!("Table bytes, worst ratio ({})", worst.name);
    row(&title, pair(worst));
    row("PostgreSQL: table bytes", pair(largest));
    let time = (lalr.milliseconds, bison_lalr.milliseconds);
    row("PostgreSQL: build, ms of CPU", time);
    let memory = (lalr.megabytes, bison_lalr.megabytes);
    row("PostgreSQL: peak memory, MB", memory);
    let time = (ielr.milliseconds, bison_ielr.milliseconds);
    row("PostgreSQL: `ielr`, ms of CPU", time);
    Ok(vec![summary, each])
}

/// What PostgreSQL's grammar costs us, and bison.
fn costs(compiler: &Compiler, corpus: &Path, method: &str) -> Result<(Cost, Cost)> {
    let grammar = corpus.join(format!("{POSTGRESQL}.y"));
    let mut bison = Command::new("bison");
    bison.args(["-Wnone", &format!("-Flr.type={method}"), "-o"]);
    bison.arg(compiler.scratch("out.c")).arg(&grammar);
    let ours = compiler.command(&grammar, &["--method", method]);
    Ok((compiler.cost(&ours)?, compiler.cost(&bison)?))
}
