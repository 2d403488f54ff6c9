//! The start and end of records: accepting, rejecting, and the end of the input.

use super::blame::Blame;
use super::blanks::Touching;
use super::{Accepted, Driver, Memory, Sink, Source, Top};
use crate::error::{Error, ErrorKind, Limit};
use crate::format::{Features, Terminal};
use crate::lookup::lexer;

/// `quiet` once an error is reported, until `error` is shifted.
const REPORTED: u8 = 4;

impl<T: Source> Driver<T> {
    /// Starts a record after the token in hand.
    #[inline(never)]
    pub(super) fn restart(&mut self) {
        self.start_record();
        self.next_token();
        self.record = self.offset();
    }

    /// Starts a record with the token in hand.
    #[inline]
    pub(super) fn start_record(&mut self) {
        self.quiet = 0;
        (self.shifted, self.depth, self.kept) = (Top::START, 0, 0);
        (self.skipping, self.resumed, self.record) = (false, false, self.offset());
        self.set_mode(lexer::first_mode(&self.tables));
        self.memory.truncate_values(0);
        self.refuel();
        self.restart_sum();
        self.leave_path();
        self.touch(Touching::Mark);
    }

    /// Whether the record, or its unit, has had no token.
    #[inline(always)]
    pub(super) fn is_blank(&self) -> bool {
        (self.depth == 0 || self.is_between_units()) && self.tables.uses(Features::RECORDS)
    }

    /// Ends a record at a terminator that has nothing before it, unless that is a commit point.
    #[inline(always)]
    pub(super) fn end_blank<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        match self.is_between_units() {
            true => _ = self.accept(sink),
            false => self.restart(),
        }
    }

    /// Ends a valid record, or a valid unit of one.
    #[inline(never)]
    pub(super) fn accept<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) -> Option<()> {
        let last = !self.tables.uses(Features::COMMITS) || !self.framing().commits(self.terminal());
        let record = self.record;
        sink.accepted(Accepted { record, last });
        match last {
            true => self.restart(),
            false => self.resume(),
        }
        None
    }

    /// Rejects the record at the token in hand.
    #[inline(always)]
    pub(super) fn stop<S: Sink<T> + ?Sized>(
        &mut self,
        kind: ErrorKind,
        sink: &mut S,
    ) -> Option<()> {
        self.stop_for(kind, Blame::TOKEN, sink)
    }

    /// The same for an error that lies elsewhere.
    #[cold]
    #[inline(never)]
    pub(super) fn stop_for<S: Sink<T> + ?Sized>(
        &mut self,
        kind: ErrorKind,
        blame: Blame,
        sink: &mut S,
    ) -> Option<()> {
        let at = self.offset().wrapping_sub(blame.back());
        self.reject_for(kind, at, blame.limit(), sink);
        match self.terminal() == Terminal::END && self.tables.uses(Features::RECORDS) {
            true => self.restart(),
            false => self.next_token(),
        }
        None
    }

    /// Reports the error, and skips to the terminator.
    #[inline(always)]
    pub(super) fn reject<S: Sink<T> + ?Sized>(&mut self, kind: ErrorKind, at: usize, sink: &mut S) {
        self.reject_for(kind, at, Limit::UNKNOWN, sink);
    }

    #[inline(never)]
    fn reject_for<S: Sink<T> + ?Sized>(
        &mut self,
        kind: ErrorKind,
        at: usize,
        limit: Limit,
        sink: &mut S,
    ) {
        let reported =
            Self::links(Features::ERROR_TOKEN.with(Features::REPORTS)) && self.quiet == REPORTED;
        if !reported {
            self.report(kind, at, limit, sink);
        }
        (self.skipping, self.kept) = (true, 0);
        self.set_mode(lexer::mode(&self.tables, self.framing().recovery_mode()));
    }

    #[inline(always)]
    fn report<S: Sink<T> + ?Sized>(&self, kind: ErrorKind, at: usize, limit: Limit, sink: &mut S) {
        let record = self.record;
        sink.rejected(Error { kind, record, at }, limit, self);
    }

    /// Reports a syntax error unless it follows closely on another, as yacc does.
    pub(super) fn report_once<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        if self.quiet == 0 {
            self.report(ErrorKind::Syntax, self.offset(), Limit::UNKNOWN, sink);
            self.quiet = REPORTED;
        }
    }

    /// The end of the input ends the last record.
    #[inline]
    pub fn finish<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        self.flush(sink);
        if self.in_payload() && !self.skipping {
            self.reject(ErrorKind::Incomplete, self.offset(), sink);
        }
        if !T::LEXES || Self::links(Features::REPORTS) {
            return self.end(self.offset(), sink);
        }
        if !self.skipping {
            self.terminate(sink);
        }
        self.reset();
    }

    /// Forgets everything, and tells no one.
    pub fn reset(&mut self) {
        self.cancel_payload();
        self.restart();
        (self.origin, self.record) = (0, 0);
    }

    /// Rejects a half-received record. The next byte starts a new one.
    pub fn abandon<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        if !self.is_idle() && !self.skipping {
            self.reject(ErrorKind::Incomplete, self.offset(), sink);
        }
        self.cancel_payload();
        self.restart();
    }

    /// Rejects the record in which bytes were lost, and skips to its terminator.
    pub fn overrun<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        if !self.skipping {
            let end = self.offset().wrapping_add(self.token_length());
            self.reject(ErrorKind::Overrun, end, sink);
        }
        self.next_token();
    }
}
