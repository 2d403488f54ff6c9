//! One shell, written three ways: with enums, options and lists, without them, and in embedded-cli.

use std::fs;

use anyhow::Result;
use lr_setup::root;

use crate::bench::firmware::Goal;
use crate::bench::jobs::{Bench, Job, Program};
use crate::bench::table::{Table, grouped};

const READY: &str = "grammars/shell.lr";
const PLAIN: &str = "bench/jobs/shell.lr";
const PEER: &str = "bench/jobs/examples/embedded_cli/language.rs";

pub fn measure(bench: &Bench<'_>) -> Result<Table> {
    let header = "Shell|Lines|Build|Instructions a byte|Flash|RAM";
    let mut table = Table::new("One shell, written three ways", header);
    let script = fs::read_to_string(root().join("bench/jobs/inputs/shell.txt"))?;
    let input = String::from_iter(script.split_inclusive('\n').filter(|line| is_shared(line)));
    let ours = [Program::New, Program::Open, Program::Console];
    for (name, grammar, source, programs) in [
        ("`grammars/shell.lr`", READY, READY, &ours[..]),
        ("the shell job", PLAIN, PLAIN, &ours),
        ("embedded-cli 0.2.1", READY, PEER, &[Program::EmbeddedCli]),
    ] {
        let job = Job {
            name,
            grammar: root().join(grammar),
            input: input.clone().into(),
        };
        let lines = code_lines(&fs::read_to_string(root().join(source))?).to_string();
        for &program in programs {
            let cost = bench.measure(&job, Goal::Size, &[program])?[0].cost;
            let [per_byte, flash, ram] = [
                grouped(cost.per_byte),
                grouped(cost.flash),
                grouped(cost.ram),
            ];
            table.row([name, &lines, program.label(), &per_byte, &flash, &ram]);
        }
    }
    Ok(table)
}

/// embedded-cli has no prefixes, comments or `=`, takes a negative number for an option, and accepts a
/// string that is not closed.
fn is_shared(line: &str) -> bool {
    let is_negative = |word: &str| {
        word.strip_prefix('-')
            .is_some_and(|it| it.starts_with(char::is_numeric))
    };
    let is_foreign =
        |word: &str| ["ver", "stat", "st", "#", "="].contains(&word) || is_negative(word);
    line.matches('"').count().is_multiple_of(2) && !line.split_whitespace().any(is_foreign)
}

/// Those that are neither blank nor only a comment.
fn code_lines(text: &str) -> usize {
    let is_comment =
        |line: &str| line.starts_with("//") || line.starts_with('#') && !line.starts_with("#[");
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_comment(line))
        .count()
}
