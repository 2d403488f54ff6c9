//! Counted payloads, which pass from the input to the handler without a copy.

use super::shift_reduce::Stop;
use super::{Driver, Memory, Optional, Piece, Sink, Source};
use crate::format::{State, Terminal};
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
    pub(super) fn expect_payload(
        &mut self,
        terminal: Terminal,
        count: Option<Value<T::Word>>,
        action: usize,
    ) {
        let total = count.map_or(0, |count| count.magnitude.low());
        let (action, at) = (self.tables.action(action) as u16, self.offset);
        if let Some(payload) = self.memory.parts_mut().payload_mut() {
            (payload.left, payload.total, payload.at) = (total, total, at);
            (payload.action, payload.terminal) = (action, terminal.0 as u16);
        }
    }

    /// Whether the parser must stay in `state` until a payload has come.
    #[inline(always)]
    pub(super) fn waits_for_payload(&mut self, state: State) -> bool {
        let payload = self.memory.parts_mut().payload_mut();
        let payload = payload.filter(|payload| payload.left > 0);
        payload.map(|it| it.state = state.0 as u16).is_some()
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
        self.sum_before_token();
        let end = self.offset.wrapping_add(bytes.len());
        if !self.skipping {
            self.offset = payload.at;
            let piece = Piece {
                bytes,
                offset: payload.total - payload.left,
                total: payload.total,
            };
            let (state, terminal) = (
                State(payload.state.into()),
                Terminal(payload.terminal.into()),
            );
            let taken = match sink.piece(payload.action.into(), piece) {
                Ok(()) if complete => self.settle(state, terminal, sink),
                Ok(()) => Ok(()),
                Err(refusal) => Err(Stop::Reject(refusal.into())),
            };
            if taken.is_err_and(|stop| self.stop(stop, terminal, sink)) {
                self.restart(end);
            }
        }
        self.start_token(end);
        rest
    }
}
