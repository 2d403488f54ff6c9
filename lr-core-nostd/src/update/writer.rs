//! Turns a stream of bytes into erases of whole pages and writes of whole words.

use super::image::Header;
use super::{Slot, UpdateError};

const ERASED: u8 = 0xff;

pub(super) struct Writer<'a, S, const BUFFER: usize> {
    pub slot: &'a mut S,
    buffer: Aligned<BUFFER>,
    buffered: usize,
    /// Where the buffer goes.
    position: u32,
    /// The end of the pages that this upload has erased.
    erased: u32,
}

/// Many drivers read their source a word at a time, or by DMA. The stacks of MSP430 and AVR are
/// aligned to their own words only.
#[cfg_attr(not(target_pointer_width = "16"), repr(align(4)))]
#[cfg_attr(target_arch = "msp430", repr(align(2)))]
struct Aligned<const N: usize>([u8; N]);

impl<'a, S: Slot, const BUFFER: usize> Writer<'a, S, BUFFER> {
    pub fn new(slot: &'a mut S) -> Self {
        Self {
            slot,
            buffer: Aligned([0; BUFFER]),
            buffered: 0,
            position: 0,
            erased: 0,
        }
    }

    /// Takes over from a writer that has erased the slot up to `erased`, at least.
    pub fn resume(slot: &'a mut S, erased: u32) -> Self {
        Self {
            erased,
            ..Self::new(slot)
        }
    }

    /// Erases the start of the slot, and goes on from `position`.
    pub fn restart(&mut self, position: u32) -> Result<(), UpdateError> {
        self.erased = 0;
        self.seek(position);
        self.erase_to(position)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), UpdateError> {
        for &byte in bytes {
            self.push(byte);
            if self.buffered == BUFFER {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// Writes what is buffered, filling up its last word.
    pub fn flush(&mut self) -> Result<(), UpdateError> {
        while !self.buffered.is_multiple_of(S::WRITE_SIZE) && self.push(ERASED) {}
        let len = self.buffered;
        let end = self.position.saturating_add(len as u32);
        self.erase_to(end)?;
        if let Some(words @ [_, ..]) = self.buffer.0.get(..len) {
            let written = self.slot.write(self.position, words);
            written.map_err(|_| UpdateError::Flash)?;
        }
        self.seek(end);
        Ok(())
    }

    /// Fills the gap that [`Self::restart`] left.
    pub fn write_header(&mut self, header: Header) -> Result<(), UpdateError> {
        self.seek(0);
        let written = self.write(&header.to_bytes()).and_then(|()| self.flush());
        // The slot decides, not the driver's verdict: a whole header will boot regardless.
        match Header::read(self.slot.bytes()) == Some(header) {
            true => Ok(()),
            false => written.and(Err(UpdateError::ReadBack)),
        }
    }

    /// Returns whether there was room.
    fn push(&mut self, byte: u8) -> bool {
        let place = self.buffer.0.get_mut(self.buffered);
        let fits = place.map(|place| *place = byte).is_some();
        self.buffered += usize::from(fits);
        fits
    }

    fn seek(&mut self, position: u32) {
        self.position = position;
        self.buffered = 0;
    }

    /// Erases even a page that looks blank: a torn erase or a word of ones looks the same.
    fn erase_to(&mut self, end: u32) -> Result<(), UpdateError> {
        while self.erased < end {
            let next = self.erased.saturating_add(S::ERASE_SIZE as u32);
            let erased = self.slot.erase(self.erased, next);
            erased.map_err(|_| UpdateError::Flash)?;
            self.erased = next;
        }
        Ok(())
    }
}
