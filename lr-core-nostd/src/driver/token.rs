//! Hands the lexer's matches to the parser.

use super::{Driver, Sink, Source, Step};
use crate::error::ErrorKind;
use crate::format::{Features, Match, flag, kind};
use crate::lookup::{Form, Token};

impl<T: Source> Driver<T> {
    /// Acts on a match, and starts the next. Returns whether it gave bytes back, and `next` after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn matched<S: Sink<T> + ?Sized>(
        &mut self,
        found: Match,
        next: Option<u8>,
        sink: &mut S,
    ) -> bool {
        let token = Token::of(&self.tables, found);
        let back_up = match Self::links(Features::LOOK_BACK) {
            true => (token.as_ref()).map_or(0, |it| it.form(&self.tables).map_or(0, Form::back_up)),
            false => 0,
        };
        // A token keeps a byte, so that the lexer moves on.
        let gives_back = back_up > 0 && back_up < self.token_length();
        if gives_back {
            self.give_back(back_up, next);
        }
        let end = self.offset.wrapping_add(self.token_length());
        let sum = self.sum_before_token();
        let ended = match token {
            Some(token) => self.token(&token, sum, sink),
            None => {
                if found == Match::FAIL && !self.skipping {
                    self.reject(ErrorKind::Syntax, sink);
                }
                found == Match::RESUME
            }
        };
        if ended {
            self.restart(end);
        }
        self.start_token(end);
        gives_back
    }

    /// `sum` is the checksum before the token. Returns whether the token ended its record.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token<S: Sink<T> + ?Sized>(&mut self, token: &Token, sum: u32, sink: &mut S) -> bool {
        // Reductions may free earlier text, so the token's own is found first.
        let (start, length) = (self.kept, self.token_length());
        let terminal = token.terminal(&self.tables);
        if let Some(form) = token.form(&self.tables) {
            let (kind, sync) = (form.kind(), form.has(flag::SYNC));
            let restarts_sum = form.has(flag::RESTARTS_SUM);
            let is_payload = Self::links(Features::PAYLOADS) && kind == kind::PAYLOAD;
            if Self::links(Features::LOOK_BACK) && kind == kind::SKIP {
                return false;
            }
            if is_payload {
                self.expect_payload(terminal, self.number(form, start), form.action());
            } else if Self::links(Features::SYNC) && sync {
                self.restart(self.offset);
                self.sum_again();
            }
            if restarts_sum {
                self.restart_sum();
            }
            if is_payload && self.skipping {
                return false;
            }
        }
        let at = self.offset;
        Self::trace(sink, Step::token(terminal, at, length));
        let taken = self.shift(terminal, sink).and_then(|state| {
            // Only a token that fits is read, so a syntax error comes before an error of range.
            match self.read_value(token, start, sum)? {
                None if !self.gives_every_symbol_a_value() => {}
                value => self.push_value(value.unwrap_or_default())?,
            }
            match self.waits_for_payload(state) {
                true => Ok(()),
                false => self.settle(state, terminal, sink),
            }
        });
        taken.is_err_and(|stop| self.stop(stop, terminal, sink))
    }
}
