//! `lr-compile completions`

use clap::CommandFactory;

use super::{Cli, Failure, output};

#[derive(clap::Args)]
pub struct Args {
    /// The shell to write the script for
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> Result<(), Failure> {
    // clap_complete panics when a write fails, so it does not get standard output itself.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "lr-compile", &mut script);
    output::print(script)
}
