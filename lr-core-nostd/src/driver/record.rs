//! The start and end of records: accepting, rejecting, and the end of the input.

use super::blame::Blame;
use super::blanks::Touching;
use super::{Accepted, Driver, Memory, Sink, Source, Top};
use crate::error::{Error, ErrorKind, Limit};
use crate::format::framing::ending;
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
        self.restart_sums();
        self.leave_path();
        self.forget_regions();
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
        let mut at = self.offset().wrapping_sub(blame.back());
        // A value that was read as zeros lies past the bytes that were sent.
        if Self::HAS_REGIONS && blame.back() > self.offset().wrapping_sub(self.record) {
            at = self.offset();
        }
        self.reject_for(kind, at, blame.limit(), sink);
        let drains = Self::HAS_REGIONS && self.in_payload();
        match self.terminal() == Terminal::END && self.tables.uses(Features::RECORDS) && !drains {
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
        self.drain_regions();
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
        if (self.in_payload() || self.left_in_region().is_some()) && !self.skipping {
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
        self.start_afresh();
        (self.origin, self.record) = (0, 0);
    }

    /// Starts a record with the next byte, whatever was being read.
    #[inline(always)]
    pub(super) fn start_afresh(&mut self) {
        self.cancel_payload();
        self.clear_intake();
        self.restart();
    }

    /// Rejects a half-received record. The next byte starts a new one.
    pub fn abandon<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        if !self.is_idle() && !self.skipping {
            self.reject(ErrorKind::Incomplete, self.offset(), sink);
        }
        self.start_afresh();
    }

    /// Ends a record that a silence ends, and abandons any other.
    pub fn silence<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        match self.has_ending() && self.framing().ending() == ending::SILENCE {
            true => self.close_frame(sink),
            false => self.abandon(sink),
        }
    }

    /// Rejects the record in which bytes were lost, and skips to its terminator.
    pub fn overrun<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        self.spoil(ErrorKind::Overrun, sink);
    }

    /// Rejects the record for what has come after the bytes that the lexer has.
    #[inline(always)]
    pub(super) fn spoil<S: Sink<T> + ?Sized>(&mut self, kind: ErrorKind, sink: &mut S) {
        if !self.skipping {
            let end = self.offset().wrapping_add(self.token_length());
            self.reject(kind, end, sink);
        }
        self.next_token();
    }
}
