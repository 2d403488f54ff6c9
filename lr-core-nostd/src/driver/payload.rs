//! Counted payloads, which pass from the input to the handler without a copy.

use super::shift_reduce::Stop;
use super::{Driver, Optional, Piece, Profile, Sink, Step};
use crate::error::ErrorKind;
use crate::tables::Tables;
use crate::value::{Value, Word};
use crate::width::saturate;

#[derive(Clone, Copy)]
pub struct Payload {
    left: u32,
    total: u32,
    /// Where its header starts, which is where a refusal is reported however the input was cut.
    at: usize,
    action: u16,
    terminal: u16,
    /// The state that its token was shifted to.
    state: u16,
}

impl Payload {
    pub const NONE: Self = Self {
        left: 0,
        total: 0,
        at: 0,
        action: 0,
        terminal: 0,
        state: 0,
    };
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    pub(super) fn in_payload(&mut self) -> bool {
        self.memory
            .parts
            .payload()
            .is_some_and(|payload| payload.left > 0)
    }

    #[inline(always)]
    pub(super) fn cancel_payload(&mut self) {
        if let Some(payload) = self.memory.parts.payload() {
            payload.left = 0;
        }
    }

    /// Shifts a payload's header. Whatever goes wrong, a `count` that was read is drained.
    /// Returns whether the record has ended.
    pub(super) fn begin_payload(
        &mut self,
        terminal: usize,
        count: Option<Value<P::Word>>,
        allowed: bool,
        action: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> bool {
        let total = count.map_or(0, |count| count.magnitude.low());
        let mut payload = Payload {
            left: total,
            total,
            at: self.offset,
            action: action as u16,
            terminal: terminal as u16,
            state: 0,
        };
        let mut ended = false;
        if !self.skipping {
            sink.step(Step::Token {
                terminal,
                at: self.offset,
                length: 0,
            });
            let shifted = self.shift(terminal, sink).and_then(|state| {
                self.set_value(count.filter(|_| allowed).ok_or(ErrorKind::OutOfRange)?);
                payload.state = state as u16;
                if total == 0 {
                    self.settle(state, terminal, sink)
                } else {
                    Ok(())
                }
            });
            ended = shifted
                .err()
                .is_some_and(|stop| self.stop(stop, terminal, sink));
        }
        if let Some(place) = self.memory.parts.payload() {
            *place = payload;
        }
        ended
    }

    /// Takes the payload's bytes off `input`, and returns the rest.
    pub(super) fn drain<'a>(&mut self, input: &'a [u8], sink: &mut impl Sink<P::Word>) -> &'a [u8] {
        let Some(place) = self.memory.parts.payload() else {
            return input;
        };
        let payload = *place;
        let (bytes, rest) = input
            .split_at_checked(saturate(payload.left))
            .unwrap_or((input, &[]));
        place.left -= bytes.len() as u32;
        let complete = place.left == 0;
        self.sum_finished(bytes, false);
        let end = self.end.wrapping_sub(rest.len());
        let mut ended = false;
        if !self.skipping && !bytes.is_empty() {
            self.offset = payload.at;
            let piece = Piece {
                bytes,
                offset: payload.total - payload.left,
                total: payload.total,
            };
            let terminal = payload.terminal.into();
            let taken = match sink.piece(payload.action.into(), piece) {
                Ok(()) if complete => self.settle(payload.state.into(), terminal, sink),
                Ok(()) => Ok(()),
                Err(refusal) => Err(Stop::Reject(refusal.into())),
            };
            ended = taken
                .err()
                .is_some_and(|stop| self.stop(stop, terminal, sink));
        }
        if ended {
            self.restart(end);
        }
        rest
    }
}
