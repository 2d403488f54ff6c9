//! The shell on the README's first screen.

use std::fs;

use anyhow::{Context, Result};
use lr_setup::root;

use crate::bench::compiler::Compiler;
use crate::bench::firmware::Goal;
use crate::bench::jobs::{Bench, Job, Program};
use crate::bench::table::{Table, grouped};

const COMMANDS: &str = "led 1 red\nblink --times 12 --fast\nled 4 green\nblink\nled 2 pink\n";

pub fn measure(bench: &Bench<'_>, compiler: &Compiler) -> Result<Table> {
    let readme = fs::read_to_string(root().join("README.md"))?;
    let block = readme.split("```").find_map(|it| it.strip_prefix("lr\n"));
    let job = Job {
        name: "the README's shell",
        grammar: compiler.scratch("lamp.lr"),
        input: COMMANDS.repeat(100).into(),
    };
    fs::write(&job.grammar, block.context("the README has no grammar")?)?;
    let mut table = Table::new(
        "What this shell costs on a Cortex-M0, in bytes and instructions",
        "Firmware|Flash|RAM|Instructions a byte",
    );
    for (label, program) in [
        ("The parser alone", Program::New),
        ("With the console", Program::Console),
        ("With updates, and no console", Program::Updates),
    ] {
        let cost = bench.measure(&job, Goal::Size, &[program])?[0].cost;
        let [flash, ram] = [cost.flash, cost.ram].map(grouped);
        table.row([label, &flash, &ram, &grouped(cost.per_byte)]);
    }
    Ok(table)
}
