//! `lr-compile build`

use std::path::PathBuf;

use super::Failure;
use super::input::MethodFlag;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    /// Where to write the result
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    method: MethodFlag,
    /// What to write
    #[arg(long, value_enum, default_value_t = Emit::Blob)]
    emit: Emit,
    /// The flash address of a hex or uf2 image, such as 0x30000
    #[arg(long, value_name = "A", value_parser = address)]
    address: Option<u32>,
    /// Leave out token names and help text
    #[arg(long)]
    strip: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Emit {
    /// The packed tables
    Blob,
    /// A Rust module with a typed parser
    Rust,
    /// A C header with the blob and typed callbacks
    C,
    /// A slot image in Intel HEX
    Hex,
    /// A slot image in UF2
    Uf2,
}

fn address(text: &str) -> Result<u32, std::num::ParseIntError> {
    let text = text.replace('_', "").to_ascii_lowercase();
    match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    }
}

pub fn run(_: Args) -> Result<(), Failure> {
    Err(Failure::Usage("`build` is not available".into()))
}
