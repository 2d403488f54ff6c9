//! Hands the lexer's matches to the parser.

use super::blanks::Touching;
use super::{Driver, Sink, Source, Step};
use crate::error::ErrorKind;
use crate::format::{Features, Match, flag, kind};
use crate::lookup::Form;
use crate::value::Value;

impl<T: Source> Driver<T> {
    /// Acts on a match, and readies the lexer for the next.
    #[inline(always)]
    pub(super) fn token<S: Sink<T> + ?Sized>(&mut self, found: Match, sink: &mut S) -> Option<()> {
        let terminal = match found.plain() {
            Some(terminal) => terminal,
            None if found.is_special() && !self.prepare(found, sink) => return None,
            None => Form::terminal(&self.tables, found),
        };
        self.set_terminal(terminal);
        Self::trace(
            sink,
            Step::token(self.terminal(), self.offset(), self.token_length()),
        );
        self.check_blanks(sink)?;
        let state = self.shift(sink)?;
        // Only a token that fits is read, so a syntax error comes before an error of range.
        if found.plain().is_none() || self.gives_every_symbol_a_value() {
            if let Err(kind) = self.read_value(found) {
                return self.stop(kind, sink);
            }
            self.wait_for_payload(state, sink)?;
        }
        self.settle(state, sink)
    }

    /// Does what a special match asks for. Returns whether the parser gets a token, or else readies
    /// the lexer for the next.
    #[inline(never)]
    fn prepare<S: Sink<T> + ?Sized>(&mut self, found: Match, sink: &mut S) -> bool {
        const PREPARED: Features = Features::LOOK_BACK
            .with(Features::CHECKSUM)
            .with(Features::PAYLOADS)
            .with(Features::SYNC)
            .with(Features::FRAMES);
        match found {
            Match::RESUME => {
                self.restart();
                return false;
            }
            Match::FAIL if !self.skipping => self.reject(ErrorKind::Syntax, self.offset(), sink),
            Match::FAIL | Match::SKIP => {}
            _ if Self::links(PREPARED) && self.prepare_form(found) => return true,
            _ => {}
        }
        self.touch(Touching::Blank);
        self.next_token();
        false
    }

    #[inline(always)]
    fn prepare_form(&mut self, found: Match) -> bool {
        let mut scratch = None;
        let Some(form) = Form::read(&self.tables, found, &mut scratch) else {
            return false;
        };
        let (kind, action) = (form.kind(), form.action());
        let (syncs, restarts_sum) = (form.has(flag::SYNC), form.has(flag::RESTARTS_SUM));
        let terminal = Form::terminal(&self.tables, found);
        let back_up = found.back_up().filter(|_| Self::links(Features::LOOK_BACK));
        // Either the token keeps a byte or a payload takes one, so the lexer moves on.
        let is_rest = Self::HAS_REGIONS
            && kind == kind::REST
            && self.token_length() == back_up.unwrap_or(0) + 1
            && self
                .left_in_region()
                .is_some_and(|left| left.wrapping_add(self.token_length()) as u32 != 0);
        if let Some(count) = match is_rest {
            true => Some(self.token_length()),
            false => back_up.filter(|&count| count < self.token_length()),
        } {
            self.give_back(count);
        }
        if is_rest {
            let count = Value::small(self.claim_rest() as u32);
            self.expect_payload(Some(count), action);
        } else if Self::links(Features::PAYLOADS) && kind == kind::PAYLOAD {
            self.expect_payload(self.long_number(found), action);
        } else if Self::links(Features::SYNC) && syncs {
            self.start_record();
            self.sum_again();
        }
        if restarts_sum {
            self.restart_sums_after(terminal);
        }
        kind != kind::SKIP && !self.skipping
    }
}
