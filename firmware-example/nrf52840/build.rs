//! Compiles the grammar, and names the linker script.

use std::env;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    lr_compile::Build::new("lamp.lr").generate()?;
    let here = env::var("CARGO_MANIFEST_DIR")?;
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-link-search={here}");
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    Ok(())
}
