//! Counted payloads, which pass from the input to the handler without a copy.

use super::{Driver, Memory, Optional, Piece, Sink, Source};
use crate::format::State;
use crate::value::{Value, Word};
use crate::width::saturate;

#[derive(Clone, Copy)]
pub struct Payload {
    left: u32,
    total: u32,
    /// Where its header starts, which is where a refusal is reported however the input was cut.
    at: usize,
    action: u16,
    /// The state that its token was shifted to.
    state: u16,
}

impl Payload {
    pub const NONE: Self = Self {
        left: 0,
        total: 0,
        at: 0,
        action: 0,
        state: 0,
    };
}

impl<T: Source> Driver<T> {
    #[inline(always)]
    pub(super) fn in_payload(&self) -> bool {
        let payload = self.memory.parts().payload();
        payload.is_some_and(|payload| payload.left > 0)
    }

    #[inline(always)]
    pub(super) fn cancel_payload(&mut self) {
        if let Some(payload) = self.memory.parts_mut().payload_mut() {
            payload.left = 0;
        }
    }

    /// Notes a payload's header. Whatever goes wrong after this, the `count` is drained.
    #[inline(always)]
    pub(super) fn expect_payload(&mut self, count: Option<Value<T::Word>>, action: usize) {
        let total = count.map_or(0, |count| count.word.low());
        let (action, at) = (self.tables.action(action) as u16, self.offset());
        if let Some(payload) = self.memory.parts_mut().payload_mut() {
            (payload.left, payload.total, payload.at) = (total, total, at);
            payload.action = action;
        }
    }

    /// Ends the token if a payload follows it, and leaves the parser in `state` until that has come.
    #[inline(always)]
    pub(super) fn wait_for_payload(&mut self, state: State) -> Option<()> {
        match self.memory.parts_mut().payload_mut() {
            Some(payload) if payload.left > 0 => payload.state = state.0 as u16,
            _ => return Some(()),
        }
        self.next_token();
        None
    }

    /// Takes the payload's bytes off `input`, and returns the rest.
    #[inline(never)]
    pub(super) fn drain<'a, S: Sink<T> + ?Sized>(
        &mut self,
        input: &'a [u8],
        sink: &mut S,
    ) -> &'a [u8] {
        let Some(place) = self.memory.parts_mut().payload_mut() else {
            return input;
        };
        let payload = *place;
        let split = input.split_at_checked(saturate(payload.left));
        let (bytes, rest) = split.unwrap_or((input, &[]));
        place.left -= bytes.len() as u32;
        let complete = place.left == 0;
        bytes.iter().for_each(|&byte| self.add_to_sum(byte));
        // The bytes count as a token that began with the header, and that the buffer had no room for.
        let header = self.offset().wrapping_sub(payload.at);
        self.origin = self.origin.wrapping_sub(header);
        self.fill = self.fill.wrapping_add(header).wrapping_add(bytes.len());
        let piece = Piece {
            bytes,
            offset: payload.total - payload.left,
            total: payload.total,
        };
        if self.skipping {
            self.next_token();
        } else if let Err(refusal) = sink.piece(payload.action.into(), piece) {
            self.stop(refusal.into(), sink);
        } else if complete {
            self.settle(State(payload.state.into()), sink);
        } else {
            self.next_token();
        }
        rest
    }
}
