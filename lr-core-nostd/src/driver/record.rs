//! The start and end of records: accepting, rejecting, commit points and the end of the input.

use super::shift_reduce::Stop;
use super::{Accepted, Driver, Optional, Profile, Sink, Top};
use crate::engine::{self, Rest};
use crate::error::{Error, ErrorKind};
use crate::expected::Rejection;
use crate::format::records::framing;
use crate::format::{END, Features, START, Section};
use crate::tables::{Folded, Tables};
use crate::value::Value;

/// `quiet` once an error is reported, until `error` is shifted.
const REPORTED: u8 = 4;

/// The stack as it stood after the record's last path separator.
#[derive(Clone, Copy)]
pub struct Path {
    top: Top,
    kept: u16,
}

impl Path {
    pub const ROOT: Self = Self {
        top: Top::START,
        kept: 0,
    };
}

impl<P: Profile, T: Tables> Driver<P, T> {
    /// Starts a record at offset `record`.
    #[inline(never)]
    pub(super) fn restart(&mut self, record: usize) {
        self.quiet = 0;
        (self.shifted, self.depth, self.kept) = (Top::START, 0, 0);
        (self.skipping, self.resumed, self.record) = (false, false, record);
        self.mode = engine::first_mode(&Folded(&self.tables));
        self.restart_sum();
        if let Some(path) = self.memory.parts.path_mut() {
            *path = Path::ROOT;
        }
    }

    /// Whether the record, or its unit, has had no token.
    #[inline(always)]
    pub(super) fn is_blank(&self) -> bool {
        (self.depth == 0 || Self::links(Features::COMMITS) && self.resumed)
            && self.tables.uses(Features::RECORDS)
    }

    /// Returns whether the record has ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stop(
        &mut self,
        stop: Stop,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> bool {
        match stop {
            Stop::Discard => false,
            Stop::Blank => {
                if Self::links(Features::COMMITS) && self.resumed {
                    sink.accepted(Accepted {
                        record: self.record,
                        last: true,
                    });
                }
                true
            }
            Stop::Accept => {
                let last = !self.tables.uses(Features::COMMITS)
                    || !self.is_listed(framing::COMMIT_COUNT, terminal);
                sink.accepted(Accepted {
                    record: self.record,
                    last,
                });
                if !last {
                    self.resume();
                }
                last
            }
            Stop::Reject(kind) => {
                self.reject(kind, sink);
                terminal == END && self.tables.uses(Features::RECORDS)
            }
        }
    }

    /// Reports the error, and skips to the terminator.
    #[inline(never)]
    pub(super) fn reject(&mut self, kind: ErrorKind, sink: &mut impl Sink<P::Word>) {
        let reported =
            Self::links(Features::ERROR_TOKEN.with(Features::REPORTS)) && self.quiet == REPORTED;
        if !reported {
            self.report(kind, sink);
        }
        (self.skipping, self.kept) = (true, 0);
        self.mode = self
            .tables
            .cells(Section::Framing)
            .get(framing::RECOVERY_MODE) as u16;
    }

    #[inline(always)]
    fn report(&self, kind: ErrorKind, sink: &mut impl Sink<P::Word>) {
        sink.rejected(&Rejection::new(
            Error {
                kind,
                record: self.record,
                at: self.offset,
            },
            self,
        ));
    }

    /// Reports a syntax error unless it follows closely on another, as yacc does.
    pub(super) fn report_once(&mut self, sink: &mut impl Sink<P::Word>) {
        if self.quiet == 0 {
            self.report(ErrorKind::Syntax, sink);
            self.quiet = REPORTED;
        }
    }

    /// The end of the input ends the last record.
    pub fn finish(&mut self, sink: &mut impl Sink<P::Word>) {
        self.flush(sink);
        self.offset = self.end;
        if self.in_payload() && !self.skipping {
            self.reject(ErrorKind::Incomplete, sink);
        }
        self.end(self.end, sink);
    }

