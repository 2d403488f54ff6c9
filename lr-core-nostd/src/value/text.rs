//! Text, and the escapes of quoted strings.

use super::number::digit;
use core::cell::Cell;
use core::fmt;

/// A token's text, valid until the action returns. It is the bytes that were sent, which need
/// not be UTF-8, and it derefs to `[u8]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    /// Wraps `bytes`, as a test of an action would.
    ///
    /// ```
    /// # use lr_core_nostd::Text;
    /// assert_eq!(Text::new(b"pump"), "pump");
    /// ```
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// The bytes.
    ///
    /// ```
    /// # use lr_core_nostd::Text;
    /// assert_eq!(Text::new(b"\xFFa").as_bytes(), [0xFF, b'a']);
    /// ```
    pub const fn as_bytes(self) -> &'a [u8] {
        self.0
    }

    /// The text as a string, if it is UTF-8.
    ///
    /// ```
    /// # use lr_core_nostd::Text;
    /// assert_eq!(Text::new(b"pump").as_str(), Some("pump"));
    /// assert_eq!(Text::new(b"\xFF").as_str(), None);
    /// ```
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

/// How a token's bytes stand for its text.
#[derive(Clone, Copy)]
pub struct Coding {
    /// The byte that opens an escape.
    pub escape: Option<u8>,
    /// Whether `\xHH`, `\uHHHH` and their like are escapes.
    pub codes: bool,
    pub upper: bool,
}

impl Coding {
    /// Decodes `buffer` from `from` on, to its start. Returns the text's length, unless an escape is bad.
    #[inline(always)]
    pub fn decode(self, buffer: &mut [u8], mut from: usize) -> Option<usize> {
        let (buffer, mut to) = (Cell::from_mut(buffer).as_slice_of_cells(), 0);
        loop {
            let plain = self.copy_plain(buffer.get(from..)?, buffer.get(to..)?);
            (from, to) = (from + plain + 1, to + plain);
            let Some(rest) = buffer.get(from..) else {
                return Some(to);
            };
            let (mut bytes, taken) = unescape(rest, self.codes)?;
            from += taken;
            loop {
                buffer.get(to)?.set(bytes as u8);
                (bytes, to) = (bytes >> 8, to + 1);
                if bytes == 0 {
                    break;
                }
            }
        }
    }

    /// Copies bytes up to the first escape, and returns how many.
    #[inline(always)]
    fn copy_plain(self, from: &[Cell<u8>], to: &[Cell<u8>]) -> usize {
        let count = copy_until(from, to, self.escape.map_or(0x100, u32::from));
        if self.upper {
            to.iter()
                .take(count)
                .for_each(|byte| byte.set(byte.get().to_ascii_uppercase()));
        }
        count
    }
}

#[inline(never)]
fn copy_until(from: &[Cell<u8>], to: &[Cell<u8>], end: u32) -> usize {
    let mut count = 0;
    for (from, to) in from.iter().zip(to) {
        if u32::from(from.get()) == end {
            break;
        }
        to.set(from.get());
        count += 1;
    }
    count
}

/// Decodes the escape whose letter opens `rest`. Returns what it stands for, as up to four bytes
/// with the first lowest, and how many bytes of `rest` it took.
#[inline(always)]
fn unescape(rest: &[Cell<u8>], codes: bool) -> Option<(u32, usize)> {
    let byte = match rest.first()?.get() {
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'b' if codes => 8,
        b'f' if codes => 12,
        b'0' if codes => 0,
        b'x' if codes => return Some((hex(rest, 1, 3)?, 3)),
        b'u' if codes => return unicode(rest),
        other => other,
    };
    Some((byte.into(), 1))
}

#[inline(never)]
fn hex(bytes: &[Cell<u8>], from: usize, to: usize) -> Option<u32> {
    bytes
        .get(from..to)?
        .iter()
        .map(Cell::get)
        .try_fold(0, |number, byte| {
            byte.is_ascii_hexdigit().then(|| number << 4 | digit(byte))
        })
}

/// `u00e9`, or a surrogate pair: `ud83d\ude00`.
#[inline(never)]
fn unicode(rest: &[Cell<u8>]) -> Option<(u32, usize)> {
    let (mut code, mut taken) = (hex(rest, 1, 5)?, 5);
    if code >> 11 == 0xD800 >> 11 {
        let low = hex(rest, 7, 11)?;
        let joint = [rest.get(5)?.get(), rest.get(6)?.get()];
        if code >= 0xDC00 || low >> 10 != 0xDC00 >> 10 || joint != *b"\\u" {
            return None;
        }
        (code, taken) = (0x10000 + ((code & 0x3FF) << 10 | low & 0x3FF), 11);
    }
    // UTF-8 from its last byte to its first, in far less code than `char::encode_utf8`.
    let (mut bytes, mut lead, mut room) = (0, 0, 0x80);
    while code >= room {
        bytes = bytes << 8 | 0x80 | code & 0x3F;
        lead = lead >> 1 | 0xC0;
        (code, room) = (code >> 6, (0x100 - lead) >> 1);
    }
    Some((bytes << 8 | lead | code, taken))
}
