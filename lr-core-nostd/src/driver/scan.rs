//! The lexer's loop: finds the longest match, a byte at a time.
//!
//! A token's bytes gather in the text buffer as they come, so the cuts in the input leave no trace.

use super::{Driver, Memory, Sink, Source, rarely};
use crate::format::{Features, LexState, Match, Move};
use crate::lookup::lexer::{self, Symbol};

impl<T: Source> Driver<T> {
    #[inline(always)]
    pub fn feed<S: Sink<T> + ?Sized>(&mut self, mut input: &[u8], sink: &mut S) {
        while let &[byte, ref rest @ ..] = input {
            if let Some(state) = lexer::within_token(&self.tables, self.lexing, byte) {
                self.lexing = state;
                self.take(byte);
            } else if self.in_payload() {
                input = self.drain(input, sink);
                continue;
            } else {
                self.scan(byte.into(), sink);
            }
            input = rest;
        }
    }

    /// Ends the token that the input ended in, and any that its backtracking uncovers.
    #[inline(always)]
    pub(crate) fn flush<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        while T::LEXES && self.token_length() > 0 {
            self.scan(Symbol::END, sink);
        }
    }

    /// Reads `symbol`, and acts on every match that ends with it or before it. With no token in
    /// hand, [`Symbol::END`] is the end marker.
    #[inline(never)]
    pub(super) fn scan<S: Sink<T> + ?Sized>(&mut self, mut symbol: Symbol, sink: &mut S) {
        loop {
            // Whether `symbol` is still to be read.
            let mut left = false;
            let found = match lexer::step(&self.tables, self.lexing, symbol) {
                _ if self.in_payload() => {
                    self.drain(&[symbol.byte()], sink);
                    None
                }
                Move::To(state) => {
                    self.lexing = state;
                    self.take(symbol.byte());
                    None
                }
                Move::Took(found) => {
                    self.take(symbol.byte());
                    Some(found)
                }
                Move::Ended(found) if self.token_length() > 0 => {
                    left = symbol != Symbol::END;
                    Some(found)
                }
                Move::Ended(_) if symbol == Symbol::END => Some(lexer::end_marker(&self.tables)),
                // No match is empty, whatever the tables say, so the lexer always moves on.
                Move::Ended(_) if self.skipping => {
                    self.offset = self.offset.wrapping_add(1);
                    None
                }
                Move::Ended(_) => {
                    left = true;
                    Some(Match::FAIL)
                }
            };
            if let Some(found) = found {
                let unread = Self::links(Features::LOOK_BACK) && left;
                left &= !self.matched(found, unread.then_some(symbol.byte()), sink);
            }
            if !left {
                let Some(byte) = self.reread() else { return };
                symbol = byte.into();
            }
        }
    }

    /// Adds `byte` to the token.
    #[inline(always)]
    fn take(&mut self, byte: u8) {
        self.add_to_sum(byte);
        if !self.memory.push_text(byte) {
            rarely();
            self.spill(byte);
        }
    }

    /// The bytes of the token so far.
    #[inline(always)]
    pub(super) fn token_length(&self) -> usize {
        let held = self.memory.text().len().wrapping_sub(self.kept);
        held.saturating_add(self.spilled)
    }

    /// Forgets the token's bytes, and readies the lexer for the next.
    #[inline(always)]
    pub(super) fn start_token(&mut self, offset: usize) {
        self.memory.truncate_text(self.kept);
        (self.offset, self.spilled) = (offset, 0);
        self.lexing = match self.in_payload() {
            true => LexState::NONE,
            false => self.mode,
        };
    }
}
