//! `lr-compile classify`

use std::path::PathBuf;

use super::Failure;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(_: Args) -> Result<(), Failure> {
    Err(Failure::Usage("`classify` is not available".into()))
}
