//! Writes messages in postcard.

use super::{Reply, Request};

/// What a frame can carry.
pub trait Message {
    /// Gives the length written, or `None` if `out` is too short.
    fn encode(&self, out: &mut [u8]) -> Option<usize>;
}

impl Message for Request<'_> {
    fn encode(&self, out: &mut [u8]) -> Option<usize> {
        Some(postcard::to_slice(self, out).ok()?.len())
    }
}

/// Spelled out, because postcard's own varint writer keeps a panic path when built for size.
/// The tests hold the two to the same bytes.
impl Message for Reply<'_> {
    fn encode(&self, out: &mut [u8]) -> Option<usize> {
        let mut cursor = Cursor { out, len: 0 };
        match *self {
            Self::Done => cursor.bytes(&[0])?,
            Self::Refused(refusal) => {
                cursor.bytes(&[1, refusal.code])?;
                cursor.varints(&[refusal.detail])?;
            }
            Self::Device(it) => {
                cursor.bytes(&[2, it.format])?;
                let flashed = it.current.is_some().into();
                cursor.varints(&[it.features, it.stack, it.text, it.tokens])?;
                cursor.varints(&[it.actions, it.capacity, flashed])?;
                if let Some(table) = it.current {
                    cursor.varints(&[table.generation, table.len, table.checksum])?;
                }
            }
            Self::Actions(signatures) => {
                cursor.varints(&[3, signatures.len() as u32])?;
                cursor.bytes(signatures)?;
            }
            Self::Limits {
                oldest_format,
                values,
            } => {
                cursor.bytes(&[4, oldest_format])?;
                cursor.varints(&[values])?;
            }
        }
        Some(cursor.len)
    }
}

struct Cursor<'a> {
    out: &'a mut [u8],
    len: usize,
}

impl Cursor<'_> {
    #[inline(never)]
    fn bytes(&mut self, bytes: &[u8]) -> Option<()> {
        for &byte in bytes {
            *self.out.get_mut(self.len)? = byte;
            self.len += 1;
        }
        Some(())
    }

    #[inline(never)]
    fn varints(&mut self, numbers: &[u32]) -> Option<()> {
        for mut number in numbers.iter().copied() {
            while number >= 0x80 {
                self.bytes(&[number as u8 | 0x80])?;
                number >>= 7;
            }
            self.bytes(&[number as u8])?;
        }
        Some(())
    }
}
