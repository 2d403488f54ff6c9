//! `lr-compile flash`

use std::path::PathBuf;

use super::Failure;

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, or a blob that `build` wrote
    #[arg(value_name = "GRAMMAR|BLOB")]
    language: PathBuf,
    /// The device's serial port
    #[arg(long)]
    port: String,
}

pub fn run(_: Args) -> Result<(), Failure> {
    Err(Failure::Usage("`flash` is not available".into()))
}
