//! A run that is kept, to compare a later one with.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::escape::{escape, unescape};
use crate::transcript::read_text;

/// Each input of a run, with the device's reply.
///
/// In a file, each is a line `>> INPUT` and a line `<< REPLY`, with the escapes of a transcript.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording(pub(super) Vec<(Vec<u8>, Vec<u8>)>);

impl Recording {
    /// Reads what [`write`](Self::write) wrote.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (text, name) = (read_text(path.as_ref())?, path.as_ref().display());
        let lines = Vec::from_iter(text.trim_end().lines());
        let bytes = |index: usize, mark: &str| {
            let line = lines.get(index).and_then(|line| line.strip_prefix(mark));
            let line = line.with_context(|| format!("expected `{mark}`, as `--save` writes it"));
            (line.and_then(|line| unescape(line.trim())))
                .with_context(|| format!("{name}:{}", index + 1))
        };
        ensure!(!lines.is_empty(), "{name} is empty: write it with `--save`");
        let exchange = |index| Ok((bytes(index, ">>")?, bytes(index + 1, "<<")?));
        let exchanges = (0..lines.len()).step_by(2).map(exchange);
        exchanges.collect::<Result<_>>().map(Self)
    }

    /// Writes it as text.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let line = |mark, bytes| format!("{mark} {}", escape(bytes)).trim_end().to_owned() + "\n";
        let lines = self
            .0
            .iter()
            .map(|it| line(">>", &it.0) + &line("<<", &it.1));
        let written = fs::write(&path, String::from_iter(lines));
        written.with_context(|| format!("cannot write {}", path.as_ref().display()))
    }

    /// The inputs, in the order in which they were played.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.0.iter().map(|exchange| &exchange.0[..])
    }
}
