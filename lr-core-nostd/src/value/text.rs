//! Text, and the escapes of quoted strings.

use super::number::digit;
use core::fmt;

/// A token's text, valid until the action returns. It is the bytes that were sent, which need
/// not be UTF-8, and it derefs to `[u8]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    /// Wraps `bytes`, as a test of an action would.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// The bytes.
    pub const fn as_bytes(self) -> &'a [u8] {
        self.0
    }

    /// The text as a string, if it is UTF-8.
    pub fn as_str(self) -> Option<&'a str> {
        core::str::from_utf8(self.0).ok()
    }
}

impl core::ops::Deref for Text<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0
    }
}

impl PartialEq<&str> for Text<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.0 == other.as_bytes()
    }
}

/// Writes U+FFFD in place of what is not UTF-8.
impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.utf8_chunks().try_for_each(|chunk| {
            f.write_str(chunk.valid())?;
            f.write_str(if chunk.invalid().is_empty() {
                ""
            } else {
                "\u{FFFD}"
            })
        })
    }
}

/// Decodes the escape whose letter opens `rest`. Returns what it stands for, as up to four bytes
/// with the first lowest, their number, and how many bytes of `rest` it took.
#[inline(always)]
pub fn unescape(rest: &[u8], codes: bool) -> Option<(u32, usize, usize)> {
    let byte = match *rest.first()? {
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'b' if codes => 8,
        b'f' if codes => 12,
        b'0' if codes => 0,
        b'x' if codes => return Some((hex(rest.get(1..3)?)?, 1, 3)),
        b'u' if codes => return unicode(rest),
        other => other,
    };
    Some((byte.into(), 1, 1))
}

fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &byte| {
        byte.is_ascii_hexdigit().then(|| number << 4 | digit(byte))
    })
}

/// `u00e9`, or a surrogate pair: `ud83d\ude00`.
fn unicode(rest: &[u8]) -> Option<(u32, usize, usize)> {
    let (mut code, mut taken) = (hex(rest.get(1..5)?)?, 5);
    if let (0xD800..0xDC00, Some([b'\\', b'u', low @ ..])) = (code, rest.get(5..11)) {
        let low = hex(low)?.checked_sub(0xDC00).filter(|&low| low < 0x400)?;
        (code, taken) = (0x10000 + ((code - 0xD800) << 10 | low), 11);
    }
    let mut bytes = [0; 4];
    let length = char::from_u32(code)?.encode_utf8(&mut bytes).len();
    Some((u32::from_le_bytes(bytes), length, taken))
}
