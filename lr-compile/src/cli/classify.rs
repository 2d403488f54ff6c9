//! `lr-compile classify`

use std::path::PathBuf;

use super::input::GrammarFile;
use super::{Failure, output};
use crate::explain::classify;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let classes = classify::classify(&GrammarFile::load(&args.grammar)?.grammar);
    match args.json {
        true => output::print_json(&classify::json(&classes)),
        false => output::print(classify::text(&classes)),
    }
}
