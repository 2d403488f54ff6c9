//! Generates the parsers that are measured.

use lr_compile::{Build, Tuning};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let console = Build::new("../../grammars/console.lr")
        .strip()
        .tune(Tuning::Speed);
    console.generate()?;
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .use_cargo_dir_conventions()
        .process()
}
