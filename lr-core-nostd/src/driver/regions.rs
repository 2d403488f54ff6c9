//! Regions: the parts of a record whose length is known ahead.
//!
//! A region's end cuts the token in hand short, and then reaches the parser as a token of its own.

use super::blame::Blame;
use super::scan::Moved;
use super::steps::Fault;
use super::{Driver, Memory, Optional, Source};
use crate::error::{ErrorKind, Limit};
use crate::expected::Probe;
use crate::format::step::{self, region};
use crate::format::{Features, MOST_REGIONS, MOST_STALLS, Match};
use crate::lookup::{RuleStep, lexer};
use crate::value::Word;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Regions {
    /// How the innermost ends: one of [`region`], or 0 if there is none.
    kind: u8,
    /// How many lie around it.
    outer: u8,
    /// Those that have been read past its end. They count as input until it closes.
    zeros: u16,
    /// The low bits of the last offset at which a region ended, and the moves made there.
    stalled_at: u16,
    stalls: u16,
    outer_kinds: [u8; MOST_REGIONS - 1],
    /// Whether a payload goes on to its end.
    has_rest: bool,
    /// The offset of its end.
    end: usize,
    /// For each outer one, the bytes that it has after the one inside it.
    beyond: [usize; MOST_REGIONS - 1],
}

impl Regions {
    pub const NONE: Self = Self {
        kind: 0,
        outer: 0,
        zeros: 0,
        stalled_at: 0,
        stalls: 0,
        outer_kinds: [0; MOST_REGIONS - 1],
        has_rest: false,
        end: 0,
        beyond: [0; MOST_REGIONS - 1],
    };
}

impl<T: Source> Driver<T> {
    pub(super) const HAS_REGIONS: bool =
        T::LINKED.has(Features::FRAMES) && T::STEPS >> step::BOUND & 1 != 0;

    #[inline(always)]
    fn regions(&self) -> Option<&Regions> {
        self.memory.parts().regions().filter(|_| Self::HAS_REGIONS)
    }

    #[inline(always)]
    fn regions_mut(&mut self) -> Option<&mut Regions> {
        (self.memory.parts_mut().regions_mut()).filter(|_| Self::HAS_REGIONS)
    }

    /// The offset of the next byte.
    #[inline(always)]
    fn position(&self) -> usize {
        self.origin.wrapping_add(self.fill)
    }

    /// The bytes that the innermost region still has, if there is one.
    #[inline(always)]
    pub(super) fn left_in_region(&self) -> Option<usize> {
        let regions = self.regions().filter(|regions| regions.kind != 0)?;
        Some(regions.end.wrapping_sub(self.position()))
    }

    #[inline(always)]
    pub(super) fn at_region_end(&self) -> bool {
        (self.regions()).is_some_and(|it| it.kind > region::OPEN && it.end == self.position())
    }

    /// Whether the bytes in hand were never sent, and so are in no checksum.
    #[inline(always)]
    pub(super) fn is_padding(&self) -> bool {
        self.regions().is_some_and(|regions| regions.zeros != 0)
    }

    /// Opens the region that `step` describes, after the token in hand.
    #[inline(always)]
    pub(super) fn open_region(&mut self, step: RuleStep) -> Result<(), Fault> {
        let (mut count, mut blame) = (0, Blame::new(0, Limit::UNKNOWN));
        let factor = step.word(&self.tables, 0) as u32;
        if factor != 0 {
            let slot = *self.at_depth(step.detail)?;
            let value = slot.value(Self::links(Features::TAGS));
            count = if value.is_absent() {
                0
            } else {
                value.word.low()
            };
            blame = self.blame(slot.at(), Limit::UNKNOWN);
        }
        let offset = i32::from(step.word(&self.tables, 1) as i16);
        let length = count.wrapping_mul(factor).wrapping_add_signed(offset);
        let (around, start) = (self.left_in_region(), self.position());
        let fits = |length: &usize| around.is_none_or(|around| *length <= around);
        let length =
            (usize::try_from(length).ok().filter(fits)).ok_or((ErrorKind::OutOfRange, blame))?;
        let kind = step.word(&self.tables, 2) as u8;
        let Some(regions) = self.regions_mut() else {
            return Ok(());
        };
        if let Some(around) = around {
            let index = usize::from(regions.outer);
            let places = (regions.beyond.get_mut(index)).zip(regions.outer_kinds.get_mut(index));
            let (beyond, outer_kind) = places.ok_or((ErrorKind::StackFull, blame))?;
            (*beyond, *outer_kind) = (around.wrapping_sub(length), regions.kind);
            regions.outer += 1;
        }
        (regions.kind, regions.end) = (kind, start.wrapping_add(length));
        Ok(())
    }

