//! Compiles the grammars, and picks the board's linker script.

use std::env;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    lr_compile::Build::new("grammars/device.lr").generate()?;
    lr_compile::Build::new("../grammars/modbus.lr").generate()?;
    lr_compile::Build::new("../grammars/nmea.lr").generate()?;
    lr_compile::Build::new("../grammars/scpi.lr").generate()?;

    let (board, args): (_, &[_]) = match env::var("TARGET")?.as_str() {
        "thumbv6m-none-eabi" => ("microbit", &["--nmagic"]),
        "riscv32imac-unknown-none-elf" => ("virt", &[]),
        "x86_64-unknown-none" => ("pc", &["--no-pie"]),
        _ => return Ok(()),
    };
    let here = env::var("CARGO_MANIFEST_DIR")?;
    println!("cargo::rerun-if-changed=link");
    println!("cargo::rustc-link-search={here}/link/{board}");
    for arg in args.iter().chain(&["-Tlink.x"]) {
        println!("cargo::rustc-link-arg-bins={arg}");
    }
    Ok(())
}
