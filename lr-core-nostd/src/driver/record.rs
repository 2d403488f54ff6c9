//! The start and end of records: accepting, rejecting, and the end of the input.

use super::shift_reduce::Stop;
use super::{Accepted, Driver, Memory, Sink, Source, Top};
use crate::error::{Error, ErrorKind};
use crate::format::{Features, LexState, Terminal};
use crate::lookup::lexer::{self, Symbol};

/// `quiet` once an error is reported, until `error` is shifted.
const REPORTED: u8 = 4;

impl<T: Source> Driver<T> {
    /// Starts a record at offset `record`.
    #[inline(never)]
    pub(super) fn restart(&mut self, record: usize) {
        self.quiet = 0;
        (self.shifted, self.depth, self.kept) = (Top::START, 0, 0);
        (self.skipping, self.resumed, self.record) = (false, false, record);
        self.mode = LexState::START;
        self.memory.truncate_values(0);
        self.restart_sum();
        self.leave_path();
    }

    /// Whether the record, or its unit, has had no token.
    #[inline(always)]
    pub(super) fn is_blank(&self) -> bool {
        (self.depth == 0 || Self::links(Features::COMMITS) && self.resumed)
            && self.tables.uses(Features::RECORDS)
    }

    /// Returns whether the record has ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stop<S: Sink<T> + ?Sized>(
        &mut self,
        stop: Stop,
        terminal: Terminal,
        sink: &mut S,
    ) -> bool {
        let last = match stop {
            Stop::Discard => return false,
            Stop::Reject(kind) => {
                self.reject(kind, sink);
                return terminal == Terminal::END && self.tables.uses(Features::RECORDS);
            }
            Stop::Blank if !Self::links(Features::COMMITS) || !self.resumed => return true,
            Stop::Blank | Stop::Accept => {
                !self.tables.uses(Features::COMMITS) || !self.framing().commits(terminal)
            }
        };
        let record = self.record;
        sink.accepted(Accepted { record, last });
        if !last {
            self.resume();
        }
        last
    }

    /// Reports the error, and skips to the terminator.
    #[inline(never)]
    pub(super) fn reject<S: Sink<T> + ?Sized>(&mut self, kind: ErrorKind, sink: &mut S) {
        let reported =
            Self::links(Features::ERROR_TOKEN.with(Features::REPORTS)) && self.quiet == REPORTED;
        if !reported {
            self.report(kind, sink);
        }
        (self.skipping, self.kept) = (true, 0);
        self.mode = lexer::mode(&self.tables, self.framing().recovery_mode());
    }

    #[inline(always)]
    fn report<S: Sink<T> + ?Sized>(&self, kind: ErrorKind, sink: &mut S) {
        let (record, at) = (self.record, self.offset);
        sink.rejected(Error { kind, record, at }, self);
    }

    /// Reports a syntax error unless it follows closely on another, as yacc does.
    pub(super) fn report_once<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        if self.quiet == 0 {
            self.report(ErrorKind::Syntax, sink);
            self.quiet = REPORTED;
        }
    }

    /// The end of the input ends the last record.
    #[inline]
    pub fn finish<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        self.flush(sink);
        if self.in_payload() && !self.skipping {
            self.reject(ErrorKind::Incomplete, sink);
        }
        if !T::LEXES || Self::links(Features::REPORTS) {
            return self.end(self.offset, sink);
        }
        // By way of the lexer, so that the shift-reduce loop is linked once.
        if !self.skipping {
            self.scan(Symbol::END, sink);
        }
        self.reset();
    }

    /// Forgets everything, and tells no one.
    pub fn reset(&mut self) {
        self.start_afresh(0);
    }

    fn start_afresh(&mut self, offset: usize) {
        self.cancel_payload();
        self.restart(offset);
        self.start_token(offset);
    }

    /// Rejects a half-received record. The next byte starts a new one.
    pub fn abandon<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        let end = self.offset.wrapping_add(self.token_length());
        if !self.is_idle() && !self.skipping {
            self.reject(ErrorKind::Incomplete, sink);
        }
        self.start_afresh(end);
    }

    /// Rejects the record in which bytes were lost, and skips to its terminator.
    pub fn overrun<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) {
        self.offset = self.offset.wrapping_add(self.token_length());
        if !self.skipping {
            self.reject(ErrorKind::Overrun, sink);
        }
        self.start_token(self.offset);
    }
}
