//! A running checksum of the record's bytes.

use super::{Driver, Memory, Optional, Source};
use crate::format::Features;
use crate::format::framing::sum;
use crate::lookup::{Checksum, Framing};

/// Each is kept xored with the checksum's first value, so that a new parser is all zeros.
#[derive(Clone, Copy)]
pub struct Sums {
    /// Of the bytes before the current token.
    before: u32,
    /// Through the last byte taken.
    running: u32,
}

impl Sums {
    pub const NEW: Self = Self {
        before: 0,
        running: 0,
    };
}

/// Only a CRC has a first value that is not 0.
#[inline(never)]
fn add_to_crc<T: Source>(tables: &T, sum: u32, byte: u32) -> u32 {
    let checksum = Framing::of(tables).checksum();
    let (polynomial, top) = (checksum.polynomial(), checksum.bits().wrapping_sub(1));
    let initial = checksum.initial();
    let crc = match checksum.kind() {
        sum::CRC => (0..8).fold(
            sum ^ initial ^ byte.wrapping_shl(top.wrapping_sub(7)),
            |crc, _| crc << 1 ^ ((crc.wrapping_shr(top) & 1) * polynomial),
        ),
        _ => (0..8).fold(sum ^ initial ^ byte, |crc, _| {
            crc >> 1 ^ ((crc & 1) * polynomial)
        }),
    };
    crc ^ initial
}

/// Undoes [`add_to_crc`]. A polynomial has the term 1, so the bit at that end tells whether it was added.
#[inline(never)]
fn take_from_crc<T: Source>(tables: &T, sum: u32, byte: u32) -> u32 {
    let checksum = Framing::of(tables).checksum();
    let (polynomial, top) = (checksum.polynomial(), checksum.bits().wrapping_sub(1));
    let initial = checksum.initial();
    let crc = (sum ^ initial) & mask(checksum);
    let crc = match checksum.kind() {
        sum::CRC => {
            let undo =
                |crc: u32, _| (crc ^ ((crc & 1) * polynomial)) >> 1 | (crc & 1).wrapping_shl(top);
            (0..8).fold(crc, undo) ^ byte.wrapping_shl(top.wrapping_sub(7))
        }
        _ => {
            let undo = |crc: u32, _| {
                let added = crc.wrapping_shr(top) & 1;
                (crc ^ (added * polynomial)) << 1 | added
            };
            (0..8).fold(crc, undo) ^ byte
        }
    };
    crc ^ initial
}

#[inline(always)]
fn mask(checksum: Checksum<'_>) -> u32 {
    u32::MAX.wrapping_shr(32u32.wrapping_sub(checksum.bits()))
}

impl<T: Source> Driver<T> {
    #[inline(always)]
    pub(super) fn restart_sum(&mut self) {
        if let Some(sums) = self.memory.parts_mut().sums_mut() {
            sums.running = 0;
        }
    }

    #[inline(always)]
    pub(super) fn add_to_sum(&mut self, byte: u8) {
        if let Some(Sums { running, .. }) = self.memory.parts_mut().sums_mut()
            && let Some(kind) = self.tables.sum_kind()
        {
            let byte = u32::from(byte);
            *running = match kind.into() {
                sum::XOR => *running ^ byte,
                sum::ADD => running.wrapping_add(byte),
                sum::SUBTRACT => running.wrapping_sub(byte),
                _ => add_to_crc(&self.tables, *running, byte),
            }
        }
    }

    /// Undoes the adding of the last byte.
    #[inline(always)]
    pub(super) fn take_from_sum(&mut self, byte: u8) {
        if let Some(Sums { running, .. }) = self.memory.parts_mut().sums_mut()
            && let Some(kind) = self.tables.sum_kind()
        {
            let byte = u32::from(byte);
            *running = match kind.into() {
                sum::XOR => *running ^ byte,
                sum::ADD => running.wrapping_sub(byte),
                sum::SUBTRACT => running.wrapping_add(byte),
                _ => take_from_crc(&self.tables, *running, byte),
            }
        }
    }

    /// Notes the sum where a token starts.
    #[inline(always)]
    pub(super) fn mark_sum(&mut self) {
        if let Some(sums) = self.memory.parts_mut().sums_mut() {
            sums.before = sums.running;
        }
    }

    /// Adds the bytes of a sync token to a new record's sum.
    #[inline(always)]
    pub(super) fn sum_again(&mut self) {
        for index in (self.start..self.fill).take_while(|_| Self::links(Features::CHECKSUM)) {
            let Some(&byte) = self.memory.text().get(index) else {
                break;
            };
            self.add_to_sum(byte);
        }
    }

    /// The sum of the bytes before the token in hand, as the sender writes it.
    #[inline(always)]
    pub(super) fn sum_before_token(&self) -> u32 {
        let sum = self.memory.parts().sums().map_or(0, |sums| sums.before);
        let checksum = self.framing().checksum();
        (sum ^ checksum.initial() ^ checksum.final_xor()) & mask(checksum)
    }
}
