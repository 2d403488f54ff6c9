//! `cargo xtask bench`.

/// What to measure.
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<()> {
    lr_setup::require(lr_setup::Tool::ALL)
}
