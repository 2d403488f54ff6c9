//! Goes on after a sink has paused the driver.
//!
//! One byte can end several records, since backtracking reads earlier bytes again. One move of the
//! lexer ends at most one, so that is where the driver stops.

use super::scan::DONE;
use super::{Accepted, Driver, Sink, Source};
use crate::error::ErrorKind;
use crate::lookup::lexer::Code;

/// The byte that a paused driver was about to read, and has already taken from its input.
pub struct Pause(pub(super) usize);

impl Pause {
    pub const NONE: Self = Self(DONE);
}

impl<T: Source> Driver<T> {
    #[inline(always)]
    pub(crate) fn unpause<S: Sink<T> + ?Sized>(&mut self, Pause(next): Pause, sink: &mut S) {
        self.read(next, Code::UNKNOWN, sink);
    }

    /// Rejects the record or unit after which the driver has paused, as if its action had refused.
    pub(crate) fn refuse<S: Sink<T> + ?Sized>(&mut self, accepted: Accepted, sink: &mut S) {
        self.record = accepted.record;
        self.reject(ErrorKind::Refused, accepted.record, sink);
        match accepted.last {
            true => self.restart(),
            false => self.next_token(),
        }
    }

    /// The text buffer, whose values outlast their record until the driver goes on.
    pub(crate) fn last_text(&self) -> &[u8] {
        super::Memory::text(&self.memory)
    }
}
