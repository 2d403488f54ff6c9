//! Generates a module for each grammar that a page shows as a whole file.

use std::error::Error;
use std::path::PathBuf;
use std::time::UNIX_EPOCH;
use std::{env, fs};

use lr_compile::Build;

const README: &str = "../../README.md";
const PAGES: [&str; 5] = [
    README,
    "../../docs/guide/async.md",
    "../../docs/guide/binary.md",
    "../../docs/guide/shell.md",
    "../../lr-core-nostd/src/lib.rs",
];

/// The grammars whose examples pull commands.
const PULLED: [&str; 2] = ["lamp.lr", "speaker.lr"];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for page in PAGES {
        println!("cargo::rerun-if-changed={page}");
        let text = fs::read_to_string(page)?.replace("\n//! ", "\n");
        for block in text.split("```lr\n# ").skip(1) {
            let (name, rest) = block.split_once('\n').ok_or("a block has no name")?;
            let (grammar, _) = rest.split_once("```").ok_or("a block has no end")?;
            // The runtime's examples have a lamp of their own.
            let name = if page == README { "readme.lr" } else { name };
            let path = out.join(name);
            fs::write(&path, grammar)?;
            // Cargo watches the copy too, and would take a fresh date for a change.
            let copy = fs::File::options().write(true).open(&path)?;
            copy.set_modified(UNIX_EPOCH)?;
            match PULLED.contains(&name) {
                true => Build::new(path).commands().generate()?,
                false => Build::new(path).generate()?,
            }
        }
    }
    Ok(())
}
