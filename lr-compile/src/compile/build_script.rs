//! The interface for build scripts.

use std::fmt;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::{Compiled, Options, Tuning};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Format, Grammar, Method, Notation};
use crate::{emit, limits, read};

/// Compiles a grammar from a build script.
///
/// ```no_run
/// // build.rs
/// lr_compile::Build::new("console.lr").generate()?;
/// # Ok::<(), lr_compile::Error>(())
/// ```
///
/// The firmware then has `mod console { include!(concat!(env!("OUT_DIR"), "/console.rs")); }`.
#[derive(Clone, Debug)]
#[must_use = "nothing is compiled until `generate` or `blob` is called"]
pub struct Build {
    grammar: PathBuf,
    name: Option<String>,
    options: Options,
    commands: bool,
}

impl Build {
    /// Compiles the `.lr`, `.y`, `.yy` or `.bnf` file at `grammar`.
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        Self {
            grammar: grammar.as_ref().to_owned(),
            name: None,
            options: Options::default(),
            commands: false,
        }
    }

    /// Writes `NAME.rs`, in place of a file named after the grammar.
    pub fn name(mut self, name: &str) -> Self {
        self.name = Some(name.to_owned());
        self
    }

    /// Overrides the grammar's `%method`.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = Some(method);
        self
    }

    /// Sets the stack of a grammar that nests, as `%stack` does. Set it for `.y` and `.bnf`, which
    /// otherwise get 10,000 entries.
    pub fn stack(mut self, entries: u16) -> Self {
        self.options.stack = Some(entries.into());
        self
    }

    /// Chooses between less flash, which is the default, and fewer instructions.
    pub fn tune(mut self, tuning: Tuning) -> Self {
        self.options.tuning = tuning;
        self
    }

    /// Chooses the format of the tables, in place of the newest.
    pub fn format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// Leaves out token names and help text.
    pub fn strip(mut self) -> Self {
        self.options.strip = true;
        self
    }

    /// Adds a `Command` enum of the top actions, and `Commands` to pull them out of the input, for
    /// firmware that awaits while it handles one.
    pub fn commands(mut self) -> Self {
        self.commands = true;
        self
    }

    /// Writes the Rust module into Cargo's `OUT_DIR`, and passes any warnings on to Cargo, which
    /// runs the script again when the grammar or a file that it includes has changed.
    pub fn generate(&self) -> Result<(), Error> {
        let folder = std::env::var_os("OUT_DIR").ok_or_else(|| {
            Error("OUT_DIR is not set: call `generate` from a build script".into())
        })?;
        let mut out = std::io::stdout().lock();
        let (grammar, compiled, warnings) = self.compile(&mut |path| {
            let _ = writeln!(out, "cargo::rerun-if-changed={}", path.display());
        })?;
        for line in warnings.trim_end().lines() {
            let _ = writeln!(out, "cargo::warning={line}");
        }
        let stem = self
            .grammar
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let path = Path::new(&folder).join(format!("{}.rs", self.name.as_deref().unwrap_or(&stem)));
        let module = emit::rust::write(&grammar, &compiled, self.commands)
            .map_err(|why| Error(format!("{}: {why}", self.grammar.display())))?;
        // A failed write must leave the old module.
        let part = path.with_extension("rs.part");
        std::fs::write(&part, module)
            .and_then(|()| std::fs::rename(&part, &path))
            .map_err(|error| Error(format!("cannot write {}: {error}", path.display())))
    }

    /// The blob, as `lr-compile build` writes it.
    pub fn blob(&self) -> Result<Vec<u8>, Error> {
        self.compile(&mut |_| {})
            .map(|(_, compiled, _)| compiled.bytes)
    }

    /// Tells `watch` of each file of the grammar.
    fn compile(&self, watch: &mut dyn FnMut(&Path)) -> Result<(Grammar, Compiled, String), Error> {
        watch(&self.grammar);
        let name = self.grammar.display().to_string();
        let notation = Notation::from_path(&self.grammar).ok_or_else(|| {
            Error(format!(
                "cannot tell the notation of {name}: a grammar's name ends in .lr, .y, .yy or .bnf"
            ))
        })?;
        let mut bytes = Vec::new();
        std::fs::File::open(&self.grammar)
            .and_then(|file| {
                file.take(limits::FILE_BYTES as u64 + 1)
                    .read_to_end(&mut bytes)
            })
            .map_err(|error| Error(format!("cannot read {name}: {error}")))?;
        let mut diagnostics = Diagnostics::default();
        let mut source = Source::new(&name, "");
        let compiled = read::decode(&name, &bytes, &mut diagnostics).and_then(|decoded| {
            source = decoded;
            read::include(&mut source, &self.grammar, &mut diagnostics)?;
            source.included.iter().for_each(|path| watch(path));
            let grammar = read::read(&source, notation, &mut diagnostics)?;
            super::compile(&source, &grammar, self.options, &mut diagnostics)
                .map(|compiled| (grammar, compiled))
        });
        let messages = diagnostics.render(&source, false);
        match compiled {
            Ok((grammar, compiled)) => Ok((grammar, compiled, messages)),
            Err(_) => Err(Error(format!(
                "{name} does not compile\n\n{}",
                messages.trim_end()
            ))),
        }
    }
}

/// Why a [`Build`] failed, with the grammar's mistakes shown in their source lines. `Debug` prints
/// the same text, so `?` in a build script's `main` reads well.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
