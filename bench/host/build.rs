//! Generates the parsers that are measured.

use lr_compile::Build;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let console = Build::new("../../grammars/console.lr").strip();
    console.generate()?;
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .use_cargo_dir_conventions()
        .process()
}
