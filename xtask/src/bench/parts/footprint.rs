//! The RAM that `lr-compile check` states, against the parser's real size on the device.

use anyhow::{Result, ensure};

use super::engines::ENGINES;
use crate::bench::compiler::{Compiler, grammar};
use crate::bench::firmware::{Firmware, Goal};
use crate::bench::table::{Table, grouped};

pub fn measure(firmware: &Firmware, compiler: &Compiler) -> Result<Vec<Table>> {
    // In the order of `bench/device/examples/footprint.rs`.
    let plain = ["console", "nmea", "gcode"].map(|name| (name, &[][..]));
    let calc = ENGINES.map(|(.., options)| ("calc", options));
    let parsers = [plain, calc].concat();
    let sizes = firmware
        .measure("footprint", Goal::Size, b"\n")?
        .run
        .reports;
    ensure!(sizes.len() == parsers.len(), "footprint reported {sizes:?}");
    let mut table = Table::new(
        "The parser's own RAM, with no call stack",
        "Grammar|Stated by `check`|Size on the device",
    );
    for ((name, options), size) in parsers.into_iter().zip(sizes) {
        let stated = compiler.figure("ram_bytes", &grammar(name), options)?;
        let label = format!("{name}.lr {}", options.join(" "));
        let label = label.trim_end();
        ensure!(
            stated == size,
            "`lr-compile check {label}` states {stated} bytes of RAM, but the parser has {size}"
        );
        table.row([&format!("`{label}`"), &grouped(stated), &grouped(size)]);
    }
    Ok(vec![table])
}
