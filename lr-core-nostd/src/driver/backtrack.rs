//! Gives back the bytes that the lexer read past the longest match.

use super::{Driver, Memory, Optional, Source};
use crate::format::MOST_LOOK_BACK;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Backtrack {
    /// How many of `unread` there are.
    count: u8,
    /// The bytes to read again, last first: those given back, and the one that ended the match.
    unread: [u8; MOST_LOOK_BACK + 1],
    /// A ring of the token's last bytes, if the text buffer had no room for them.
    spilled: [u8; MOST_LOOK_BACK],
}

impl Backtrack {
    pub const NEW: Self = Self {
        count: 0,
        unread: [0; MOST_LOOK_BACK + 1],
        spilled: [0; MOST_LOOK_BACK],
    };
}

impl<T: Source> Driver<T> {
    /// Counts a byte of the token for which the text buffer has no room.
    #[inline(always)]
    pub(super) fn spill(&mut self, byte: u8) {
        if let Some(Backtrack { spilled, .. }) = self.memory.parts_mut().backtrack()
            && let Some(place) = spilled.get_mut(self.spilled % MOST_LOOK_BACK)
        {
            *place = byte;
        }
        // A count that is about to wrap steps back by a turn of the ring, and so is never 0 again.
        self.spilled = (self.spilled.checked_add(1)).unwrap_or(MOST_LOOK_BACK.wrapping_neg());
    }

    /// Takes `count` bytes off the token, to be read again before `next`.
    #[inline(never)]
    pub(super) fn give_back(&mut self, count: usize, next: Option<u8>) {
        next.inspect(|&byte| self.unread(byte));
        for _ in 0..count {
            let byte = self.untake();
            self.take_from_sum(byte);
            self.unread(byte);
        }
    }

    fn untake(&mut self) -> u8 {
        let byte = if let Some(last) = self.spilled.checked_sub(1) {
            self.spilled = last;
            let backtrack = self.memory.parts_mut().backtrack();
            backtrack.and_then(|it| it.spilled.get(last % MOST_LOOK_BACK).copied())
        } else {
            let (byte, length) = (self.memory.text().last().copied(), self.memory.text().len());
            self.memory.truncate_text(length.wrapping_sub(1));
            byte
        };
        byte.unwrap_or(0)
    }

    fn unread(&mut self, byte: u8) {
        if let Some(Backtrack { unread, count, .. }) = self.memory.parts_mut().backtrack()
            && let Some(place) = unread.get_mut(usize::from(*count))
        {
            (*place, *count) = (byte, *count + 1);
        }
    }

    /// The next byte that was given back.
    #[inline(always)]
    pub(super) fn reread(&mut self) -> Option<u8> {
        let Backtrack { unread, count, .. } = self.memory.parts_mut().backtrack()?;
        let byte = *unread.get(usize::from(*count).wrapping_sub(1))?;
        *count -= 1;
        Some(byte)
    }
}
