//! Errors that reductions would hide, and yacc's recovery by the `error` token.

use super::shift_reduce::Stop;
use super::{Driver, Memory, Sink, Source, Step};
use crate::engine::{self, Action};
use crate::error::ErrorKind;
use crate::expected::Probe;
use crate::format::{Features, RuleId, State, Terminal};
use crate::lookup::Rule;

/// The tokens that must be shifted after `error` before another error is reported.
const QUIET_TOKENS: u8 = 3;

impl<T: Source> Driver<T> {
    /// Whether `rule` would write a state over one that tells what was expected.
    #[inline(always)]
    pub(super) fn would_overwrite(&self, rule: RuleId) -> bool {
        self.depth < self.shifted.depth.into()
            && Rule::read(&self.tables, rule, &mut None).is_some_and(|rule| rule.length() == 0)
    }

    /// Finds an error ahead of the reductions that lead to it, while the stack is still whole.
    pub(super) fn foresee<S: Sink<T> + ?Sized>(
        &mut self,
        terminal: Terminal,
        sink: &mut S,
    ) -> Result<(), ErrorKind> {
        if self.takes(terminal) {
            Ok(())
        } else if self.tables.uses(Features::REPORTS) && self.tables.classes().is_none() {
            // yacc makes its default reductions first, and recovers from where they lead.
            self.report_once(sink);
            Ok(())
        } else {
            Err(ErrorKind::Syntax)
        }
    }

    /// Pops to a state that shifts `error`, and shifts it. Returns the state on top.
    pub(super) fn recover<S: Sink<T> + ?Sized>(
        &mut self,
        mut state: State,
        terminal: Terminal,
        sink: &mut S,
    ) -> Result<State, Stop> {
        let discards = self.quiet == QUIET_TOKENS;
        self.report_once(sink);
        if discards {
            if terminal == Terminal::END {
                return Err(ErrorKind::Syntax.into());
            }
            Self::trace(sink, Step::Discard);
        }
        let error = self.framing().error_token();
        let to = loop {
            if let Action::Shift(to) = engine::action(&self.tables, state, error) {
                break to;
            }
            self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::Syntax)?;
            state = self.memory.state(self.depth).ok_or(ErrorKind::Tables)?;
            Self::trace(sink, Step::Pop);
        };
        self.push_symbol(state, error, to, sink)?;
        self.quiet = QUIET_TOKENS;
        self.settle(to, error, sink)?;
        match discards {
            true => Err(Stop::Discard),
            false => Ok(self.shifted.state()),
        }
    }
}
