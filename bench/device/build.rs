//! Generates the parsers that are measured, and their blobs.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use lr_compile::{Build, Tuning};

const SPEED: bool = cfg!(feature = "speed");

/// Each module's name, and a directive to put ahead of the grammar.
const PARSERS: &[(&str, &str)] = &[
    ("console", ""),
    ("flashed", if SPEED { "%tables dense" } else { "" }),
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (name, directive) in PARSERS {
        let tuning = match SPEED && !directive.contains("dense") {
            true => Tuning::Speed,
            false => Tuning::Size,
        };
        let original = Path::new("../../grammars/console.lr");
        println!("cargo::rerun-if-changed={}", original.display());
        let text = format!("{directive}\n{}", fs::read_to_string(original)?);
        let copy = out.join(format!("{name}.lr"));
        if fs::read_to_string(&copy).ok().as_ref() != Some(&text) {
            // Cargo watches the copy too, and would take a fresh date for a change.
            fs::write(&copy, text)?;
            let file = fs::File::options().write(true).open(&copy)?;
            file.set_modified(fs::metadata(original)?.modified()?)?;
        }
        let build = Build::new(copy).strip().tune(tuning);
        build.generate()?;
        fs::write(out.join(format!("{name}.blob")), build.blob()?)?;
    }
    Ok(())
}
