//! Finds the header and the sections of a blob. It walks the message anew for each section, which
//! is quick, and keeps the loader's call stack small.

use super::LoadError;
use crate::format::{CRC, Header, MAGIC, Section, VERSION};
use crate::width::saturate;

/// The bytes before the message.
const PREFIX: usize = MAGIC.len() + 1;
const HEADER_WORDS: usize = 5;

/// A blob alone, CRC included, whose sections all lie inside it.
#[derive(Clone, Copy)]
pub struct Outline<'a>(pub(super) &'a [u8]);

impl<'a> Outline<'a> {
    /// Checks the magic, the version, the lengths and the CRC.
    #[inline(always)]
    pub(super) fn read(bytes: &'a [u8]) -> Result<Self, LoadError> {
        /// The CRC of any message followed by its own CRC.
        const RESIDUE: u32 = 0x2144_DF1C;
        match bytes.split_first_chunk() {
            Some((&MAGIC, [VERSION, ..] | [])) => {}
            Some((&MAGIC, [version, ..])) => return Err(LoadError::Version(*version)),
            _ => return Err(LoadError::NotABlob),
        }
        let (length, start) = Self(bytes).field(HEADER_WORDS + Section::COUNT - 1);
        let end = start
            .checked_add(saturate(length))
            .and_then(|end| end.checked_add(4));
        let blob = end.and_then(|end| bytes.get(..end));
        match blob.ok_or(LoadError::Truncated)? {
            blob if CRC.checksum(blob) == RESIDUE => Ok(Self(blob)),
            _ => Err(LoadError::Crc),
        }
    }

    /// The varint that opens field `number` of the message, and the offset after it. postcard
    /// writes a section as its length and then its bytes.
    /// The offset is `usize::MAX` if the bytes end first.
    #[inline(never)]
    fn field(self, number: usize) -> (u32, usize) {
        let find = || {
            let (mut rest, mut value) = (self.0.get(PREFIX..)?, 0);
            for passed in 0..number + 1 {
                if passed > HEADER_WORDS {
                    rest = rest.get(saturate(value)..)?;
                }
                (value, rest) = postcard::take_from_bytes(rest).ok()?;
            }
            Some((value, self.0.len() - rest.len()))
        };
        find().unwrap_or((0, usize::MAX))
    }

    #[inline(always)]
    fn word(self, number: usize) -> u32 {
        self.field(number).0
    }

    #[inline(always)]
    pub(super) fn header(self) -> Header {
        Header::from_words([
            self.word(0),
            self.word(1),
            self.word(2),
            self.word(3),
            self.word(4),
        ])
    }

    /// The blob from the start of `section` on.
    #[inline(never)]
    pub(super) fn onward(self, section: Section) -> &'a [u8] {
        let (_, start) = self.field(HEADER_WORDS + section as usize);
        self.0.get(start..).unwrap_or(&[])
    }

    #[inline(never)]
    pub(super) fn section(self, section: Section) -> &'a [u8] {
        let (length, start) = self.field(HEADER_WORDS + section as usize);
        let end = start.wrapping_add(saturate(length));
        self.0.get(start..end).unwrap_or(&[])
    }
}
