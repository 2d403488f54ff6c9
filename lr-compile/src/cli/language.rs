//! Reads a file that may be a grammar, a blob or an image.

use std::path::Path;

use lr_core_nostd::Blob;

use super::Failure;
use super::firmware::Generated;
use super::input::{self, GrammarFile};
use crate::compile::Options;
use crate::explore::Tables;
use crate::flash::{Found, find_tables};
use crate::grammar::Notation;

pub struct Language {
    name: String,
    /// At least one. Only a dump of flash has more.
    pub tables: Vec<Found>,
    /// The firmware that is generated from it, if it is a grammar.
    pub firmware: Option<Generated>,
}

impl Language {
    pub fn load(path: &Path) -> Result<Self, Failure> {
        Self::load_with(path, Options::default())
    }

    /// The `options` are for a grammar.
    pub fn load_with(path: &Path, options: Options) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let (bytes, firmware) = if Notation::from_path(path).is_some() {
            let file = GrammarFile::load(path)?;
            let compiled = file.compile(options)?;
            let firmware = Generated::new(&file.grammar, &compiled);
            (compiled.bytes, Some(firmware))
        } else {
            (input::read_file(path)?, None)
        };
        let refuse = |why| Failure::Rejected(format!("{name}: {why}"));
        let tables = find_tables(&bytes).map_err(refuse)?;
        Ok(Self {
            name,
            tables,
            firmware,
        })
    }

    /// Its one table.
    pub fn open(&self) -> Result<Tables<'_>, Failure> {
        let [table] = &self.tables[..] else {
            return Err(Failure::Usage(format!(
                "{} holds {} tables: give a grammar, a blob or the image of one slot",
                self.name,
                self.tables.len()
            )));
        };
        let tables = Blob::open(&table.blob).and_then(Tables::new);
        tables.map_err(|error| Failure::Rejected(format!("{}: {error}", self.name)))
    }
}
