//! Running checksums of the record's bytes.

use super::{Driver, Memory, Optional, Source};
use crate::format::framing::{role, sum};
use crate::format::{Features, Terminal};
use crate::lookup::{Checksum, Framing};
use crate::tables::Tables;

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
fn add_to_crc<T: Tables>(tables: &T, number: usize, sum: u32, byte: u32) -> u32 {
    let checksum = Framing::of(tables).checksum(number);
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
fn take_from_crc<T: Tables>(tables: &T, number: usize, sum: u32, byte: u32) -> u32 {
    let checksum = Framing::of(tables).checksum(number);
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

/// Fletcher's sums modulo 256. The bits above them are cut off at the end.
#[inline(always)]
fn fletcher_256(sums: u32, byte: u32, undo: bool) -> u32 {
    if undo {
        return (sums >> 8).wrapping_sub(sums) << 8 | sums.wrapping_sub(byte) & 0xFF;
    }
    let low = sums.wrapping_add(byte) & 0xFF;
    (sums >> 8).wrapping_add(low) << 8 | low
}

#[inline(always)]
fn fletcher_255(sums: u32, byte: u32, undo: bool) -> u32 {
    let add = |one: u32, other: u32| (one + other).checked_sub(255).unwrap_or(one + other);
    let (low, high) = (sums & 0xFF, sums >> 8 & 0xFF);
    match undo {
        true => add(high, 255 - low) << 8 | add(low, 255 - byte),
        false => add(high, add(low, byte)) << 8 | add(low, byte),
    }
}

/// Checksum `number` with `byte` added, or with `undo`, as it was before.
#[inline(always)]
fn changed<T: Tables>(tables: &T, number: usize, kind: u8, sum: u32, byte: u8, undo: bool) -> u32 {
    let (byte, frames) = (u32::from(byte), T::LINKED.has(Features::FRAMES));
    match (kind.into(), undo) {
        (sum::XOR, _) => sum ^ byte,
        (sum::ADD, false) | (sum::SUBTRACT, true) => sum.wrapping_add(byte),
        (sum::ADD, true) | (sum::SUBTRACT, false) => sum.wrapping_sub(byte),
        (sum::FLETCHER_256, _) if frames => fletcher_256(sum, byte, undo),
        (sum::FLETCHER_255, _) if frames => fletcher_255(sum, byte, undo),
        (_, false) => add_to_crc(tables, number, sum, byte),
        (_, true) => take_from_crc(tables, number, sum, byte),
    }
}

/// Checksum `number` of `bytes`, as the sender writes it.
pub fn checksum_of<T: Tables>(tables: &T, number: usize, bytes: &[u8]) -> u32 {
    let checksum = Framing::of(tables).checksum(number);
    let add = |sum, &byte| changed(tables, number, checksum.kind() as u8, sum, byte, false);
    (bytes.iter().fold(0, add) ^ checksum.initial() ^ checksum.final_xor()) & mask(checksum)
}

impl<T: Source> Driver<T> {
    /// Runs `change` on each checksum, with its number and kind. With no loop, constants fold away.
    #[inline(always)]
    fn each_sum(&mut self, change: impl Fn(&T, usize, u8, &mut Sums)) {
        let tables = &self.tables;
        if let [first, more @ ..] = self.memory.parts_mut().sums_mut()
            && let Some(kind) = tables.sum_kind()
        {
            change(tables, 0, kind, first);
            if let [second, third] = more
                && let kinds @ 1.. = tables.more_sums()
            {
                change(tables, 1, (kinds & 15).wrapping_sub(1), second);
                if let Some(kind) = (kinds >> 4).checked_sub(1) {
                    change(tables, 2, kind, third);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn restart_sums(&mut self) {
        for sums in self.memory.parts_mut().sums_mut() {
            sums.running = 0;
        }
    }

    /// Restarts those that start after `terminal`.
    #[inline(always)]
    pub(super) fn restart_sums_after(&mut self, terminal: Terminal) {
        if self.tables.more_sums() == 0 {
            return self.restart_sums();
        }
        let role = self.framing().role(terminal);
        self.each_sum(|_, number, _, sums| {
            if role & role::KEEPS_SUM << number == 0 {
                sums.running = 0;
            }
        });
    }

    #[inline(always)]
    pub(super) fn add_to_sum(&mut self, byte: u8) {
        self.change_sums::<false>(byte);
    }

    /// Undoes the adding of the last byte.
    #[inline(always)]
    pub(super) fn take_from_sum(&mut self, byte: u8) {
        self.change_sums::<true>(byte);
    }

    /// Three sums of any kind are too much code to repeat.
    #[inline(always)]
    fn change_sums<const UNDO: bool>(&mut self, byte: u8) {
        match !T::FOLDS && Self::links(Features::FRAMES) && Self::links(Features::CHECKSUM) {
            true => self.change_sums_apart::<UNDO>(byte),
            false => self.change_sums_in_line::<UNDO>(byte),
        }
    }

    #[inline(never)]
    fn change_sums_apart<const UNDO: bool>(&mut self, byte: u8) {
        self.change_sums_in_line::<UNDO>(byte);
    }

    #[inline(always)]
    fn change_sums_in_line<const UNDO: bool>(&mut self, byte: u8) {
        self.each_sum(
            #[inline(always)]
            |tables, number, kind, sums| {
                sums.running = changed(tables, number, kind, sums.running, byte, UNDO);
            },
        );
    }

    /// Notes the sums where a token starts.
    #[inline(always)]
    pub(super) fn mark_sum(&mut self) {
        match self.memory.parts_mut().sums_mut() {
            [sums] => sums.before = sums.running,
            _ if T::FOLDS => self.each_sum(|_, _, _, sums| sums.before = sums.running),
            all => all.iter_mut().for_each(|sums| sums.before = sums.running),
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

    /// The sum of the bytes before the token in hand, as the sender writes it. `choice` is the limit
    /// of the token's form.
    #[inline(always)]
    pub(super) fn sum_before_token(&self, choice: usize) -> u32 {
        let number = match self.tables.more_sums() {
            0 => 0,
            _ => choice >> sum::NUMBER_SHIFT,
        };
        let mut sum = (self.memory.parts().sums().get(number)).map_or(0, |sums| sums.before);
        let checksum = self.framing().checksum(number);
        if self.tables.uses(Features::FRAMES) && choice & sum::MIXES != 0 {
            let kind = checksum.kind() as u8;
            sum = changed(&self.tables, number, kind, sum, choice as u8, false);
        }
        (sum ^ checksum.initial() ^ checksum.final_xor()) & mask(checksum)
    }
}
