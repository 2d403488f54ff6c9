//! Runs a blob on the host, with the device's driver and the device's capacities.

mod input;
mod print;
mod recorder;
mod tokens;

pub use input::{Recent, hex_bytes, unwrap_windows_text};
pub use print::{Printer, expected_list, hex};
#[cfg(test)]
pub use recorder::Call;
pub use recorder::{Argument, Fault, Record, Recorder};
pub use tokens::{Vocabulary, words};

use lr_core_nostd::untyped::{Parser, Slot};
use lr_core_nostd::{Blob, LoadError};

/// Lends `run` a parser on `blob`.
pub fn with_parser<T>(
    blob: Blob<'_>,
    run: impl FnOnce(&mut Parser<'_>) -> T,
) -> Result<T, LoadError> {
    let needs = blob.needs();
    let (mut stack, mut text) = (vec![Slot::EMPTY; needs.stack], vec![0; needs.text]);
    Ok(run(&mut Parser::with_memory(blob, &mut stack, &mut text)?))
}

/// The records of `input`, fed in pieces of the sizes that `cut` gives.
#[cfg(test)]
pub fn records(blob: Blob<'_>, mut input: &[u8], mut cut: impl FnMut() -> usize) -> Vec<Record> {
    let mut recorder = Recorder::new(blob, false).unwrap();
    let feed = |parser: &mut Parser<'_>| {
        while let Some(piece) = input.split_off(..cut().clamp(1, input.len().max(1))) {
            parser.feed(piece, &mut recorder);
        }
        parser.finish(&mut recorder);
    };
    with_parser(blob, feed).unwrap();
    recorder.end();
    recorder.records
}
