//! The lexer's loop: finds the longest match in bytes that arrive in any pieces.
//!
//! The DFA is a comb like the parser's, and a state's number is the place of its row:
//!
//! | Cell | `check` | `next` |
//! |---|---|---|
//! | `state` | `states() + match`, for input that ends here | a state whose row it shares, or itself |
//! | `state + class` | `class`, if the cell is this row's | a state, or `states() + match` |
//!
//! A match in `next` takes the byte and ends the token, so a terminator waits for nothing.

use super::{Buffer, Driver, Optional, Profile, Sink, UNSET};
use crate::format::records::form;
use crate::format::{Features, MOST_LOOK_BACK, PAGE, Section};
use crate::tables::Tables;

/// The last bytes of earlier chunks, for when the longest match ended among them.
#[derive(Clone, Copy)]
pub struct LookBack([u8; MOST_LOOK_BACK]);

impl LookBack {
    pub const NEW: Self = Self([0; MOST_LOOK_BACK]);

    fn remember(&mut self, input: &[u8]) {
        let recent = input
            .get(input.len().saturating_sub(MOST_LOOK_BACK)..)
            .unwrap_or(&[]);
        let shifted = recent
            .iter()
            .fold(u64::from_le_bytes(self.0), |all, &byte| {
                all >> 8 | u64::from(byte) << 56
            });
        self.0 = shifted.to_le_bytes();
    }
}

/// Runs the DFA from `state`. Returns the bytes taken, and `states() + match`, or the state
/// reached if the input ran out first.
#[inline(always)]
fn run<T: Tables>(tables: &T, mut state: usize, input: &[u8]) -> (usize, usize) {
    let (check, next) = (
        tables.cells(Section::LexCheck),
        tables.cells(Section::LexNext),
    );
    let classes: &[u8; PAGE] = tables
        .table(Section::Classes)
        .first_chunk()
        .unwrap_or(&[0; PAGE]);
    let mut taken = 0;
    while let Some(&byte) = input.get(taken) {
        let class = classes
            .get(usize::from(byte))
            .map_or(0, |&class| usize::from(class));
        let mut cell = state + class;
        if check.get(cell) != class {
            cell = next.get(state) + class;
            if check.get(cell) != class {
                return (taken, next.states() + outcome(tables, state));
            }
        }
        state = next.get(cell);
        taken += 1;
        if state >= next.states() {
            break;
        }
    }
    (taken, state)
}

/// The match if the token ends in `state`.
#[inline(always)]
fn outcome<T: Tables>(tables: &T, state: usize) -> usize {
    let check = tables.cells(Section::LexCheck);
    check.get(state).saturating_sub(check.states())
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    pub fn feed(&mut self, input: &[u8], sink: &mut impl Sink<P::Word>) {
        if self.mode == UNSET {
            self.restart();
        }
        if !Self::links(Features::LOOK_BACK) {
            self.scan(input, sink);
            return;
        }
        while let again @ 1.. = self.scan(input, sink) {
            self.replay(again - input.len(), sink);
        }
        if let Some(look_back) = self.memory.parts.look_back() {
            look_back.remember(input);
        }
    }

    /// Reads the last `count` bytes of earlier chunks again.
    fn replay(&mut self, mut count: usize, sink: &mut impl Sink<P::Word>) {
        let Some(&mut LookBack(recent)) = self.memory.parts.look_back() else {
            return;
        };
        while let Some(bytes @ [_, ..]) = MOST_LOOK_BACK
            .checked_sub(count)
            .and_then(|start| recent.get(start..))
        {
            count = self.scan(bytes, sink);
        }
    }

    /// Ends the token that the input ended in, and whatever its look-back holds.
    pub(super) fn flush(&mut self, sink: &mut impl Sink<P::Word>) {
        while self.carried > 0 {
            let found = outcome(&self.tables, self.lexing);
            let back_up = self.back_up(found, self.carried);
            self.matched(found, &[], back_up, sink);
            self.lexing = self.mode;
            self.replay(back_up, sink);
        }
    }

    /// Returns 0, or how many bytes up to the end of `input` must be read again because a token
    /// ended before its start.
    #[inline(never)]
    fn scan(&mut self, input: &[u8], sink: &mut impl Sink<P::Word>) -> usize {
        let states = self.tables.cells(Section::LexNext).states();
        let mut state = if self.carried > 0 {
            self.lexing
        } else {
            self.mode
        };
        let mut rest = input;
        loop {
            if Self::links(Features::PAYLOADS) && self.in_payload() {
                rest = self.drain(rest, sink);
                state = self.mode;
            }
            let (mut taken, code) = run(&self.tables, state, rest);
            let Some(mut found) = code.checked_sub(states) else {
                self.lexing = code;
                self.carry(rest);
                return 0;
            };
            if taken == 0 && self.carried == 0 {
                // No match is empty. While skipping, this is how each byte of noise is passed over.
                found = form::FAIL;
                taken = usize::from(self.skipping);
            }
            let back_up = self.back_up(found, self.carried.saturating_add(taken));
            let (part, after) = rest
                .split_at_checked(taken.saturating_sub(back_up))
                .unwrap_or((rest, &[]));
            let earlier = back_up.saturating_sub(taken);
            self.matched(found, part, earlier, sink);
            if earlier > 0 {
                return earlier + input.len();
            }
            (state, rest) = (self.mode, after);
        }
    }

    /// How many of the `read` bytes lie past the token.
    #[inline(always)]
    fn back_up(&self, found: usize, read: usize) -> usize {
        if !Self::links(Features::LOOK_BACK) || found < form::FIRST {
            return 0;
        }
        let forms = self.tables.cells(Section::Forms);
        match forms.get(2 * (found - form::FIRST) + 1) {
            0 => 0,
            details => Some(forms.get(details + form::BACK_UP))
                .filter(|&count| count < read)
                .unwrap_or(0),
        }
    }

    /// Keeps the start of a token that goes on in the next chunk.
    #[inline(always)]
    fn carry(&mut self, part: &[u8]) {
        if part.is_empty() {
            return;
        }
        if Self::links(Features::CHECKSUM) {
            self.sum_unfinished(
                part,
                self.back_up(outcome(&self.tables, self.lexing), usize::MAX),
            );
        }
        self.stash(self.kept, part);
        self.carried = self.carried.saturating_add(part.len());
    }

    /// Copies as much of `part` as fits behind the carried bytes of a token that starts at `start`.
    #[inline(never)]
    pub(super) fn stash(&mut self, start: usize, part: &[u8]) {
        self.memory
            .text
            .truncate(start.saturating_add(self.carried));
        for &byte in part {
            if !self.memory.text.push(byte) {
                break;
            }
        }
    }
}
