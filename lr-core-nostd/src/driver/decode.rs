//! Undoes the byte stuffing of a frame, a byte at a time.

use crate::error::ErrorKind;
use crate::format::framing::ending;

/// What a byte on the wire stands for.
pub(super) enum Decoded {
    Nothing,
    Byte(u8),
    End,
    /// The start of a frame, which cuts short any other.
    Start,
    Fault(ErrorKind),
}

/// It is all zeros between frames.
#[derive(Clone, Copy, PartialEq)]
#[repr(C)]
pub(super) struct Decoder {
    /// For COBS, the bytes left in the block. For hex, one more than the first digit of a pair.
    count: u8,
    /// For COBS, whether the block ends in a zero; for hex, whether a frame is open; and otherwise
    /// whether an escape came last.
    pending: bool,
}

impl Decoder {
    pub const IDLE: Self = Self {
        count: 0,
        pending: false,
    };

    /// `coding` is one of [`ending`].
    #[inline(always)]
    pub fn decode(&mut self, coding: usize, opener: u8, byte: u8) -> Decoded {
        match coding {
            ending::COBS => self.cobs(byte),
            ending::SLIP => self.escapes(byte, [0xC0, 0xDB], |byte| match byte {
                0xDC => Some(0xC0),
                0xDD => Some(0xDB),
                _ => None,
            }),
            ending::HDLC => self.escapes(byte, [0x7E, 0x7D], |byte| Some(byte ^ 0x20)),
            ending::HEX => self.hex(byte, opener),
            _ => Decoded::Byte(byte),
        }
    }

    /// Whether the frame cannot end here.
    #[inline(always)]
    pub fn is_midway(self, coding: usize) -> bool {
        self.count != 0 || self.pending && matches!(coding, ending::SLIP | ending::HDLC)
    }

    /// Consistent overhead byte stuffing (Cheshire and Baker, 1999).
    #[inline(always)]
    fn cobs(&mut self, byte: u8) -> Decoded {
        if byte == 0 {
            return Decoded::End;
        } else if let Some(left) = self.count.checked_sub(1) {
            self.count = left;
            return Decoded::Byte(byte);
        }
        self.count = byte - 1;
        match core::mem::replace(&mut self.pending, byte != 0xFF) {
            true => Decoded::Byte(0),
            false => Decoded::Nothing,
        }
    }

    /// SLIP (RFC 1055) and asynchronous HDLC (RFC 1662).
    #[inline(always)]
    fn escapes(&mut self, byte: u8, [end, escape]: [u8; 2], undo: fn(u8) -> Option<u8>) -> Decoded {
        if byte == end {
            Decoded::End
        } else if core::mem::take(&mut self.pending) {
            undo(byte).map_or(Decoded::Fault(ErrorKind::Escape), Decoded::Byte)
        } else if byte == escape {
            self.pending = true;
            Decoded::Nothing
        } else {
            Decoded::Byte(byte)
        }
    }

    #[inline(always)]
    fn hex(&mut self, byte: u8, opener: u8) -> Decoded {
        let digit = match byte {
            b'\r' | b'\n' => return Decoded::End,
            _ if opener != 0 && byte == opener => return Decoded::Start,
            _ if opener != 0 && !self.pending => return Decoded::Fault(ErrorKind::Syntax),
            b'0'..=b'9' => byte & 15,
            b'A'..=b'F' | b'a'..=b'f' => (byte & 15) + 9,
            _ => return Decoded::Fault(ErrorKind::Escape),
        };
        match core::mem::take(&mut self.count).checked_sub(1) {
            Some(first) => Decoded::Byte(first << 4 | digit),
            None => {
                self.count = digit + 1;
                Decoded::Nothing
            }
        }
    }

    /// Goes on after [`Decoded::Start`].
    #[inline(always)]
    pub fn open(&mut self) {
        self.pending = true;
    }
}
