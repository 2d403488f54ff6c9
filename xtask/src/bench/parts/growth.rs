//! How the costs grow with the grammar and with the input.

use anyhow::Result;

use crate::bench::compiler::Compiler;
use crate::bench::contest::{BUILTIN, FLASHED};
use crate::bench::firmware::{Firmware, Goal};
use crate::bench::table::{Table, grouped, times};
use crate::bench::workload;

/// Ten times this fits the board's flash.
const SHORT_SCRIPT: usize = 12_000;

pub fn measure(firmware: &Firmware, compiler: &Compiler) -> Result<Vec<Table>> {
    let mut commands = Table::new(
        "Growth with the number of commands",
        "Commands|Compile time, ms|Peak memory, MB|Table bytes|Stripped blob|Parser's RAM",
    );
    for count in [10, 100, 1000] {
        let source = compiler.source(&workload::commands(count))?;
        let cost = compiler.cost(&compiler.command(&source, &["--strip"]))?;
        commands.row([
            &grouped(count as u32),
            &format!("{:.1}", cost.milliseconds),
            &format!("{:.1}", cost.megabytes),
            &grouped(compiler.figure("table_bytes", &source, &[])?),
            &grouped(compiler.stripped_bytes(&source)?),
            &grouped(compiler.figure("ram_bytes", &source, &[])?),
        ]);
    }

    let mut input = Table::new(
        "Growth with the input (instructions, not cycles)",
        "Parser|Input bytes|Instructions|Ratio|RAM",
    );
    let short = workload::console(SHORT_SCRIPT);
    for (name, program) in [(BUILTIN, "builtin"), (FLASHED, "flashed")] {
        let mut first = None;
        for bytes in [short.len(), 10 * short.len()] {
            let script = workload::console(bytes);
            let figures = firmware.measure(program, Goal::Speed, &script)?;
            let instructions = figures.per_byte * script.len() as f64;
            input.row([
                name,
                &grouped(script.len() as u32),
                &grouped(instructions),
                &times(instructions / *first.get_or_insert(instructions)),
                &grouped(figures.run.ram),
            ]);
        }
    }
    Ok(vec![commands, input])
}
