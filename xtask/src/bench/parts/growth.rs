//! How the costs grow with the grammar.

use anyhow::Result;

use crate::bench::compiler::Compiler;
use crate::bench::table::{Table, grouped};
use crate::bench::workload;

const COMMANDS: [u32; 3] = [10, 100, 1000];

pub fn sizes(compiler: &Compiler) -> Result<Table> {
    let mut table = Table::new(
        "Bytes by number of commands",
        "Commands|Table bytes|Stripped blob|Parser's RAM",
    );
    for count in COMMANDS {
        let source = compiler.source(&workload::commands(count as usize))?;
        table.row([
            &grouped(count),
            &grouped(compiler.figure("table_bytes", &source, &[])?),
            &grouped(compiler.stripped_bytes(&source)?),
            &grouped(compiler.figure("ram_bytes", &source, &[])?),
        ]);
    }
    Ok(table)
}

pub fn compile_times(compiler: &Compiler) -> Result<Table> {
    let mut table = Table::new(
        "Compiling by number of commands",
        "Commands|Compile time, ms|Peak memory, MB",
    );
    for count in COMMANDS {
        let source = compiler.source(&workload::commands(count as usize))?;
        let cost = compiler.cost(&compiler.command(&source, &["--strip"]))?;
        table.row([
            &grouped(count),
            &format!("{:.1}", cost.milliseconds),
            &format!("{:.1}", cost.megabytes),
        ]);
    }
    Ok(table)
}
