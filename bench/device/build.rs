//! Generates the parsers that are measured.

use lr_compile::Build;

fn main() -> Result<(), lr_compile::Error> {
    Build::new("../../grammars/console.lr").strip().generate()
}
