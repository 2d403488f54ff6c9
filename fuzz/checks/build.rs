//! Compiles the blobs here, where the fuzzer's instrumentation does not slow the compiler.

use std::error::Error;
use std::path::PathBuf;

use lr_compile::{Build, Format, Method, Tuning};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let save = |name: &str, build: Build| -> Result<(), Box<dyn Error>> {
        for format in [Format::One, Format::Two] {
            let path = out.join(format!("{name}.{}", format.version()));
            // Format 1 cannot hold the shell, which has format 2 in both places.
            let format = if name.starts_with("shell.") {
                Format::Two
            } else {
                format
            };
            std::fs::write(path, build.clone().format(format).blob()?)?;
        }
        Ok(())
    };
    let laid_out = |path: &str, layout: &str| -> Result<Build, Box<dyn Error>> {
        println!("cargo::rerun-if-changed={path}");
        let copy = out.join(format!("{layout}.lr"));
        std::fs::write(
            &copy,
            std::fs::read_to_string(path)? + "\n%tables " + layout,
        )?;
        // Cargo may watch the copy too, and would take a fresh date for a change.
        let file = std::fs::File::options().write(true).open(&copy)?;
        file.set_modified(std::time::UNIX_EPOCH)?;
        Ok(Build::new(copy))
    };
    for name in [
        "at", "calc", "console", "gcode", "json", "nmea", "scpi", "shell",
    ] {
        let path = format!("../../grammars/{name}.lr");
        save(&format!("{name}.usual"), Build::new(&path))?;
        save(&format!("{name}.dense"), laid_out(&path, "dense")?)?;
        let small = match name {
            "calc" => Build::new(&path).method(Method::Precedence),
            _ => laid_out(&path, "compact")?,
        };
        save(&format!("{name}.small"), small)?;
    }
    let yacc = "../../lr-compile/tests/data/every-feature.y";
    println!("cargo::rerun-if-changed={yacc}");
    save("yacc.blob", Build::new(yacc).stack(32))?;
    save("paged.blob", Build::new("paged.lr"))?;
    let dense = laid_out("paged.lr", "dense")?;
    dense.generate()?;
    save("dense.blob", dense)?;
    Ok(Build::new("paged.lr").tune(Tuning::Speed).generate()?)
}
