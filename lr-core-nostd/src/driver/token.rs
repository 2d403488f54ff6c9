//! Hands the lexer's matches, and the user's own tokens, to the parser.

use super::shift_reduce::Stop;
use super::{Driver, Lexeme, Profile, Sink, Step};
use crate::error::ErrorKind;
use crate::expected::Probe;
use crate::format::records::form::{self, flag, kind};
use crate::format::{END, Features, Section};
use crate::tables::Tables;
use crate::value::Value;
use core::slice::Iter;

/// The features that must look at every token. Without them, most tokens need no offset.
const WATCHFUL: Features = Features::LOOK_BACK
    .with(Features::CHECKSUM)
    .with(Features::PAYLOADS)
    .with(Features::SYNC);

impl<P: Profile, T: Tables> Driver<P, T> {
    /// Acts on a match, which is the carried bytes and then the lexeme. Returns the input after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn matched<'a>(
        &mut self,
        found: usize,
        mut lexeme: Lexeme<'a>,
        backed_up: bool,
        sink: &mut impl Sink<P::Word>,
    ) -> Iter<'a, u8> {
        let sum = self.sum_finished(lexeme.bytes(), backed_up);
        if Self::links(WATCHFUL) {
            self.locate(&lexeme);
        }
        let ended = if found >= form::FIRST {
            self.token(found - form::FIRST, &lexeme, sum, sink)
        } else if found == form::FAIL {
            if !self.skipping {
                self.locate(&lexeme);
                self.reject(ErrorKind::Syntax, sink);
            } else if self.carried == 0 && lexeme.len() == 0 {
                // This is how each byte of noise is passed over.
                lexeme.after.next();
            }
            false
        } else {
            found == form::RESUME
        };
        self.carried = 0;
        if ended {
            self.restart(self.offset_after(&lexeme));
        }
        lexeme.after
    }

    #[inline(always)]
    pub(super) fn locate(&mut self, lexeme: &Lexeme<'_>) {
        self.offset = self
            .end
            .wrapping_sub(lexeme.from.len())
            .wrapping_sub(self.carried);
    }

    #[inline(always)]
    pub(super) fn offset_after(&self, lexeme: &Lexeme<'_>) -> usize {
        self.end.wrapping_sub(lexeme.after.len())
    }

    /// Returns whether the token ended its record.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(
        &mut self,
        number: usize,
        lexeme: &Lexeme<'_>,
        sum: u32,
        sink: &mut impl Sink<P::Word>,
    ) -> bool {
        self.token_text = self.kept;
        let forms = self.tables.cells(Section::Forms);
        let (terminal, details) = match number.checked_sub(form::DIRECT) {
            None => (number, 0),
            Some(listed) => {
                let at = forms.place(listed.wrapping_mul(2));
                (forms.get(at), forms.get(at + 1))
            }
        };
        if Self::links(WATCHFUL) && details != 0 {
            let (kind, flags) = (
                forms.get(details + form::KIND),
                forms.get(details + form::FLAGS),
            );
            if kind == kind::SKIP {
                return false;
            }
            if Self::links(Features::PAYLOADS) && kind == kind::PAYLOAD {
                let action = self.tables.action(forms.get(details + form::ACTION));
                let count = self
                    .gather(lexeme.bytes())
                    .and_then(|whole| self.number(details, whole));
                return self.begin_payload(
                    terminal,
                    count,
                    self.in_range(details, count).is_some(),
                    action,
                    sink,
                );
            }
            if Self::links(Features::SYNC) && flags & flag::SYNC != 0 {
                self.restart_at_sync(lexeme.bytes());
            }
            if flags & flag::RESTARTS_SUM != 0 {
                self.restart_sum();
            }
        }
        sink.step(Step::Token {
            terminal,
            at: self.offset,
            length: self.carried + lexeme.len(),
        });
        let taken = self.shift(terminal, sink).and_then(|state| {
            // Only a token that fits is read, so a syntax error comes before an error of range.
            if details != 0 {
                self.read_value(details, lexeme.bytes(), sum)?;
            }
            self.settle(state, terminal, sink)
        });
        let Err(stop) = taken else { return false };
        if let Stop::Reject(_) = stop {
            self.locate(lexeme);
        }
        self.stop(stop, terminal, sink)
    }

    /// Starts a record at a sync token, whose bytes the sum must cover.
    fn restart_at_sync(&mut self, part: &[u8]) {
        self.restart(self.offset);
        if Self::links(Features::CHECKSUM) {
            self.sum_carried();
            self.sum_finished(part, false);
        }
    }

    /// Takes a token from the user's own lexer.
    pub fn push(
        &mut self,
        terminal: usize,
        value: Value<P::Word>,
        text: Option<&[u8]>,
        at: usize,
        sink: &mut impl Sink<P::Word>,
    ) {
        (self.offset, self.end) = (at, at);
        if self.depth == 0 && !self.resumed && !self.skipping && self.tables.uses(Features::RECORDS)
        {
            self.record = at;
        }
        let ended = match self.skipping {
            true => terminal == END,
            false => self.give(terminal, value, text, at, sink),
        };
        if ended {
            self.restart(at);
        }
    }

    /// Returns whether the token ended its record.
    pub(super) fn give(
        &mut self,
        terminal: usize,
        value: Value<P::Word>,
        text: Option<&[u8]>,
        at: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> bool {
        self.offset = at;
        sink.step(Step::Token {
            terminal,
            at,
            length: 0,
        });
        // A number that is no terminal must not find a goto in the same row.
        let terminal = terminal.min(self.terminals());
        let taken = self.shift(terminal, sink).and_then(|state| {
            let value = text.map_or(Ok(value), |text| self.given_text(text))?;
            self.set_value(value);
            self.settle(state, terminal, sink)
        });
        taken
            .err()
            .is_some_and(|stop| self.stop(stop, terminal, sink))
    }
}
