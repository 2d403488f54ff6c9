//! Reads the files that a command names.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Failure, output};
use crate::compile::{Compiled, Options, compile};
use crate::diagnostic::{Diagnostics, Reported, Source};
use crate::grammar::{Grammar, Notation};
use crate::{limits, read};

/// A grammar, and the text that its spans point into.
pub struct GrammarFile {
    pub source: Source,
    pub grammar: Grammar,
}

impl GrammarFile {
    /// Reads a grammar in the notation of its extension, and prints the reader's diagnostics.
    pub fn load(path: &Path) -> Result<Self, Failure> {
        let bytes = read_file(path)?;
        let Some(notation) = Notation::from_path(path) else {
            return Err(Failure::Usage(format!(
                "cannot tell the notation of {}: a grammar's name ends in .lr, .y, .yy or .bnf",
                path.display()
            )));
        };
        let name = path.display().to_string();
        let mut source = diagnose(&Source::new(&name, ""), |d| read::decode(&name, &bytes, d))?;
        let mut diagnostics = Diagnostics::default();
        let grammar = read::include(&mut source, path, &mut diagnostics)
            .and_then(|()| read::read(&source, notation, &mut diagnostics));
        let grammar = conclude(&source, &diagnostics, grammar)?;
        Ok(Self { source, grammar })
    }

    /// Like [`Self::load`], but refuses if writing to `output` would replace a file of the grammar.
    pub fn load_to_write(path: &Path, output: &Path) -> Result<Self, Failure> {
        output::refuse_overwriting(path, output)?;
        let file = Self::load(path)?;
        for included in &file.source.included {
            output::refuse_overwriting(included, output)?;
        }
        Ok(file)
    }

    /// Compiles the grammar, and prints the diagnostics.
    pub fn compile(&self, options: Options) -> Result<Compiled, Failure> {
        self.diagnose(|diagnostics| compile(&self.source, &self.grammar, options, diagnostics))
    }

    /// Runs a stage and prints its diagnostics. Fails if any of them is an error.
    pub fn diagnose<T>(
        &self,
        stage: impl FnOnce(&mut Diagnostics) -> Result<T, Reported>,
    ) -> Result<T, Failure> {
        diagnose(&self.source, stage)
    }
}

fn diagnose<T>(
    source: &Source,
    stage: impl FnOnce(&mut Diagnostics) -> Result<T, Reported>,
) -> Result<T, Failure> {
    let mut diagnostics = Diagnostics::default();
    let outcome = stage(&mut diagnostics);
    conclude(source, &diagnostics, outcome)
}

fn conclude<T>(
    source: &Source,
    diagnostics: &Diagnostics,
    outcome: Result<T, Reported>,
) -> Result<T, Failure> {
    output::eprint(&diagnostics.render(source, output::colour()));
    diagnostics.check()?;
    Ok(outcome?)
}

/// Reads a grammar or a blob whole, and refuses a file that is too large to be either.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| {
            file.take(limits::FILE_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
        })
        .map_err(|error| unreadable(path, &error))?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(Failure::Rejected(format!(
            "{} is larger than the limit of {} MiB",
            path.display(),
            limits::FILE_BYTES >> 20
        )));
    }
    Ok(bytes)
}

pub fn unreadable(path: &Path, error: &std::io::Error) -> Failure {
    Failure::Usage(format!("cannot read {}: {error}", path.display()))
}
