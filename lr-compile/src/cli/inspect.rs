//! `lr-compile inspect`

use std::path::PathBuf;

use super::Failure;

#[derive(clap::Args)]
pub struct Args {
    /// A blob or a slot image
    blob: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(_: Args) -> Result<(), Failure> {
    Err(Failure::Usage("`inspect` is not available".into()))
}
