//! Counted payloads, which pass from the input to the handler without a copy.

use super::{Driver, Memory, Optional, Piece, Sink, Slot, Source};
use crate::error::ErrorKind;
use crate::format::{NO_ACTION, State};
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

    /// Has the next `count` bytes drained, after an error.
    #[inline(always)]
    pub(super) fn pass_over_payload(&mut self, count: usize) {
        if let Some(payload) = self.memory.parts_mut().payload_mut() {
            (payload.left, payload.total) = (count as u32, count as u32);
        }
    }

    /// Pushes the length of the payload that takes the rest of a region, if an action takes its bytes.
    #[inline(always)]
    pub(super) fn push_rest(&mut self) -> Result<(), ErrorKind> {
        match self.memory.parts().payload() {
            Some(payload) if payload.action != NO_ACTION => {
                self.push_value(Value::small(payload.total))
            }
            _ => Ok(()),
        }
    }

    /// Ends that payload where it has got to.
    #[inline(always)]
    pub(super) fn cut_payload<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        let Some(place) = self.memory.parts_mut().payload_mut() else {
            return;
        };
        let payload = *place;
        place.left = 0;
        if payload.action != NO_ACTION
            && let Some(slot) = self.memory.values_mut().last_mut()
        {
            let length = Value::small(payload.total.wrapping_sub(payload.left));
            slot.replace(Slot::new(length, slot.at()));
        }
        self.settle(State(payload.state.into()), sink);
    }

    /// Ends the token if a payload follows it, and leaves the parser in `state` until that has come.
    #[inline(always)]
    pub(super) fn wait_for_payload<S: Sink<T> + ?Sized>(
        &mut self,
        state: State,
        sink: &mut S,
    ) -> Option<()> {
        let left = match self.memory.parts_mut().payload_mut() {
            Some(payload) if payload.left > 0 => {
                payload.state = state.0 as u16;
                payload.left
            }
            _ => return Some(()),
        };
        if self
            .left_in_region()
            .is_some_and(|room| saturate(left) > room)
        {
            return self.stop(ErrorKind::TooLong, sink);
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
        let left = self.memory.parts().payload().map_or(0, |it| it.left);
        let (bytes, rest) = input
            .split_at_checked(saturate(left))
            .unwrap_or((input, &[]));
        self.pass_on(bytes, sink);
        rest
    }

    /// Gives the sink `bytes`, which are no more than the payload has left.
    #[inline(always)]
    pub(super) fn pass_on<S: Sink<T> + ?Sized>(&mut self, bytes: &[u8], sink: &mut S) {
        bytes.iter().for_each(|&byte| self.add_to_sum(byte));
        self.origin = self.origin.wrapping_add(bytes.len());
        let Some(payload) = self.memory.parts_mut().payload_mut() else {
            return;
        };
        let piece = Piece {
            bytes,
            offset: payload.total.wrapping_sub(payload.left),
            total: payload.total,
        };
        payload.left = payload.left.wrapping_sub(bytes.len() as u32);
        let (action, is_last) = (payload.action, payload.left == 0);
        let passes_over = self.skipping || Self::HAS_REGIONS && action == NO_ACTION;
        let taken = passes_over || sink.piece(action.into(), piece).is_ok();
        if is_last || !taken {
            self.end_payload(taken, sink);
        }
    }

    /// Goes on after the last piece, or one that was refused.
    #[inline(never)]
    fn end_payload<S: Sink<T> + ?Sized>(&mut self, taken: bool, sink: &mut S) {
        let Some(&Payload { at, state, .. }) = self.memory.parts().payload() else {
            return;
        };
        if self.skipping {
            return self.next_token();
        }
        // The bytes count as a token that began with the header, and that the buffer had no room for.
        let length = self.offset().wrapping_sub(at);
        self.origin = self.origin.wrapping_sub(length);
        self.fill = self.fill.wrapping_add(length);
        match taken {
            true => self.settle(State(state.into()), sink),
            false => self.stop(ErrorKind::Refused, sink),
        };
    }
}
