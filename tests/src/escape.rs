//! Any bytes as one line of text.

use anyhow::{Context, Result};

/// A blank at either end is escaped too, since editors drop those.
pub(crate) fn escape(bytes: &[u8]) -> String {
    let spell = |(index, &byte): (usize, &u8)| match byte {
        b' ' if index == 0 || index + 1 == bytes.len() => r"\x20".to_owned(),
        b'"' | b'\'' => char::from(byte).into(),
        _ => byte.escape_ascii().to_string(),
    };
    bytes.iter().enumerate().map(spell).collect()
}

pub(crate) fn unescape(text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = text.bytes();
    while let Some(byte) = rest.next() {
        if byte != b'\\' {
            bytes.push(byte);
            continue;
        }
        let escaped = match rest.next() {
            Some(b'r') => Some(b'\r'),
            Some(b'n') => Some(b'\n'),
            Some(b't') => Some(b'\t'),
            Some(b'\\') => Some(b'\\'),
            Some(b'x') => {
                let mut digit = || char::from(rest.next()?).to_digit(16);
                digit().zip(digit()).map(|(a, b)| (a * 16 + b) as u8)
            }
            _ => None,
        };
        bytes.push(escaped.context(r"the escapes are \r, \n, \t, \\ and \xNN")?);
    }
    Ok(bytes)
}
