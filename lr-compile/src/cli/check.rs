//! `lr-compile check`

use std::path::PathBuf;

use super::Failure;
use super::input::MethodFlag;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    #[command(flatten)]
    method: MethodFlag,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(_: Args) -> Result<(), Failure> {
    Err(Failure::Usage("`check` is not available".into()))
}
