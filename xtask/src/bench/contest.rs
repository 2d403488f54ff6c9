//! The console language on the Cortex-M0: every contestant on one script.

use anyhow::{Result, ensure};
use serde_json::json;

use super::firmware::{Figures, Firmware, Goal, Scope};
use super::table::{Table, grouped};

pub const BUILTIN: &str = "lr-builtin";
pub const FLASHED: &str = "lr-flashed";
pub const BISON: &str = "bison+re2c";
pub const LEMON: &str = "lemon+re2c";
pub const DESCENT: &str = "descent+re2c";

pub struct Entry {
    pub name: &'static str,
    pub figures: Figures,
}

impl Entry {
    pub fn is_ours(&self) -> bool {
        [BUILTIN, FLASHED].contains(&self.name)
    }
}

pub struct Contest {
    pub entries: Vec<Entry>,
}

impl Contest {
    pub fn run(firmware: &Firmware, script: &[u8]) -> Result<Contest> {
        let mut programs = vec![
            (BUILTIN, "builtin"),
            (FLASHED, "flashed"),
            (BISON, "bison"),
            (LEMON, "lemon"),
            (DESCENT, "descent"),
        ];
        if firmware.scope == Scope::Everything {
            programs.push(("pomelo+logos", "pomelo"));
        }
        let mut entries = Vec::new();
        for (name, program) in programs {
            for goal in Goal::BOTH {
                let figures = firmware.measure(program, goal, script)?;
                entries.push(Entry { name, figures });
            }
        }
        Ok(Contest { entries })
    }

    pub fn digest(&self) -> u32 {
        self.entries[0].figures.run.digest
    }

    /// Fails unless all did the same work.
    pub fn agree(&self) -> Result<()> {
        for Entry { name, figures } in &self.entries {
            let first = self.entries[0].name;
            same_work(name, figures.run.digest, first, self.digest())?;
        }
        Ok(())
    }

    pub fn json(&self) -> String {
        let line = |Entry { name, figures }: &Entry| {
            let mut line = json!({
                "name": name,
                "build": figures.goal.name(),
                "instructions_per_byte": (figures.per_byte * 10.0).round() / 10.0,
                "flash": figures.flash,
                "ram": figures.run.ram,
                "digest": format!("{:08x}", figures.run.digest),
                "errors": figures.run.errors,
                "opt_level": figures.level,
            });
            if let Some(load) = figures.load {
                line["load_instructions"] = json!(load.round() as u64);
            }
            format!("{line}\n")
        };
        self.entries.iter().map(line).collect()
    }

    pub fn table(&self) -> Table {
        let mut table = Table::new(
            "A whole script of console commands in one call",
            "Parser|Build|Instructions a byte|Flash|RAM|Digest",
        );
        for Entry { name, figures } in &self.entries {
            table.row([
                name,
                &figures.build(),
                &format!("{:.1}", figures.per_byte),
                &grouped(figures.flash),
                &grouped(figures.run.ram),
                &format!("`{:08x}`", figures.run.digest),
            ]);
        }
        table
    }
}

/// Fails unless two contestants' digests are equal.
pub fn same_work(name: &str, digest: u32, other: &str, expected: u32) -> Result<()> {
    ensure!(
        digest == expected,
        "the digests differ, so the figures cannot be compared: \
         {name} has {digest:08x} and {other} has {expected:08x}"
    );
    Ok(())
}
