//! Generates each grammar's module as a user would, and for the ready ones a handler that logs.

#[path = "build/logger.rs"]
mod logger;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use lr_compile::{Build, Format, Method, Tuning};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let ready = |name: &str| Build::new(format!("../../grammars/{name}.lr"));
    let names = [
        "at", "calc", "console", "gcode", "json", "mavlink", "modbus", "nmea", "scpi", "shell",
        "ubx",
    ];
    let functions = ("calc_functions", ready("calc").method(Method::Precedence));
    let quick = [
        ("at_quick", "at"),
        ("console_quick", "console"),
        ("json_quick", "json"),
    ];
    let quick = quick.map(|(name, grammar)| (name, ready(grammar).tune(Tuning::Speed)));
    let copy = out.join("console_dense.lr");
    fs::write(
        &copy,
        fs::read_to_string("../../grammars/console.lr")? + "\n%tables dense\n",
    )?;
    // Cargo watches the copy too, and would take a fresh date for a change.
    fs::File::options()
        .write(true)
        .open(&copy)?
        .set_modified(std::time::UNIX_EPOCH)?;
    let dense = ("console_dense", Build::new(copy));
    for (name, build) in names
        .map(|name| (name, ready(name)))
        .into_iter()
        .chain([functions, dense])
        .chain(quick)
    {
        let grammar = name.split('_').next().unwrap_or(name);
        // The file is empty where format 1 cannot hold the grammar.
        let old = match grammar {
            "at" | "mavlink" | "modbus" | "scpi" | "shell" | "ubx" => Vec::new(),
            _ => build.clone().format(Format::One).blob()?,
        };
        fs::write(out.join(format!("{name}.format1")), old)?;
        let pulls = name == grammar && !["calc", "gcode", "json"].contains(&name);
        with_logger(if pulls { build.commands() } else { build }, name, &out)?;
    }
    for name in ["operators", "overlap", "typed"] {
        let build = Build::new(format!("grammars/{name}.lr"));
        with_logger(build.commands(), name, &out)?;
    }
    for name in ["awkward", "helpful"] {
        Build::new(format!("grammars/{name}.lr"))
            .commands()
            .strip()
            .generate()?;
    }
    for name in ["pushed", "sketch"] {
        Build::new(format!("grammars/{name}.lr")).generate()?;
    }
    Build::new("../tests/c/optional.lr").generate()?;
    Build::new("grammars/sums.y").stack(16).generate()?;
    for name in ["revised", "typed-revised", "typed-unknown"] {
        let blob = Build::new(format!("grammars/{name}.lr")).strip().blob()?;
        fs::write(out.join(format!("{name}.bin")), blob)?;
    }
    Ok(())
}

fn with_logger(build: Build, name: &str, out: &Path) -> Result<(), Box<dyn Error>> {
    build.name(name).generate()?;
    let module = fs::read_to_string(out.join(format!("{name}.rs")))?;
    Ok(fs::write(
        out.join(format!("{name}_log.rs")),
        logger::write(&module)?,
    )?)
}
