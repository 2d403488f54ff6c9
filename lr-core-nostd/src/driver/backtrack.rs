//! Gives back the bytes that the lexer read past the longest match, to be read again.

use super::scan::DONE;
use super::{Driver, Memory, Optional, Source};
use crate::format::MOST_LOOK_BACK;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Backtrack {
    /// How many of `unread` there are.
    count: usize,
    /// [`DONE`] plus the byte that ended the match in hand, or 0 if the match took its last byte
    /// or gave that one back.
    held: u16,
    /// A ring of the token's last bytes, if the text buffer had no room for them.
    spilled: [u8; MOST_LOOK_BACK],
    /// The bytes to read again, last first.
    unread: [u8; MOST_LOOK_BACK + 1],
}

impl Backtrack {
    pub const NEW: Self = Self {
        count: 0,
        held: 0,
        spilled: [0; MOST_LOOK_BACK],
        unread: [0; MOST_LOOK_BACK + 1],
    };

    #[inline(always)]
    fn push(&mut self, byte: u8) {
        if let Some(place) = self.unread.get_mut(self.count) {
            (*place, self.count) = (byte, self.count + 1);
        }
    }
}

impl<T: Source> Driver<T> {
    /// Counts a byte of the token for which the text buffer has no room.
    #[cold]
    #[inline(never)]
    pub(super) fn spill(&mut self, byte: u8) {
        let fill = self.fill;
        self.fill = fill.wrapping_add(1);
        if let Some(Backtrack { spilled, .. }) = self.memory.parts_mut().backtrack()
            && let Some(place) = spilled.get_mut(fill % MOST_LOOK_BACK)
        {
            *place = byte;
        }
        // A token too long to count steps back by a turn of the ring, and so never seems short.
        if self.fill == 0 {
            self.fill = MOST_LOOK_BACK.wrapping_neg();
            self.origin = self.origin.wrapping_add(MOST_LOOK_BACK);
        }
    }

    /// Notes the byte that comes after any that the next match gives back, or [`DONE`].
    #[inline(always)]
    pub(super) fn hold(&mut self, next: usize) {
        if let Some(backtrack) = self.memory.parts_mut().backtrack() {
            backtrack.held = (next ^ DONE) as u16;
        }
    }

    /// Leaves `next` to be read again, unless it is no byte.
    #[inline(always)]
    pub(super) fn put_back(&mut self, next: usize) {
        if let Some((backtrack, byte)) = self
            .memory
            .parts_mut()
            .backtrack()
            .zip(next.try_into().ok())
        {
            backtrack.push(byte);
        }
    }

    /// Takes `count` bytes off the token, to be read again.
    #[inline(always)]
    pub(super) fn give_back(&mut self, count: usize) {
        if let Some(backtrack) = self.memory.parts_mut().backtrack()
            && let byte @ 1.. = core::mem::take(&mut backtrack.held)
        {
            backtrack.push(byte as u8);
        }
        for _ in 0..count {
            self.fill -= 1;
            let stored = self.memory.text().get(self.fill).copied();
            let Some(backtrack) = self.memory.parts_mut().backtrack() else {
                return;
            };
            let spilled = backtrack.spilled.get(self.fill % MOST_LOOK_BACK);
            let byte = stored.or(spilled.copied()).unwrap_or(0);
            backtrack.push(byte);
            if !self.is_padding() {
                self.take_from_sum(byte);
            }
        }
    }

    /// Whether the byte that was held is now among those to read again.
    #[inline(always)]
    pub(super) fn gave_back(&mut self) -> bool {
        (self.memory.parts_mut().backtrack()).is_some_and(|backtrack| backtrack.held == 0)
    }

    /// The next byte that was given back, or [`DONE`].
    #[inline(always)]
    pub(super) fn reread(&mut self) -> usize {
        let Some(backtrack) = self.memory.parts_mut().backtrack() else {
            return DONE;
        };
        let Some(&byte) = backtrack.unread.get(backtrack.count.wrapping_sub(1)) else {
            return DONE;
        };
        backtrack.count -= 1;
        byte.into()
    }
}
