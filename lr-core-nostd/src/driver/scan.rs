//! The lexer's loop: finds the longest match, a byte at a time.
//!
//! A token's bytes gather in the text buffer as they come, so the cuts in the input leave no trace.

use super::blanks::Touching;
use super::{Driver, Memory, Pause, Sink, Source};
use crate::format::{Features, LexState, Match, Terminal};
use crate::lookup::lexer::{self, Code};

/// There is no byte to read next.
pub(super) const DONE: usize = 0x100;
/// In place of a byte, it ends the token in hand. If there is none, it is the terminator.
const END_OF_INPUT: usize = DONE + 1;
/// In place of a byte: the end of a region or of a frame.
pub(super) const FRAMING: usize = DONE + 2;

/// What the lexer did with a byte.
pub(super) enum Moved {
    /// Took it, and no match has ended.
    On,
    /// Only readied itself, and must be given the byte again.
    Not,
    /// Must be given this byte, which is no part of the input in hand.
    Instead(usize),
    /// Ended a match that takes the byte.
    Through(Match),
    /// Ended a match before the byte.
    UpTo(Match),
}

impl<T: Source> Driver<T> {
    /// Returns the input that is left, which is none unless the sink pauses.
    #[inline(always)]
    pub fn feed<'a, S: Sink<T> + ?Sized>(&mut self, mut input: &'a [u8], sink: &mut S) -> &'a [u8] {
        while let &[byte, ref rest @ ..] = input
            && sink.pause().is_none()
        {
            let (next, code) = if self.tables.has_intake() {
                input = rest;
                (self.admit(byte, sink), Code::UNKNOWN)
            } else if !rest.is_empty() && self.in_payload() {
                input = self.drain(input, sink);
                (self.unless_region_ends(), Code::UNKNOWN)
            } else if Self::HAS_REGIONS && self.in_payload() {
                // Most bytes of a binary protocol come this way.
                input = rest;
                self.pass_on(&[byte], sink);
                if self.in_payload() {
                    break;
                }
                (self.unless_region_ends(), Code::UNKNOWN)
            } else {
                input = rest;
                match lexer::quick_move(&self.tables, self.lexing, byte) {
                    Ok(state) => {
                        self.lexing = state;
                        self.take(byte);
                        (self.unless_region_ends(), Code::UNKNOWN)
                    }
                    Err(code) => (byte.into(), code),
                }
            };
            self.read(next, code, sink);
        }
        input
    }

    /// [`Self::feed`] without its fast path.
    #[cfg(feature = "console")]
    #[inline(always)]
    pub(crate) fn feed_one<S: Sink<T> + ?Sized>(&mut self, byte: u8, sink: &mut S) {
        self.read(byte.into(), Code::UNKNOWN, sink);
    }

    /// Reads `next`, whose cell is `code`, and whatever the matches that it ends give back.
    #[inline(always)]
    pub(super) fn read<S: Sink<T> + ?Sized>(
        &mut self,
        mut next: usize,
        mut code: Code,
        sink: &mut S,
    ) {
        while next != DONE {
            if let Some(pause) = sink.pause() {
                return *pause = Pause(next);
            }
            (next, code) = (self.step(next, code, sink), Code::UNKNOWN);
            if self.at_region_end() {
                self.put_back(next);
                next = FRAMING;
            } else if self.frame_is_ending() && next == DONE {
                next = FRAMING;
            }
        }
    }

    /// [`DONE`], or else [`FRAMING`].
    #[inline(always)]
    fn unless_region_ends(&self) -> usize {
        if self.at_region_end() { FRAMING } else { DONE }
    }

    /// Makes one move of the lexer, and acts on any match that it ends. Returns the byte to read
    /// next, or [`DONE`]. It has no loop, since on small processors one costs more than a call.
    #[inline(never)]
    fn step<S: Sink<T> + ?Sized>(&mut self, symbol: usize, code: Code, sink: &mut S) -> usize {
        let moved = match Self::links(Features::FRAMES) && symbol == FRAMING {
            true if self.at_region_end() => self.meet_region_end(),
            true => self.meet_frame_end(sink),
            false => self.make_move(symbol, code, sink),
        };
        let (found, next) = match moved {
            Moved::On => return self.reread(),
            Moved::Not => return symbol,
            Moved::Instead(byte) => return byte,
            Moved::Through(found) => (found, DONE),
            Moved::UpTo(found) => (found, symbol),
        };
        self.hold(next);
        self.token(found, sink);
        match self.gave_back() {
            true => self.reread(),
            false => next,
        }
    }

    #[inline(always)]
    fn make_move<S: Sink<T> + ?Sized>(
        &mut self,
        symbol: usize,
        mut code: Code,
        sink: &mut S,
    ) -> Moved {
        let (byte, mut found) = (symbol as u8, Match::FAIL);
        if code == Code::UNKNOWN {
            code = lexer::look_up(&self.tables, self.lexing, byte);
        }
        if code == Code::BLANK {
            self.pass_over(byte);
            return Moved::On;
        } else if code == Code::STOP {
            found = lexer::outcome_of_row(&self.tables, self.lexing);
        } else if code == Code::ASK {
            if symbol == END_OF_INPUT {
                return Moved::Through(match self.fill == self.start {
                    true => Match(Terminal::END.0),
                    false => lexer::outcome(&self.tables, self.lexing),
                });
            } else if self.lexing == LexState::UNSET {
                self.set_mode(lexer::first_mode(&self.tables));
                self.lexing = LexState(self.mode.into());
                return Moved::Not;
            } else if self.in_payload() {
                self.drain(&[byte], sink);
                return Moved::On;
            }
            (code, found) = lexer::search(&self.tables, self.lexing, byte.into());
        }
        if code != Code::STOP {
            self.add_unless_padding(byte);
            self.store(byte);
            return match code.onward(&self.tables) {
                Ok(state) => {
                    self.lexing = state;
                    Moved::On
                }
                Err(found) => Moved::Through(found),
            };
        }
        // No match is empty, whatever the tables say, so the lexer always moves on.
        if self.fill != self.start {
            Moved::UpTo(found)
        } else if self.skipping {
            self.pass_over(byte);
            Moved::On
        } else {
            Moved::UpTo(Match::FAIL)
        }
    }

    /// Ends the token that the input ended in, and any that its backtracking uncovers.
    #[inline(always)]
    pub(crate) fn flush<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        self.close_frame(sink);
        while T::LEXES && self.fill != self.start && sink.pause().is_none() {
            self.read(END_OF_INPUT, Code::ASK, sink);
        }
    }

    /// Gives the parser the end marker, after `flush`. It goes by way of the lexer, so that the
    /// shift-reduce loop is linked once.
    #[inline(always)]
    pub(super) fn terminate<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        self.step(END_OF_INPUT, Code::ASK, sink);
    }

    /// Adds `byte` to the token.
    #[inline(always)]
    fn take(&mut self, byte: u8) {
        self.add_to_sum(byte);
        self.store(byte);
    }

    #[inline(always)]
    fn add_unless_padding(&mut self, byte: u8) {
        if !self.is_padding() {
            self.add_to_sum(byte);
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, byte: u8) {
        let fill = self.fill;
        match self.memory.text_mut().get_mut(fill) {
            Some(place) => (*place, self.fill) = (byte, fill + 1),
            None => self.spill(byte),
        }
    }

    /// Whether the buffer holds all of the text before `end`.
    #[inline(always)]
    pub(super) fn has_room(&self, end: usize) -> bool {
        end <= self.memory.text().len() && end <= self.tables.limits().1
    }

    /// Skips `byte`, between tokens.
    #[inline(always)]
    fn pass_over(&mut self, byte: u8) {
        self.origin = self.origin.wrapping_add(1);
        self.add_unless_padding(byte);
        self.mark_sum();
        self.touch(Touching::Blank);
    }

    /// The offset of the token in hand.
    #[inline(always)]
    pub(super) fn offset(&self) -> usize {
        self.origin.wrapping_add(self.start)
    }

    /// The bytes of the token so far.
    #[inline(always)]
    pub(crate) fn token_length(&self) -> usize {
        self.fill.wrapping_sub(self.start)
    }

    /// Moves past the token, forgets its bytes, and readies the lexer for the next.
    #[inline(never)]
    pub(super) fn next_token(&mut self) {
        self.next_token_in_line();
        if self.in_payload() {
            self.lexing = LexState::NONE;
        }
    }

    /// The same where no payload follows.
    #[inline(always)]
    pub(super) fn next_token_in_line(&mut self) {
        self.lexing = LexState(self.mode.into());
        self.origin = self.origin.wrapping_add(self.fill).wrapping_sub(self.kept);
        (self.start, self.fill) = (self.kept, self.kept);
        self.mark_sum();
    }
}
