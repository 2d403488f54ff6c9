//! `lr-compile report`

use std::path::{Path, PathBuf};

use super::flags::MethodFlag;
use super::input::GrammarFile;
use super::{Failure, output};
use crate::diagnostic::Diagnostics;
use crate::explain::report;
use crate::{automaton, compile};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    /// Where to write the page; `-` for standard output
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    #[command(flatten)]
    method: MethodFlag,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let mut file = GrammarFile::load_to_write(&args.grammar, &args.output)?;
    let options = args.method.options();
    let method = options.method(&file.grammar);
    let table =
        file.diagnose(|diagnostics| automaton::build(&file.grammar, method, diagnostics))?;
    // The page may be published, and is the same wherever the grammar lies.
    if let Some(name) = Path::file_name(&args.grammar) {
        file.source.name = name.display().to_string();
    }
    for path in &mut file.source.included {
        *path = path.file_name().unwrap_or_default().into();
    }
    let mut diagnostics = Diagnostics::default();
    let compiled = compile::from_table(&file.grammar, &table, options, &mut diagnostics);
    let bytes = compiled
        .map(|compiled| compiled.sizes())
        .map_err(|_| diagnostics.render(&file.source, false));
    let page = report::page(&file.source, &file.grammar, &table, method, &bytes);
    output::write_file(&args.output, page.as_bytes())
}
