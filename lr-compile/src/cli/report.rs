//! `lr-compile report`

use std::path::PathBuf;

use super::Failure;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
}

pub fn run(_: Args) -> Result<(), Failure> {
    Err(Failure::Usage("`report` is not available".into()))
}
