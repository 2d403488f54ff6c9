//! Errors that reductions would hide, and yacc's recovery by the `error` token.

use super::shift_reduce::Stop;
use super::{Driver, Profile, Sink, Step};
use crate::engine::{self, Action};
use crate::error::ErrorKind;
use crate::expected::Probe;
use crate::format::records::framing;
use crate::format::{END, Features, Section};
use crate::tables::Tables;

/// The tokens that must be shifted after `error` before another error is reported.
const QUIET_TOKENS: u8 = 3;

impl<P: Profile, T: Tables> Driver<P, T> {
    /// Finds an error ahead of the reductions that lead to it, while the stack is still whole.
    pub(super) fn foresee(
        &mut self,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(), ErrorKind> {
        if self.takes(terminal) {
            Ok(())
        } else if self.tables.uses(Features::REPORTS)
            && self.tables.table(Section::Classes).is_empty()
        {
            // yacc makes its default reductions first, and recovers from where they lead.
            self.report_once(sink);
            Ok(())
        } else {
            Err(ErrorKind::Syntax)
        }
    }

    /// Pops to a state that shifts `error`, and shifts it. Returns the state on top.
    pub(super) fn recover(
        &mut self,
        mut state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        let discards = self.quiet == QUIET_TOKENS;
        self.report_once(sink);
        if discards {
            if terminal == END {
                return Err(ErrorKind::Syntax.into());
            }
            sink.step(Step::Discard);
        }
        let error = self
            .tables
            .cells(Section::Framing)
            .get(framing::ERROR_TOKEN);
        let to = loop {
            if let Action::Shift(to) = engine::action(&self.tables, state, error) {
                break to;
            }
            self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::Syntax)?;
            state = self
                .memory
                .stack
                .get(self.depth)
                .ok_or(ErrorKind::Tables)?
                .state();
            sink.step(Step::Pop);
        };
        self.push_symbol(state, error, to, sink)?;
        self.quiet = QUIET_TOKENS;
        self.settle(to, error, sink)?;
        if discards {
            Err(Stop::Discard)
        } else {
            Ok(self.shifted.state.into())
        }
    }
}
