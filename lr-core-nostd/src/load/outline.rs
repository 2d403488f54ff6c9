//! Finds the header and the sections of a blob. It walks the message anew for each section, which
//! is quick, and keeps the loader's call stack small.

use super::LoadError;
use crate::format::{CRC, Features, Header, MAGIC, Section};
use crate::width::saturate;

/// The bytes before the message.
const PREFIX: usize = MAGIC.len() + 1;

/// A blob alone, CRC included, whose sections all lie inside it.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'a>(&'a [u8]);

impl<'a> Outline<'a> {
    /// Checks the magic, the version, the lengths and the CRC.
    #[inline(always)]
    pub(super) fn read(bytes: &'a [u8], [oldest, newest]: [u8; 2]) -> Result<Self, LoadError> {
        /// The CRC of any message followed by its own CRC.
        const RESIDUE: u32 = 0x2144_DF1C;
        match bytes.split_first_chunk() {
            Some((&MAGIC, &[version, ..])) if !(oldest..=newest).contains(&version) => {
                return Err(LoadError::Version(version));
            }
            Some((&MAGIC, _)) => {}
            _ => return Err(LoadError::NotABlob),
        }
        let (_, end) = Self(bytes).extent(Section::Help);
        match bytes
            .get(..end.saturating_add(4))
            .ok_or(LoadError::Truncated)?
        {
            blob if CRC.checksum(blob) == RESIDUE => Ok(Self(blob)),
            _ => Err(LoadError::Crc),
        }
    }

    #[inline(always)]
    pub(super) const fn bytes(self) -> &'a [u8] {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn version(self) -> u8 {
        match *self.0 {
            [_, _, _, _, version, ..] => version,
            _ => 0,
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
                if passed > Header::words(self.version()) {
                    rest = rest.get(saturate(value)..)?;
                }
                (value, rest) = postcard::take_from_bytes(rest).ok()?;
            }
            Some((value, self.0.len() - rest.len()))
        };
        find().unwrap_or((0, usize::MAX))
    }

    #[inline(always)]
    pub(crate) fn header(self) -> Header {
        let word = |number| self.field(number).0;
        Header {
            features: Features::from_bits(word(0)),
            wide: word(1),
            stack: word(2),
            text: word(3),
            tokens: word(4),
            values: word(if self.version() == 1 { 2 } else { 5 }),
        }
    }

    /// Where `section` starts and ends.
    #[inline(always)]
    pub(super) fn extent(self, section: Section) -> (usize, usize) {
        let (length, start) = self.field(Header::words(self.version()) + section as usize);
        (start, start.saturating_add(saturate(length)))
    }

    #[inline(never)]
    pub(crate) fn section(self, section: Section) -> &'a [u8] {
        let (start, end) = self.extent(section);
        self.0.get(start..end).unwrap_or(&[])
    }

    #[inline(always)]
    pub(crate) fn signatures(self) -> impl ExactSizeIterator<Item = u32> + Clone {
        let hashes = self.section(Section::Signatures).as_chunks().0;
        hashes.iter().map(|&hash| u32::from_le_bytes(hash))
    }
}
