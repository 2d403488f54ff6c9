//! `lr-compile parse`

use std::path::PathBuf;

use super::Failure;
use super::input::MethodFlag;

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, or a blob that `build` wrote
    #[arg(value_name = "GRAMMAR|BLOB")]
    language: PathBuf,
    /// The input; `-` or nothing for standard input
    file: Option<PathBuf>,
    /// Parse this text instead of a file
    #[arg(
        long,
        value_name = "S",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    text: Option<std::ffi::OsString>,
    /// The input is token names, apart by blanks
    #[arg(long)]
    tokens: bool,
    #[command(flatten)]
    method: MethodFlag,
    /// Feed the parser N bytes at a time
    #[arg(long, value_name = "N")]
    chunk: Option<std::num::NonZeroUsize>,
    /// Print the stack, the remaining input and the action at each step
    #[arg(long)]
    trace: bool,
    /// Print the parse tree, as text or with `--tree=dot` for Graphviz
    #[arg(long, value_name = "FORM", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    tree: Option<TreeForm>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum TreeForm {
    Text,
    Dot,
}

pub fn run(_: Args) -> Result<(), Failure> {
    Err(Failure::Usage("`parse` is not available".into()))
}
