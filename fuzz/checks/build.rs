//! Compiles the blobs here, where the fuzzer's instrumentation does not slow the compiler.

use std::error::Error;
use std::path::PathBuf;

use lr_compile::{Build, Method};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let save = |name: &str, build: Build| -> Result<(), Box<dyn Error>> {
        Ok(std::fs::write(out.join(name), build.blob()?)?)
    };
    for name in ["at", "calc", "console", "gcode", "json", "nmea", "scpi"] {
        let path = format!("../../grammars/{name}.lr");
        println!("cargo::rerun-if-changed={path}");
        save(&format!("{name}.first"), Build::new(&path))?;
        let second = if name == "calc" {
            Build::new(&path).method(Method::Precedence)
        } else {
            let copy = out.join(format!("{name}.lr"));
            std::fs::write(
                &copy,
                std::fs::read_to_string(&path)? + "\n%tables compact\n",
            )?;
            Build::new(copy)
        };
        save(&format!("{name}.second"), second)?;
    }
    let yacc = "../../lr-compile/tests/data/every-feature.y";
    println!("cargo::rerun-if-changed={yacc}");
    save("yacc.blob", Build::new(yacc).stack(32))?;
    save("paged.blob", Build::new("paged.lr"))?;
    Ok(Build::new("paged.lr").generate()?)
}
