//! Finds the header and the sections of a blob.

use super::LoadError;
use crate::format::{CRC, Header, MAGIC, Section, VERSION};

/// Where the parts of a blob lie.
pub struct Outline<'a> {
    pub(super) header: Header,
    /// The blob alone, CRC included.
    pub(super) blob: &'a [u8],
    /// Each section's first byte, and its length.
    pub(super) starts: [usize; Section::COUNT],
    lengths: [usize; Section::COUNT],
}

impl<'a> Outline<'a> {
    #[inline(always)]
    pub(super) fn read(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let Some((&MAGIC, rest)) = bytes.split_first_chunk() else {
            return Err(LoadError::NotABlob);
        };
        let mut rest = match rest.split_first() {
            Some((&VERSION, rest)) => Some(rest),
            Some((&version, _)) => return Err(LoadError::Version(version)),
            None => None,
        };
        let header = Header::from_words(core::array::from_fn(|_| varint(&mut rest)));
        let mut starts = [usize::MAX; Section::COUNT];
        // postcard writes a byte slice as its length and its bytes.
        let lengths = core::array::from_fn(|number| {
            let length = varint(&mut rest) as usize;
            if let (Some(start), Some(onward)) = (starts.get_mut(number), rest) {
                (*start, rest) = (bytes.len() - onward.len(), onward.get(length..));
            }
            length
        });
        let blob = rest.and_then(|rest| bytes.get(..bytes.len() - rest.len() + 4));
        Ok(Self {
            header,
            blob: blob.ok_or(LoadError::Truncated)?,
            starts,
            lengths,
        })
    }

    #[inline(always)]
    pub(super) fn check_crc(&self) -> Result<(), LoadError> {
        /// The CRC of any message followed by its own CRC.
        const RESIDUE: u32 = 0x2144_DF1C;
        if CRC.checksum(self.blob) == RESIDUE {
            Ok(())
        } else {
            Err(LoadError::Crc)
        }
    }

    #[inline(always)]
    pub(super) fn length(&self, section: Section) -> usize {
        self.lengths.get(section as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn section(&self, section: Section) -> &'a [u8] {
        let onward = self
            .starts
            .get(section as usize)
            .and_then(|&start| self.blob.get(start..));
        onward
            .and_then(|onward| onward.get(..self.length(section)))
            .unwrap_or(&[])
    }
}

/// Takes a number off `bytes`, which is `None` from the first failure on.
#[inline(never)]
fn varint(bytes: &mut Option<&[u8]>) -> u32 {
    let taken = bytes.and_then(|bytes| postcard::take_from_bytes(bytes).ok());
    *bytes = taken.map(|(_, rest)| rest);
    taken.map_or(0, |(number, _)| number)
}