    /// The end of the user's tokens, or of the bytes once they are all read.
    pub fn end(&mut self, at: usize, sink: &mut impl Sink<P::Word>) {
        // A yacc rule may shift the end marker, which then comes again.
        let mut shifts = if Self::links(Features::REPORTS) {
            u16::MAX
        } else {
            1
        };
        while !self.skipping {
            if self.give(END, Value::ZERO, None, at, sink) || self.skipping {
                break;
            }
            shifts -= 1;
            if shifts == 0 {
                self.reject(ErrorKind::Tables, sink);
            }
        }
        self.reset();
    }

    /// Forgets everything, and tells no one.
    pub fn reset(&mut self) {
        (self.end, self.carried) = (0, 0);
        self.cancel_payload();
        self.restart(self.end);
    }

    /// Rejects a half-received record. The next byte starts a new one.
    pub fn abandon(&mut self, sink: &mut impl Sink<P::Word>) {
        self.offset = self.end.wrapping_sub(self.carried);
        if !self.is_idle() && !self.skipping {
            self.reject(ErrorKind::Incomplete, sink);
        }
        (self.offset, self.carried) = (self.end, 0);
        self.cancel_payload();
        self.restart(self.end);
    }

    /// Rejects the record in which bytes were lost, and skips to its terminator.
    pub fn overrun(&mut self, sink: &mut impl Sink<P::Word>) {
        (self.offset, self.carried) = (self.end, 0);
        if !self.skipping {
            self.reject(ErrorKind::Overrun, sink);
        }
    }

    /// Whether `terminal` is in the list of tokens whose length is in cell `count` of the framing.
    fn is_listed(&self, count: usize, terminal: usize) -> bool {
        let cells = self.tables.cells(Section::Framing);
        let first = framing::LISTS
            + if count == framing::GLOBAL_COUNT {
                cells.get(framing::COMMIT_COUNT)
            } else {
                0
            };
        (first..first + cells.get(count)).any(|at| cells.get(at) == terminal)
    }

    fn is_path_token(&self, terminal: usize) -> bool {
        terminal != END && terminal == self.tables.cells(Section::Framing).get(framing::PATH_TOKEN)
    }

    /// After a commit point, the next unit goes on from the path.
    fn resume(&mut self) {
        let Path { top, kept } = *self.memory.parts.path().unwrap_or(&Path::ROOT);
        (self.shifted, self.depth, self.kept, self.resumed) = (top, top.depth.into(), kept, true);
        if let Rest::Wait(mode) = engine::rest(&self.tables, top.state.into()) {
            self.mode = mode;
        }
    }

    /// The stack that `terminal` meets. A unit that opens with the separator starts from the
    /// root, and a global one starts afresh on top of the path, which it leaves alone.
    #[inline(always)]
    pub(super) fn origin(&self, terminal: usize) -> Top {
        if !Self::links(Features::COMMITS) || !self.resumed {
            self.shifted
        } else if self.is_path_token(terminal) {
            Top::START
        } else if self.is_listed(framing::GLOBAL_COUNT, terminal) {
            Top {
                state: START as u16,
                ..self.shifted
            }
        } else {
            self.shifted
        }
    }

    /// Moves to the stack that `terminal` meets, and returns the state on top.
    #[inline(always)]
    pub(super) fn enter(&mut self, terminal: usize) -> usize {
        let origin = self.origin(terminal);
        if Self::links(Features::COMMITS) && self.resumed {
            self.depth = origin.depth.into();
            if origin.depth == 0 {
                self.kept = 0;
            }
        }
        origin.state.into()
    }

    pub(super) fn follow_path(&mut self, terminal: usize) {
        self.resumed = false;
        let here = Path {
            top: self.shifted,
            kept: self.kept,
        };
        if self.is_path_token(terminal)
            && let Some(path) = self.memory.parts.path_mut()
        {
            *path = here;
        }
    }
}
