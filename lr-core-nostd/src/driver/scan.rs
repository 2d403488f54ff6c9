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

use super::token::Lexeme;
use super::{Buffer, Driver, Optional, Profile, Sink, UNSET};
use crate::format::records::form;
use crate::format::{Features, MOST_LOOK_BACK, PAGE, Section};
use crate::tables::Tables;
use core::slice::Iter;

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

/// The match if the token ends in `state`.
#[inline(always)]
fn outcome<T: Tables>(tables: &T, state: usize) -> usize {
    let check = tables.cells(Section::LexCheck);
    check.get(check.place(state)).wrapping_sub(check.states())
}

/// Where a run of the DFA stopped.
pub enum Run {
    /// This match took the last byte read.
    Took(usize),
    /// This match ended before the next byte.
    Ended(usize),
    /// The input ran out in this state.
    Hungry(usize),
}

/// Runs the DFA from `state`, and leaves `bytes` after what it took.
#[inline(always)]
pub(super) fn run<T: Tables>(tables: &T, state: usize, bytes: &mut Iter<'_, u8>) -> Run {
    let (check, next) = (
        tables.cells(Section::LexCheck),
        tables.cells(Section::LexNext),
    );
    let classes: &[u8; PAGE] = tables
        .table(Section::Classes)
        .first_chunk()
        .unwrap_or(&[0; PAGE]);
    let mut state = next.place(state);
    loop {
        let mut after = bytes.clone();
        let Some(&byte) = after.next() else {
            return Run::Hungry(state);
        };
        let class = classes
            .get(usize::from(byte))
            .map_or(0, |&class| usize::from(class));
        let mut cell = state + class;
        if check.get(cell) != class {
            cell = next.get(state) + class;
            if check.get(cell) != class {
                return Run::Ended(outcome(tables, state));
            }
        }
        (state, *bytes) = (next.get(cell), after);
        if let Some(found) = state.checked_sub(next.states()) {
            return Run::Took(found);
        }
    }
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    pub fn feed(&mut self, input: &[u8], sink: &mut impl Sink<P::Word>) {
        if self.mode == UNSET {
            self.restart(0);
        }
        loop {
            self.end = self.end.wrapping_add(input.len());
            let again = self.scan(input, false, sink);
            if !Self::links(Features::LOOK_BACK) || again == 0 {
                break;
            }
            self.end = self.end.wrapping_sub(input.len());
            self.replay(again - input.len(), sink);
        }
        if let Some(look_back) = self.memory.parts.look_back() {
            look_back.remember(input);
        }
    }

    /// Reads the last `count` bytes of earlier chunks again.
    #[inline(always)]
    fn replay(&mut self, mut count: usize, sink: &mut impl Sink<P::Word>) {
        let Some(&mut LookBack(recent)) = self.memory.parts.look_back() else {
            return;
        };
        while let Some(bytes @ [_, ..]) = MOST_LOOK_BACK
            .checked_sub(count)
            .and_then(|start| recent.get(start..))
        {
            count = self.scan(bytes, false, sink);
        }
    }

    /// Ends the token that the input ended in, and whatever its look-back holds.
    pub(crate) fn flush(&mut self, sink: &mut impl Sink<P::Word>) {
        while self.carried > 0 {
            let again = self.scan(&[], true, sink);
            self.replay(again, sink);
        }
    }

    /// Reads `input`, which ends at offset `self.end`. Returns 0, or how many bytes up to there
    /// must be read again because a token ended before `input` began.
    #[inline(never)]
    fn scan(&mut self, input: &[u8], closing: bool, sink: &mut impl Sink<P::Word>) -> usize {
        let mut bytes = input.iter();
        let mut state = if self.carried > 0 {
            self.lexing
        } else {
            self.mode.into()
        };
        loop {
            if Self::links(Features::PAYLOADS) && self.in_payload() {
                bytes = self.drain(bytes.as_slice(), sink).iter();
                state = self.mode.into();
            }
            if self.can_sprint() {
                bytes = self.sprint(bytes, sink);
                state = self.mode.into();
            }
            let from = bytes.clone();
            let found = match run(&self.tables, state, &mut bytes) {
                Run::Took(found) => found,
                // No match is empty, whatever the tables say, so the lexer always moves on.
                Run::Ended(_) if bytes.len() == from.len() && self.carried == 0 => form::FAIL,
                Run::Ended(found) => found,
                Run::Hungry(state) if closing && self.carried > 0 => outcome(&self.tables, state),
                Run::Hungry(state) => {
                    self.lexing = state;
                    self.carry(from.as_slice());
                    return 0;
                }
            };
            let mut lexeme = Lexeme { from, after: bytes };
            let back_up = self.back_up(found, self.carried + lexeme.len());
            let earlier = back_up.saturating_sub(lexeme.len());
            // If the token ends among the carried bytes, it is taken as if the input ended there.
            let again = if earlier > 0 {
                earlier + input.len()
            } else {
                0
            };
            if earlier > 0 {
                (self.carried, self.end) = (self.carried - earlier, self.end.wrapping_sub(again));
                lexeme = Lexeme {
                    from: [].iter(),
                    after: [].iter(),
                };
            } else if back_up > 0 {
                lexeme.after = lexeme
                    .from
                    .as_slice()
                    .get(lexeme.len() - back_up..)
                    .unwrap_or(&[])
                    .iter();
            }
            bytes = self.matched(found, lexeme, earlier > 0, sink);
            if earlier > 0 {
                self.end = self.end.wrapping_add(again);
                return again;
            }
            state = self.mode.into();
        }
    }

    /// How many of the `read` bytes lie past the token.
    #[inline(always)]
    fn back_up(&self, found: usize, read: usize) -> usize {
        if !Self::links(Features::LOOK_BACK) || found < form::FIRST {
            return 0;
        }
        let forms = self.tables.cells(Section::Forms);
        match forms.get(
            forms
                .place((found - form::FIRST).wrapping_mul(2))
                .wrapping_add(1),
        ) {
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
        self.released = 0;
        self.stash(part);
        // Far beyond any limit on length, and short of overflow.
        self.carried = (self.carried + part.len()).min(usize::MAX / 4);
    }

    /// Copies as much of `part` as fits behind the token's carried bytes, and returns where it would end.
    #[inline(never)]
    pub(super) fn stash(&mut self, part: &[u8]) -> usize {
        let start = self.token_text() + self.carried;
        self.memory.text.truncate(start);
        for &byte in part {
            if !self.memory.text.push(byte) {
                break;
            }
        }
        start + part.len()
    }
}
