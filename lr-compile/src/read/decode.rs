//! Turns a file's bytes into text, however an editor saved them.

use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source};
use crate::limits;

/// What Windows-1252 has at 0x80 to 0x9F, where Latin-1 has only control codes.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8, UTF-16 or Latin-1, and ends every line with `\n`.
pub fn decode(name: &str, bytes: &[u8], diagnostics: &mut Diagnostics) -> Result<Source, Reported> {
    if bytes.len() > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES >> 20;
        return Err(diagnostics.fail(
            Diagnostic::error(format!(
                "{name} is larger than {limit} MiB, the limit for a grammar file"
            ))
            .help("check that this is the file you meant"),
        ));
    }
    let text = match bytes {
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ if zero_high_bytes(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if zero_high_bytes(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => Some(utf8_or_latin1(bytes)),
    };
    let Some(text) = text.filter(|text| !text.contains('\0')) else {
        return Err(diagnostics.fail(
            Diagnostic::error(format!("{name} is not text in UTF-8, UTF-16 or Latin-1"))
                .help("if it is a grammar, save it as UTF-8"),
        ));
    };
    // DOS tools end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    Ok(match text.contains('\r') {
        true => Source::new(name, text.replace("\r\n", "\n").replace('\r', "\n")),
        false => Source::new(name, text),
    })
}

/// Whether the start looks like UTF-16 with each unit's high byte at `offset`: any grammar has
/// plenty of ASCII, and other encodings have no zeros.
fn zero_high_bytes(bytes: &[u8], offset: usize) -> bool {
    let units = bytes.chunks_exact(2).take(4096);
    let zeros = |at: usize| units.clone().filter(|unit| unit[at] == 0).count();
    zeros(offset) > zeros(1 - offset) && zeros(offset) * 16 >= units.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    characters.map(Result::ok).collect()
}

/// Falls back byte by byte, so that a Latin-1 comment does not change a UTF-8 literal.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| {
            let windows = WINDOWS_1252.chars().nth(usize::from(byte & 0x7F));
            windows.unwrap_or(char::from(byte))
        }));
    }
    text
}
