//! Compiles the blobs here, where the fuzzer's instrumentation does not slow the compiler.

use std::error::Error;
use std::path::PathBuf;

use lr_compile::{Build, Format, Method, Tuning};

const READY: [&str; 11] = [
    "at", "calc", "console", "gcode", "json", "mavlink", "modbus", "nmea", "scpi", "shell", "ubx",
];
/// These have what no ready grammar does: nested regions, bit fields, three checksums and decoding.
const GOLDEN: [&str; 3] = ["cobs", "fields", "hex"];
const LATER: [&str; 10] = [
    "at", "cobs", "fields", "framed", "hex", "mavlink", "modbus", "scpi", "shell", "ubx",
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let save = |name: &str, build: Build| -> Result<(), Box<dyn Error>> {
        for format in [Format::One, Format::Two] {
            let path = out.join(format!("{name}.{}", format.version()));
            // What format 1 cannot hold has format 2 in both places.
            let is_later = LATER.iter().any(|it| name.split('.').next() == Some(it));
            let format = if is_later { Format::Two } else { format };
            std::fs::write(path, build.clone().format(format).blob()?)?;
        }
        Ok(())
    };
    let laid_out = |path: &str, layout: &str| -> Result<Build, Box<dyn Error>> {
        println!("cargo::rerun-if-changed={path}");
        let copy = out.join(format!("{layout}.lr"));
        let original = std::path::absolute(path)?;
        std::fs::write(&copy, format!("%include {original:?}\n%tables {layout}"))?;
        // Cargo may watch the copy too, and would take a fresh date for a change.
        let file = std::fs::File::options().write(true).open(&copy)?;
        file.set_modified(std::time::UNIX_EPOCH)?;
        Ok(Build::new(copy))
    };
    let ready = READY.map(|name| (name, "grammars"));
    let golden = GOLDEN.map(|name| (name, "lr-core-nostd/tests/golden"));
    for (name, folder) in ready.into_iter().chain(golden) {
        let path = format!("../{folder}/{name}.lr");
        save(&format!("{name}.usual"), Build::new(&path))?;
        save(&format!("{name}.dense"), laid_out(&path, "dense")?)?;
        let small = match name {
            "calc" => Build::new(&path).method(Method::Precedence),
            _ => laid_out(&path, "compact")?,
        };
        save(&format!("{name}.small"), small)?;
    }
    let yacc = "../lr-compile/tests/data/every-feature.y";
    println!("cargo::rerun-if-changed={yacc}");
    save("yacc.blob", Build::new(yacc).stack(32))?;
    save("paged.blob", Build::new("paged.lr"))?;
    save("framed.blob", Build::new("framed.lr"))?;
    let dense = laid_out("paged.lr", "dense")?;
    dense.generate()?;
    save("dense.blob", dense)?;
    Ok(Build::new("paged.lr").tune(Tuning::Speed).generate()?)
}
