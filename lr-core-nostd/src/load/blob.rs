//! Opens a blob.

use super::outline::Outline;
use super::{LoadError, Needs, validate};
use crate::expected::Token;
use crate::format::{Features, Header, Section, VERSION};
use crate::lookup::Framing;
use crate::tables::{Links, Tables};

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
    outline: Outline<'a>,
    header: Header,
    sections: [&'a [u8]; Section::COUNT],
}

impl<'a> Blob<'a> {
    /// Checks the blob at the start of `bytes`, which may go on past it as a flash slot does.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// let mut flash = lamp::BLOB.to_vec();
    /// assert!(Blob::open(&flash).is_ok());
    /// flash[100] ^= 1;
    /// assert_eq!(Blob::open(&flash).err(), Some(LoadError::Crc));
    /// ```
    pub fn open(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let outline = Outline::read(bytes, Self::FORMATS)?;
        let unknown = outline.header().features.without(Features::ALL);
        if !unknown.is_empty() {
            return Err(LoadError::Features(unknown));
        }
        validate::check::<Self>(outline)?;
        Ok(Self::new(outline))
    }

    pub(super) fn new(outline: Outline<'a>) -> Self {
        Self {
            outline,
            header: outline.header(),
            sections: Section::ALL.map(|section| outline.section(section)),
        }
    }

    /// The blob's own bytes, without what followed it.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// let flash = [lamp::BLOB, &[0xFF; 100]].concat();
    /// assert_eq!(Blob::open(&flash)?.bytes(), lamp::BLOB);
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn bytes(&self) -> &'a [u8] {
        self.outline.bytes()
    }

    /// The blob's length in bytes.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// let flash = [lamp::BLOB, &[0xFF; 100]].concat();
    /// assert_eq!(Blob::open(&flash)?.len(), flash.len() - 100);
    /// # Ok::<(), LoadError>(())
    /// ```
    #[expect(clippy::len_without_is_empty, reason = "no blob is empty")]
    pub const fn len(&self) -> usize {
        self.bytes().len()
    }

    /// The version of its format.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// assert_eq!(Blob::open(lamp::BLOB)?.version(), 2);
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn version(&self) -> u8 {
        self.outline.version()
    }

    /// The CRC that ends the blob, which also serves to tell blobs apart.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::{dimmer, lamp};
    /// assert_ne!(Blob::open(lamp::BLOB)?.crc(), Blob::open(dimmer::BLOB)?.crc());
    /// # Ok::<(), LoadError>(())
    /// ```
    pub fn crc(&self) -> u32 {
        self.bytes()
            .last_chunk()
            .map_or(0, |&crc| u32::from_le_bytes(crc))
    }

    /// The capacities and features that it needs.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// let needs = Blob::open(lamp::BLOB)?.needs();
    /// // Firmware has eight entries of stack to spare.
    /// assert_eq!(needs.stack + 8, lamp::Opened::FIRMWARE.stack);
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn needs(&self) -> Needs {
        Needs::of(self.header)
    }

    /// The hash of each action's name and signature, in the blob's order.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// let blob = Blob::open(lamp::BLOB)?;
    /// assert_eq!(Vec::from_iter(blob.signatures()), lamp::FIRMWARE.signatures);
    /// # Ok::<(), LoadError>(())
    /// ```
    pub fn signatures(&self) -> impl ExactSizeIterator<Item = u32> + Clone + use<'a> {
        self.outline.signatures()
    }

    /// Each action as text, in the blob's order: `add(a:u32,b:u32)u32`.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// let blob = Blob::open(lamp::BLOB)?;
    /// assert_eq!(Vec::from_iter(blob.declarations()), ["led(index:u8,on:bool)"]);
    /// # Ok::<(), LoadError>(())
    /// ```
    pub fn declarations(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        core::str::from_utf8(self.section(Section::Declarations))
            .unwrap_or("")
            .lines()
    }

    /// The grammar's terminals, by number.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::setting;
    /// let blob = Blob::open(setting::BLOB)?;
    /// let names = Vec::from_iter(blob.tokens().filter_map(|token| token.name()));
    /// assert_eq!(names, ["$", "NAME", "NUMBER"]);
    /// # Ok::<(), LoadError>(())
    /// ```
    pub fn tokens(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut names = self.section(Section::Names);
        let count = Framing::of(self).terminals();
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

impl Links for Blob<'_> {
    const LINKED: Features = Features::ALL;
    const FORMATS: [u8; 2] = [1, VERSION];
}

impl Tables for Blob<'_> {
    #[inline(always)]
    fn version(&self) -> u8 {
        self.outline.version()
    }

    #[inline(always)]
    fn features(&self) -> Features {
        self.header.features
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        self.header.wide
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        self.section(section)
    }
}
