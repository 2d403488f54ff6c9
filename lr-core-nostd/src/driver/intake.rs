//! What lies between the wire and the lexer where no token ends a frame: a decoder, and a short delay
//! that keeps the frame's trailer out of a region of unknown length.
//!
//! Inside a frame, offsets count the bytes that the lexer gets. They catch up when it ends.

use super::decode::{Decoded, Decoder};
use super::scan::{DONE, FRAMING, Moved};
use super::{Driver, Memory, Optional, Sink, Source};
use crate::error::ErrorKind;
use crate::expected::Probe;
use crate::format::{Features, MOST_TRAILER, Match, Terminal};
use crate::lookup::lexer::{self, Code};

/// What is next to do at the end of a frame.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Stage {
    /// The frame has not ended.
    Receive = 0,
    Seal,
    Flush,
    Clear,
    /// The frame has ended in the middle of an escape or a block.
    Drop,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Intake {
    stage: Stage,
    /// How many bytes are in `delayed`, where the newest is the last.
    count: u8,
    decoder: Decoder,
    delayed: [u8; MOST_TRAILER],
    /// The bytes of the frame on the wire, less those that the lexer has had.
    behind: usize,
}

impl Intake {
    pub const EMPTY: Self = Self {
        stage: Stage::Receive,
        count: 0,
        decoder: Decoder::IDLE,
        delayed: [0; MOST_TRAILER],
        behind: 0,
    };

    /// Takes the oldest byte, if more than `keep` are waiting.
    #[inline(always)]
    fn release(&mut self, keep: usize) -> Option<u8> {
        let count = usize::from(self.count);
        let &byte = self
            .delayed
            .get(MOST_TRAILER.wrapping_sub(count))
            .filter(|_| count > keep)?;
        self.count -= 1;
        Some(byte)
    }

    /// Takes `byte`, and gives the one that came `delay` before it.
    #[inline(always)]
    fn exchange(&mut self, byte: u8, delay: usize) -> Option<u8> {
        let Some(keep) = delay.checked_sub(1) else {
            return Some(byte);
        };
        let (oldest, [_, a, b, c]) = (self.release(keep), self.delayed);
        (self.delayed, self.count) = ([a, b, c, byte], self.count.wrapping_add(1));
        oldest
    }
}

impl<T: Source> Driver<T> {
    /// Whether something other than a token ends a record.
    #[inline(always)]
    pub(super) fn has_ending(&self) -> bool {
        self.tables.uses(Features::FRAMES) && self.framing().has_ending()
    }

    #[inline(always)]
    fn intake(&mut self) -> Option<&mut Intake> {
        let has_ending = self.has_ending();
        self.memory.parts_mut().intake_mut().filter(|_| has_ending)
    }

    #[inline(always)]
    pub(super) fn intake_is_empty(&self) -> bool {
        let intake = self
            .memory
            .parts()
            .intake()
            .filter(|_| self.tables.has_intake());
        intake.is_none_or(|intake| intake.behind == 0)
    }

    /// Whether the frame has ended, and there is more to do about that.
    #[inline(always)]
    pub(super) fn frame_is_ending(&self) -> bool {
        (self.memory.parts().intake()).is_some_and(|it| it.stage != Stage::Receive)
            && self.has_ending()
    }

    /// Takes a byte from the wire. Returns what the lexer is to read.
    #[inline(always)]
    pub(super) fn admit<S: Sink<T> + ?Sized>(&mut self, byte: u8, sink: &mut S) -> usize {
        let framing = self.framing();
        let (coding, opener, delay) = (framing.ending(), framing.opener(), framing.trailer());
        let full = self.open_region_is_full();
        let Some(intake) = self.memory.parts_mut().intake_mut() else {
            return DONE;
        };
        let decoded = intake.decoder.decode(coding, opener, byte);
        if !matches!(decoded, Decoded::Start) {
            intake.behind = intake.behind.wrapping_add(1);
        }
        let fault = match decoded {
            Decoded::Nothing => return DONE,
            Decoded::End => return self.end_frame(),
            Decoded::Byte(byte) => match intake.exchange(byte, delay) {
                None => return DONE,
                Some(_) if full => ErrorKind::TooLong,
                Some(byte) => {
                    intake.behind = intake.behind.wrapping_sub(1);
                    return byte.into();
                }
            },
            Decoded::Fault(kind) => kind,
            Decoded::Start => {
                self.abandon(sink);
                if let Some(intake) = self.intake() {
                    intake.decoder.open();
                    intake.behind = 1;
                }
                return DONE;
            }
        };
        self.spoil(fault, sink);
        DONE
    }

    /// Starts to end the frame. Returns what the lexer is to read.
    #[inline(always)]
    fn end_frame(&mut self) -> usize {
        let coding = self.framing().ending();
        let Some(intake) = self.intake() else {
            return DONE;
        };
        intake.stage = match intake.decoder.is_midway(coding) {
            true => Stage::Drop,
            false => Stage::Seal,
        };
        FRAMING
    }

    /// Ends the frame, if something other than a token does that.
    #[inline(always)]
    pub(super) fn close_frame<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        if self.has_ending() && sink.pause().is_none() {
            let next = self.end_frame();
            self.read(next, Code::UNKNOWN, sink);
        }
    }

    /// The lexer's move at the end of a frame. Each tells the sink of one record at most.
    #[inline(always)]
    pub(super) fn meet_frame_end<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) -> Moved {
        let cut = (self.token_length() != 0).then(|| lexer::outcome(&self.tables, self.lexing));
        let Some(intake) = self.memory.parts_mut().intake_mut() else {
            return Moved::On;
        };
        match intake.stage {
            Stage::Receive => {}
            Stage::Seal => {
                intake.stage = Stage::Flush;
                if self.seal_region() {
                    self.cut_payload(sink);
                }
            }
            Stage::Flush => {
                if let Some(byte) = intake.release(0) {
                    intake.behind = intake.behind.wrapping_sub(1);
                    return Moved::Instead(byte.into());
                } else if let Some(found) = cut.filter(|&found| found != Match::FAIL) {
                    return Moved::Through(found);
                }
                intake.stage = Stage::Clear;
                let may_end = self.takes(Terminal::END) || self.resumed && !self.skipping;
                if may_end && cut.is_none() && !self.in_payload() {
                    return Moved::Through(Match(Terminal::END.0));
                }
            }
            stage => match stage == Stage::Clear && self.is_between_records() {
                true => self.start_afresh(),
                false => self.abandon(sink),
            },
        }
        Moved::On
    }

    /// Forgets the frame, and lets offsets catch up.
    #[inline(always)]
    pub(super) fn clear_intake(&mut self) {
        if let Some(intake) = self.intake() {
            let behind = core::mem::replace(intake, Intake::EMPTY).behind;
            self.origin = self.origin.wrapping_add(behind);
        }
    }
}