    /// The lexer's move at the end of a region.
    #[inline(always)]
    pub(super) fn meet_region_end(&mut self) -> Moved {
        if !self.may_stall() {
            return Moved::Through(Match::FAIL);
        }
        let close = self.framing().close();
        let cut = (self.token_length() != 0).then(|| lexer::outcome(&self.tables, self.lexing));
        if self.regions().is_some_and(|it| it.kind == region::PADDED)
            && cut.map_or_else(|| !self.takes(close), |found| found == Match::FAIL)
            && let Some(regions) = self.regions_mut()
        {
            (regions.zeros, regions.end) =
                (regions.zeros.wrapping_add(1), regions.end.wrapping_add(1));
            return Moved::Instead(0);
        }
        Moved::Through(cut.unwrap_or_else(|| {
            self.pop_region();
            Match(close.0)
        }))
    }

    /// Counts a move that takes no input, and returns whether there have not been too many in a row.
    #[inline(always)]
    fn may_stall(&mut self) -> bool {
        self.regions_mut().is_some_and(|regions| {
            let here = (regions.end as u16).wrapping_sub(regions.zeros);
            if core::mem::replace(&mut regions.stalled_at, here) != here {
                regions.stalls = 0;
            }
            regions.stalls = regions.stalls.saturating_add(1);
            regions.stalls <= MOST_STALLS
        })
    }

    #[inline(never)]
    fn pop_region(&mut self) {
        let Some(regions) = self.regions_mut() else {
            return;
        };
        let index = usize::from(regions.outer).wrapping_sub(1);
        let zeros = usize::from(core::mem::take(&mut regions.zeros));
        let beyond = regions.beyond.get(index).copied().unwrap_or(0);
        regions.end = regions.end.wrapping_add(beyond).wrapping_sub(zeros);
        regions.kind = regions.outer_kinds.get(index).copied().unwrap_or(0);
        (regions.outer, regions.has_rest) = (regions.outer.saturating_sub(1), false);
        self.origin = self.origin.wrapping_sub(zeros);
    }

    /// Leaves every region. What they still have is passed over, so that it is never taken for records.
    #[inline(always)]
    pub(super) fn drain_regions(&mut self) {
        if self.left_in_region().is_none() {
            return;
        }
        while self.left_in_region().is_some() {
            self.pop_region();
        }
        let end = self.regions().map_or(0, |regions| regions.end);
        self.pass_over_payload(end.wrapping_sub(self.position()));
    }

    #[inline(always)]
    pub(super) fn forget_regions(&mut self) {
        if let Some(regions) = self.regions_mut() {
            (regions.kind, regions.outer, regions.has_rest) = (0, 0, false);
            (regions.zeros, regions.stalls) = (0, 0);
        }
    }

    /// Notes that a payload takes what the innermost region still has, and returns how much that is.
    #[inline(always)]
    pub(super) fn claim_rest(&mut self) -> usize {
        self.regions_mut()
            .into_iter()
            .for_each(|regions| regions.has_rest = true);
        self.left_in_region().unwrap_or(0)
    }

    /// Whether the innermost region ends with the frame, and has no room for another byte.
    #[inline(always)]
    pub(super) fn open_region_is_full(&self) -> bool {
        (self.regions()).is_some_and(|it| it.kind == region::OPEN && it.end == self.position())
    }

    /// Ends here a region that ends with its frame. Returns whether a payload ends with it.
    #[inline(always)]
    pub(super) fn seal_region(&mut self) -> bool {
        let (position, in_payload) = (self.position(), self.in_payload());
        match self.regions_mut() {
            Some(regions) if regions.kind == region::OPEN && (regions.has_rest || !in_payload) => {
                (regions.kind, regions.end) = (region::EXACT, position);
                in_payload
            }
            _ => false,
        }
    }
}
