//! The lexer's loop: finds the longest match in bytes that arrive in any pieces.

use super::dfa::{Run, outcome, run};
use super::{Buffer, Driver, Lexeme, Optional, Profile, Sink, UNSET};
use crate::format::records::form;
use crate::format::{Features, MOST_LOOK_BACK, Section};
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
        let mut state = usize::from(if self.carried > 0 {
            self.lexing
        } else {
            self.mode
        });
        loop {
            if Self::links(Features::PAYLOADS) && self.in_payload() {
                bytes = self.drain(bytes.as_slice(), sink).iter();
                state = self.mode.into();
            }
            if self.can_sprint(sink) {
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
                    self.lexing = state as u16;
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
                lexeme = Lexeme::empty([].iter());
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
        if !Self::links(Features::LOOK_BACK) || found < form::LISTED {
            return 0;
        }
        let forms = self.tables.cells(Section::Forms);
        match forms.get(
            forms
                .place((found - form::LISTED).wrapping_mul(2))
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
                self.back_up(outcome(&self.tables, self.lexing.into()), usize::MAX),
            );
        }
        self.token_text = self.kept;
        self.stash(part);
        // Far beyond any limit on length, and short of overflow.
        self.carried = (self.carried + part.len()).min(usize::MAX / 4);
    }

    /// Copies `part` behind the token's carried bytes, so that the token ends the buffer. Returns
    /// whether all of it fits.
    #[inline(never)]
    pub(super) fn stash(&mut self, part: &[u8]) -> bool {
        let (start, text) = (
            usize::from(self.token_text) + self.carried,
            &mut self.memory.text,
        );
        text.truncate(start);
        text.len() == start && part.iter().all(|&byte| text.push(byte))
    }
}
