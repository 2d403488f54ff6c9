//! Errors that reductions would hide, and yacc's recovery by the `error` token.

use super::{Driver, Memory, Sink, Source, Step};
use crate::engine::{self, Action};
use crate::error::ErrorKind;
use crate::expected::Probe;
use crate::format::{Features, State, Terminal};

/// The tokens that must be shifted after `error` before another error is reported.
const QUIET_TOKENS: u8 = 3;

impl<T: Source> Driver<T> {
    /// Comes before an empty rule writes an entry. If that entry tells what was expected, this finds
    /// any error ahead of the reductions that lead to it, while the stack is still whole.
    #[inline(always)]
    pub(super) fn protect_expected<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) -> Option<()> {
        if self.depth >= self.shifted.depth.into() {
            return Some(());
        }
        if !self.takes(self.terminal()) {
            if !self.tables.uses(Features::REPORTS) || self.tables.class(0).is_some() {
                return self.stop(ErrorKind::Syntax, sink);
            }
            // yacc makes its default reductions first, and recovers from where they lead.
            self.report_once(sink);
        }
        self.forget_expected();
        Some(())
    }

    /// Lets empty rules write any entry, once the token is known to fit.
    #[inline(always)]
    pub(super) fn forget_expected(&mut self) {
        if Self::links(Features::EMPTY_RULES) {
            self.shifted.depth = 0;
        }
    }

    /// Pops to a state that shifts `error`, and shifts it. Returns the state on top, unless the token
    /// is dropped.
    pub(super) fn recover<S: Sink<T> + ?Sized>(
        &mut self,
        mut state: State,
        sink: &mut S,
    ) -> Option<State> {
        let discards = self.quiet == QUIET_TOKENS;
        self.report_once(sink);
        if discards {
            if self.terminal() == Terminal::END {
                self.stop(ErrorKind::Syntax, sink)?;
            }
            Self::trace(sink, Step::Discard);
        }
        let error = self.framing().error_token();
        let to = loop {
            if let Action::Shift(to) = engine::action(&self.tables, state, error) {
                break to;
            }
            let Some(under) = self.memory.state(self.depth.wrapping_sub(1)) else {
                self.stop(ErrorKind::Syntax, sink);
                return None;
            };
            (state, self.depth) = (under, self.depth - 1);
            Self::trace(sink, Step::Pop);
        };
        self.push_symbol(state, error, to, sink)?;
        self.quiet = QUIET_TOKENS;
        self.come_to_rest(to, sink)?;
        if discards {
            self.next_token();
        }
        (!discards).then(|| self.shifted.state())
    }
}
