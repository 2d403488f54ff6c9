//! Holds flash, RAM, table bytes and instruction counts to `bench/budgets.tsv`.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lr_setup::root;

use super::compiler::Compiler;
use super::contest::Contest;
use super::firmware::rustc_version;
use super::jobs::Row;
use super::{files, parts, replace};

const FILE: &str = "bench/budgets.tsv";
/// The key of the line that names the cross compiler.
const COMPILER: &str = "compiler";
/// How the keys of the yacc corpus end.
const CORPUS_KEY: &str = ".y table bytes";
/// How far above its figure a budget is set.
const MARGIN: f64 = 1.02;
/// The further room for machine code from a compiler other than the one that set the budgets.
const OTHER_COMPILER: f64 = 1.15;

pub struct Measure {
    name: String,
    value: f64,
    /// Whether it depends on the cross compiler.
    code: bool,
}

pub fn measure<'a>(
    rows: impl Iterator<Item = &'a Row>,
    contest: &Contest,
    compiler: &Compiler,
    corpus: Option<&Path>,
) -> Result<Vec<Measure>> {
    let mut all = Vec::new();
    let mut add = |name, value, code| all.push(Measure { name, value, code });
    for Row {
        job,
        program,
        goal,
        cost,
    } in rows
    {
        let (label, piece, goal) = (program.label(), program.piece(), goal.name());
        let name = |what| format!("{job}, {label}, {piece} a call, for {goal}: {what}");
        add(name("instructions a byte"), cost.per_byte, true);
        add(name("worst call"), cost.worst_call.round(), true);
        add(name("flash"), cost.flash.into(), true);
        add(name("RAM"), cost.ram.into(), true);
        if program.is_flashed() {
            add(name("instructions to load"), cost.start, true);
        }
    }
    for entry in contest.entries.iter().filter(|entry| entry.is_ours()) {
        let figures = &entry.figures;
        let name = |what| format!("{} {} {what}", entry.name, figures.goal.name());
        add(name("instructions a byte"), figures.per_byte, true);
        add(name("flash"), figures.flash.into(), true);
        add(name("RAM"), figures.run.ram.into(), true);
    }
    for path in files(&root().join("grammars"))? {
        if path.extension().is_some_and(|it| it == "lr") {
            let name = path.file_name().unwrap_or_default().display();
            let tables = compiler.figure("table_bytes", &path, &[])?;
            add(format!("{name} table bytes"), tables.into(), false);
            let blob = compiler.stripped_bytes(&path)?;
            add(format!("{name} stripped blob bytes"), blob.into(), false);
        }
    }
    if let Some(corpus) = corpus {
        for sizes in parts::bison::sizes(compiler, corpus)? {
            let name = format!("{}{CORPUS_KEY}", sizes.name);
            add(name, sizes.ours.into(), false);
        }
    }
    Ok(all)
}

fn read() -> Result<String> {
    fs::read_to_string(root().join(FILE)).with_context(|| format!("cannot read {FILE}"))
}

/// Without the corpus, its budgets stay as they are.
pub fn record(measures: &[Measure], with_corpus: bool) -> Result<()> {
    let mut text = write(measures, &rustc_version()?);
    if !with_corpus {
        text.extend(
            read()?
                .split_inclusive('\n')
                .filter(|line| line.contains(CORPUS_KEY)),
        );
    }
    replace(&root().join(FILE), &text)?;
    eprintln!("wrote {FILE}");
    Ok(())
}

pub fn enforce(measures: &[Measure]) -> Result<()> {
    let faults = faults(&read()?, measures, &rustc_version()?);
    ensure!(
        faults.is_empty(),
        "{}\nIf that is meant, change {FILE}, or run `cargo xtask bench --record --skip-host`.",
        faults.join("\n       ")
    );
    eprintln!("{} figures are within their budgets", measures.len());
    Ok(())
}

fn write(measures: &[Measure], rustc: &str) -> String {
    let mut text =
        "# Set by `cargo xtask bench --record`, held by `cargo xtask test`.\n".to_owned();
    text += &format!("{COMPILER}\t{rustc}\n");
    for Measure { name, value, .. } in measures {
        // Only a figure that is not a whole number of bytes, and small, needs its tenths.
        let steps = if value.fract() > 0.0 && *value < 1e3 {
            10.0
        } else {
            1.0
        };
        text += &format!("{name}\t{}\n", (value * MARGIN * steps).ceil() / steps);
    }
    text
}

fn faults(budgets: &str, measures: &[Measure], rustc: &str) -> Vec<String> {
    let budgets: BTreeMap<_, _> = budgets.lines().flat_map(|it| it.split_once('\t')).collect();
    let other = budgets.get(COMPILER) != Some(&rustc);
    if other {
        let percent = (OTHER_COMPILER - 1.0) * 100.0;
        eprintln!("{rustc} did not set the budgets, so machine code may be {percent:.0}% over");
    }
    let fault = |Measure { name, value, code }: &Measure| {
        let Some(budget) = budgets.get(&**name).and_then(|it| it.parse::<f64>().ok()) else {
            return Some(format!("{name} is {value:.1}, and has no budget"));
        };
        let budget = budget * if *code && other { OTHER_COMPILER } else { 1.0 };
        (*value > budget).then(|| format!("{name} is {value:.1}, over its budget of {budget:.1}"))
    };
    measures.iter().filter_map(fault).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measures(flash: f64, tables: f64) -> [Measure; 2] {
        [("flash", flash, true), ("tables", tables, false)].map(|(name, value, code)| Measure {
            name: name.into(),
            value,
            code,
        })
    }

    #[test]
    fn growth_past_the_margin_is_a_fault() {
        let budgets = write(&measures(1000.0, 100.0), "rustc 1");
        assert!(faults(&budgets, &measures(1020.0, 102.0), "rustc 1").is_empty());
        assert_eq!(
            faults(&budgets, &measures(1021.0, 100.0), "rustc 1"),
            ["flash is 1021.0, over its budget of 1020.0"]
        );
        assert_eq!(faults("", &measures(1.0, 1.0), "rustc 1").len(), 2);
    }

    #[test]
    fn another_compiler_gets_room_for_code_alone() {
        let budgets = write(&measures(1000.0, 100.0), "rustc 1");
        assert_eq!(
            faults(&budgets, &measures(1100.0, 110.0), "rustc 2"),
            ["tables is 110.0, over its budget of 102.0"]
        );
        assert_eq!(faults(&budgets, &measures(1200.0, 1.0), "rustc 2").len(), 1);
    }
}
