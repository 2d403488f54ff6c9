//! Opens a blob.

use super::outline::Outline;
use super::{CombPages, DensePages, LoadError, Tables, Windows, is_paged, validate};
use crate::expected::Token;
use crate::format::records::framing;
use crate::format::{Features, Header, MOST_CAPACITY, Section, VERSION};
use crate::width::saturate;

/// A blob whose format, CRC and structure are sound. It borrows the bytes and copies none.
///
/// ```
/// use lr_core_nostd::{Blob, LoadError};
///
/// let erased_flash = [0xFF; 64];
/// assert_eq!(Blob::open(&erased_flash).err(), Some(LoadError::NotABlob));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Blob<'a> {
    bytes: &'a [u8],
    pub(super) header: Header,
    sections: [&'a [u8]; Section::COUNT],
}

/// What a blob asks of the firmware, besides its actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Needs {
    /// The optional parts of the driver.
    pub features: Features,
    /// Entries of the parser's stack.
    pub stack: usize,
    /// Bytes of the text buffer.
    pub text: usize,
    /// Identifies the token list where the firmware's own lexer supplies the tokens, else 0.
    pub tokens: u32,
}

impl<'a> Blob<'a> {
    /// Checks the blob at the start of `bytes`, which may go on past it as a flash slot does.
    pub fn open(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let outline = Outline::read(bytes)?;
        let (header, bytes, sections) = (
            outline.header(),
            outline.0,
            Section::ALL.map(|section| outline.section(section)),
        );
        let blob = Self {
            bytes,
            header,
            sections,
        };
        if !header.features.without(Features::ALL).is_empty() {
            return Err(LoadError::Features(header.features.without(Features::ALL)));
        }
        if header.stack > MOST_CAPACITY || header.text > MOST_CAPACITY {
            return Err(LoadError::Structure);
        }
        let windows_fit = match header.features.has(Features::DENSE) {
            true => DensePages::new(outline).is_some(),
            false => CombPages::new(outline).is_some(),
        };
        let sound =
            (windows_fit || !is_paged(header.features)) && validate::is_sound(&blob, outline);
        sound.then_some(blob).ok_or(LoadError::Structure)
    }

    /// The blob's own bytes, without what followed it.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The blob's length in bytes.
    #[expect(clippy::len_without_is_empty, reason = "no blob is empty")]
    pub const fn len(&self) -> usize {
        self.bytes.len()
    }

    /// The version of its format.
    pub const fn version(&self) -> u8 {
        VERSION
    }

    /// The CRC that ends the blob, which also serves to tell blobs apart.
    pub fn crc(&self) -> u32 {
        self.bytes
            .last_chunk()
            .map_or(0, |&crc| u32::from_le_bytes(crc))
    }

    /// The capacities and features that it needs.
    pub const fn needs(&self) -> Needs {
        Needs::of(self.header)
    }

    /// The hash of each action's name and signature, in the blob's order.
    pub fn signatures(&self) -> impl ExactSizeIterator<Item = u32> + Clone + use<'a> {
        signatures(self.section(Section::Signatures))
    }

    /// Each action as text, in the blob's order: `add(a:u32,b:u32)u32`.
    pub fn declarations(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        core::str::from_utf8(self.section(Section::Declarations))
            .unwrap_or("")
            .lines()
    }

    /// The grammar's terminals, by number.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut names = self.section(Section::Names);
        let count = self.cells(Section::Framing).get(framing::TERMINALS);
        (0..count).map(move |number| Token::read(number, &mut names))
    }

    #[doc(hidden)]
    pub const fn header(&self) -> Header {
        self.header
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn section(&self, section: Section) -> &'a [u8] {
        self.sections.get(section as usize).copied().unwrap_or(&[])
    }
}

impl Needs {
    pub(super) const fn of(header: Header) -> Self {
        let Header {
            features,
            stack,
            text,
            tokens,
            ..
        } = header;
        Self {
            features,
            stack: saturate(stack),
            text: saturate(text),
            tokens,
        }
    }
}

impl Tables for Blob<'_> {
    const LINKED: Features = Features::ALL;

    fn features(&self) -> Features {
        self.header.features
    }

    fn wide(&self) -> u32 {
        self.header.wide
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        self.section(section)
    }

    fn names(&self) -> &[u8] {
        self.section(Section::Names)
    }

    fn help(&self) -> &[u8] {
        self.section(Section::Help)
    }

    fn action(&self, number: usize) -> usize {
        number
    }
}

pub(super) fn signatures(section: &[u8]) -> impl ExactSizeIterator<Item = u32> + Clone {
    section
        .as_chunks()
        .0
        .iter()
        .map(|&hash| u32::from_le_bytes(hash))
}
