//! What a slot holds: a header, padding, a blob and its signature.

use super::Seal;
use super::wire::checksum;
use crate::width::saturate;

const VERSION: u16 = 1;

/// The first bytes of a slot. They are written last, so a slot that has them is complete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Header {
    /// Where the blob starts. A device leaves the header whole flash words of its own; stating
    /// the gap lets any device read what any other writer made.
    pub offset: u16,
    /// One more than the other slot's at the time of writing, or 0 if the host made the image.
    pub generation: u32,
    /// The [`Header::checksum`] of the other slot at the time of writing.
    pub replaces: u32,
    pub blob_len: u32,
    pub signature_len: u32,
    /// Covers the blob and the signature.
    pub payload_checksum: u32,
}

impl Header {
    pub const LEN: usize = 32;

    /// Reads a header, whatever the state of the payload.
    pub fn read(slot: &[u8]) -> Option<Self> {
        let (words, _) = slot.as_chunks();
        let word = |index: usize| words.get(index).copied().map(u32::from_le_bytes);
        let header = Self {
            offset: (word(1)? >> 16) as u16,
            generation: word(2)?,
            replaces: word(3)?,
            blob_len: word(4)?,
            signature_len: word(5)?,
            payload_checksum: word(6)?,
        };
        // Writing it again checks the magic, the version and the CRC at once.
        let sound = slot.starts_with(&header.to_bytes());
        (sound && usize::from(header.offset) >= Self::LEN).then_some(header)
    }

    #[inline(always)]
    pub fn to_bytes(self) -> [u8; Self::LEN] {
        let mut bytes = [0; Self::LEN];
        self.write(&mut bytes);
        bytes
    }

    /// In place and a byte at a time, since any copy of the whole would link `memcpy`.
    #[inline(never)]
    fn write(&self, bytes: &mut [u8; Self::LEN]) {
        let words = [
            u32::from_le_bytes(Image::MAGIC),
            u32::from(VERSION) | u32::from(self.offset) << 16,
            self.generation,
            self.replaces,
            self.blob_len,
            self.signature_len,
            self.payload_checksum,
        ];
        for (at, byte) in bytes.iter_mut().enumerate() {
            *byte = words.get(at / 4).map_or(0, |word| word >> (at % 4 * 8)) as u8;
        }
        if let Some((fields, crc)) = bytes.split_last_chunk_mut() {
            *crc = checksum(fields).to_le_bytes();
        }
    }

    /// The header's own CRC, by which the other slot names it.
    pub fn checksum(self) -> u32 {
        let [.., a, b, c, d] = self.to_bytes();
        u32::from_le_bytes([a, b, c, d])
    }

    /// Whether this slot was written after `other`.
    ///
    /// The host cannot know a device's generation, so its images have none. Such an image is the
    /// newer unless an upload names it as the one that it replaced.
    pub fn is_newer_than(self, other: Self) -> bool {
        match (self.generation, other.generation) {
            (0, 0) => false,
            (0, _) => other.replaces != self.checksum(),
            (_, 0) => self.replaces == other.checksum(),
            (ours, theirs) => ours.wrapping_sub(theirs).cast_signed() > 0,
        }
    }
}

/// The contents of a slot, with good checksums.
#[derive(Clone, Copy, Debug)]
pub struct Image<'a> {
    pub(super) header: Header,
    blob: &'a [u8],
    signature: &'a [u8],
}

impl<'a> Image<'a> {
    #[doc(hidden)]
    pub const MAGIC: [u8; 4] = *b"LRSL";

    /// Reads the image at the start of `slot`, or gives `None` if the slot is empty, damaged or
    /// of a later format. The blob itself is not validated.
    ///
    /// ```
    /// # use lr_core_nostd::update::{Image, Slots, UpdateError};
    /// # use lr_doctests::{Flash, lamp, upload};
    /// # use lr_core_nostd::update::Slot;
    /// let (mut first, mut second) = (Flash::default(), Flash::default());
    /// upload(&mut Slots::new(&mut first, &mut second, &lamp::FIRMWARE), lamp::BLOB, &[])?;
    /// assert!(Image::open(first.bytes()).is_some());
    /// assert!(Image::open(second.bytes()).is_none());
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn open(slot: &'a [u8]) -> Option<Self> {
        Self::under(Header::read(slot)?, slot)
    }

    /// The payload that `header` describes, whether or not the header is in the slot yet.
    pub(super) fn under(header: Header, slot: &'a [u8]) -> Option<Self> {
        let len = header.blob_len.checked_add(header.signature_len)?;
        let payload = slot.get(header.offset.into()..)?;
        let payload = payload.get(..saturate(len))?;
        let (blob, signature) = payload.split_at_checked(saturate(header.blob_len))?;
        (checksum(payload) == header.payload_checksum).then_some(Self {
            header,
            blob,
            signature,
        })
    }

    /// The blob, to load a parser from.
    ///
    /// ```
    /// # use lr_doctests::{lamp, slots_with_lamp};
    /// let mut slots = slots_with_lamp();
    /// let (current, _) = slots.split();
    /// assert!(lamp::Parser::open(current.unwrap().blob()).is_ok());
    /// ```
    pub fn blob(&self) -> &'a [u8] {
        self.blob
    }

    /// The bytes that came after the blob, as from `--signature`. Empty if there were none.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::{lamp, slots, upload};
    /// # let mut slots = slots();
    /// upload(&mut slots, lamp::BLOB, b"my own scheme")?;
    /// assert_eq!(slots.split().0.unwrap().signature(), b"my own scheme");
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn signature(&self) -> &'a [u8] {
        self.signature
    }

    /// The serial number that a signature from `--key` states. It has been verified if slots with
    /// a key lent this image.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::{lamp, sign, slots, upload};
    /// # let mut slots = slots();
    /// upload(&mut slots, lamp::BLOB, &sign(lamp::BLOB, 7))?;
    /// assert_eq!(slots.split().0.unwrap().serial(), Some(7));
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn serial(&self) -> Option<u32> {
        Seal::read(self.signature).map(|seal| seal.serial)
    }

    /// Counts uploads from 1. An image that the host made for a probe or a bootloader has 0.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::{lamp, slots, upload};
    /// # let mut slots = slots();
    /// upload(&mut slots, lamp::BLOB, &[])?;
    /// upload(&mut slots, lamp::BLOB, &[])?;
    /// assert_eq!(slots.split().0.unwrap().generation(), 2);
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn generation(&self) -> u32 {
        self.header.generation
    }

    /// What the host puts right before `payload`, a blob and then its signature.
    #[doc(hidden)]
    pub fn header_for(payload: &[u8], blob_len: u32) -> [u8; Header::LEN] {
        let header = Header {
            offset: Header::LEN as u16,
            blob_len,
            signature_len: (payload.len() as u32).saturating_sub(blob_len),
            payload_checksum: checksum(payload),
            ..Header::default()
        };
        header.to_bytes()
    }
}
