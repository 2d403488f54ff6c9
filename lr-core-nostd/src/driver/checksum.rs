//! A running checksum of the record's bytes.

use super::{Driver, Optional, Profile};
use crate::format::records::framing::{self, sum};
use crate::format::{Cells, Features, Section};
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub struct Sums {
    /// Of the bytes before the current token.
    before: u32,
    /// Through the carried bytes.
    carried: u32,
    /// Through the longest match among the carried bytes.
    matched: u32,
}

impl Sums {
    pub const NEW: Self = Self::all(0);

    const fn all(sum: u32) -> Self {
        Self {
            before: sum,
            carried: sum,
            matched: sum,
        }
    }
}

fn fold(framing: Cells<'_>, sum: u32, bytes: &[u8]) -> u32 {
    let bytes = bytes.iter().map(|&byte| u32::from(byte));
    match framing.get(framing::SUM_KIND) {
        sum::XOR => bytes.fold(sum, |sum, byte| sum ^ byte),
        sum::ADD => bytes.fold(sum, u32::wrapping_add),
        sum::SUBTRACT => bytes.fold(sum, u32::wrapping_sub),
        kind => {
            let polynomial = framing.number(framing::SUM_POLYNOMIAL, 4) as u32;
            let top = (framing.get(framing::SUM_BITS) as u32).wrapping_sub(1);
            bytes.fold(sum, |sum, byte| match kind {
                sum::CRC => (0..8).fold(sum ^ byte.wrapping_shl(top.wrapping_sub(7)), |sum, _| {
                    sum << 1 ^ ((sum.wrapping_shr(top) & 1) * polynomial)
                }),
                _ => (0..8).fold(sum ^ byte, |sum, _| sum >> 1 ^ ((sum & 1) * polynomial)),
            })
        }
    }
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    fn sums(&mut self) -> Option<(&mut Sums, Cells<'_>)> {
        let sums = self
            .memory
            .parts
            .sums()
            .filter(|_| self.tables.uses(Features::CHECKSUM))?;
        Some((sums, self.tables.cells(Section::Framing)))
    }

    #[inline(always)]
    pub(super) fn restart_sum(&mut self) {
        if let Some((sums, framing)) = self.sums() {
            *sums = Sums::all(framing.number(framing::SUM_INITIAL, 4) as u32);
        }
    }

    /// Adds the part of a token that a chunk ended in. Its longest match so far ended `back_up`
    /// bytes ago.
    pub(super) fn sum_unfinished(&mut self, part: &[u8], back_up: usize) {
        let Some((sums, framing)) = self.sums() else {
            return;
        };
        let mut rest = part;
        if let Some((matched, after)) = part
            .len()
            .checked_sub(back_up)
            .and_then(|end| part.split_at_checked(end))
        {
            sums.matched = fold(framing, sums.carried, matched);
            (sums.carried, rest) = (sums.matched, after);
        }
        sums.carried = fold(framing, sums.carried, rest);
    }

    /// Adds the last part of a token, or drops the carried bytes past its end. Returns the
    /// checksum of what came before the token.
    #[inline(always)]
    pub(super) fn sum_finished(&mut self, part: &[u8], backed_up: bool) -> u32 {
        let Some((sums, framing)) = self.sums() else {
            return 0;
        };
        let before = sums.before;
        *sums = Sums::all(if backed_up {
            sums.matched
        } else {
            fold(framing, sums.carried, part)
        });
        before
    }

    /// A running sum as the sender writes it.
    pub(super) fn final_sum(&self, sum: u32) -> u32 {
        let framing = self.tables.cells(Section::Framing);
        let unused = 32u32.wrapping_sub(framing.get(framing::SUM_BITS) as u32);
        (sum ^ framing.number(framing::SUM_FINAL_XOR, 4) as u32) & u32::MAX.wrapping_shr(unused)
    }

    /// Adds the carried bytes again, from the text buffer.
    pub(super) fn sum_carried(&mut self) {
        let start = usize::from(self.token_text);
        let carried = self
            .memory
            .text
            .get(start..start + self.carried)
            .unwrap_or(&[]);
        if let Some(sums) = self.memory.parts.sums() {
            sums.carried = fold(self.tables.cells(Section::Framing), sums.carried, carried);
        }
    }
}
