//! Frames: a zero, then a tag, a sequence number, a message and a CRC in COBS, then a zero.
//!
//! COBS is from Cheshire and Baker, "Consistent Overhead Byte Stuffing", 1999.

use cobs::{DecodeResult, DecoderState};

use super::{CHUNK, Message, checksum};

/// A chunk, with room for its message's other fields, the envelope and the stuffing.
const CAPACITY: usize = CHUNK + 16;

/// A frame whose CRC is good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    /// The protocol's version and the frame's direction.
    pub tag: u8,
    /// Pairs a reply with its request.
    pub sequence: u8,
    /// A request or a reply, in postcard.
    pub message: &'a [u8],
}

/// Reads and writes frames in one buffer, as the two ends take turns.
#[derive(Debug)]
pub struct Framer {
    buffer: [u8; CAPACITY],
    /// Bytes decoded so far; past the buffer's end if the frame is too long.
    len: usize,
    decoder: DecoderState,
}

impl Framer {
    /// A framer between two frames.
    pub const fn new() -> Self {
        Self {
            buffer: [0; CAPACITY],
            len: 0,
            decoder: DecoderState::Idle,
        }
    }

    /// Takes a byte, and gives the frame that it completes. Anything else is dropped.
    pub fn read(&mut self, byte: u8) -> Option<Frame<'_>> {
        match self.decoder.feed(byte) {
            Ok(DecodeResult::NoData) => None,
            Ok(DecodeResult::DataContinue(byte)) => {
                if let Some(place) = self.buffer.get_mut(self.len) {
                    *place = byte;
                }
                self.len = self.len.saturating_add(1);
                None
            }
            Ok(DecodeResult::DataComplete) => {
                let len = core::mem::take(&mut self.len);
                let (body, crc) = self.buffer.get(..len)?.split_last_chunk()?;
                let (&[tag, sequence], message) = body.split_first_chunk()?;
                (checksum(body) == u32::from_le_bytes(*crc)).then_some(Frame {
                    tag,
                    sequence,
                    message,
                })
            }
            Err(_) => {
                self.len = 0;
                None
            }
        }
    }

    /// Gives the bytes to send, or `None` if the message is too long for a frame.
    pub fn write(&mut self, tag: u8, sequence: u8, message: &impl Message) -> Option<&[u8]> {
        let (start, rest) = self.buffer.split_first_chunk_mut()?;
        *start = [0, 0, tag, sequence];
        let message_len = message.encode(rest)?;
        let frame = self.buffer.get_mut(..message_len.checked_add(9)?)?;

        let [_, stuffed @ .., end] = frame else {
            return None;
        };
        *end = 0;
        let (body, crc) = stuffed.get_mut(1..)?.split_last_chunk_mut()?;
        *crc = checksum(body).to_le_bytes();
        stuff(stuffed);
        Some(frame)
    }
}

impl Default for Framer {
    fn default() -> Self {
        Self::new()
    }
}

/// Replaces each zero, the first byte among them, by the distance to the next one or to the end.
/// Under 255 bytes that is all of COBS, and unlike the `cobs` crate it needs no second buffer.
fn stuff(bytes: &mut [u8]) {
    let mut distance = 0u8;
    for byte in bytes.iter_mut().rev() {
        distance = distance.wrapping_add(1);
        if *byte == 0 {
            *byte = core::mem::take(&mut distance);
        }
    }
}
