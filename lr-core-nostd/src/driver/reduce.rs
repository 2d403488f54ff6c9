//! One reduction: replaces the handle by its head.

use super::shift_reduce::Onward;
use super::{Driver, Memory, Sink, Source, Step};
use crate::engine;
use crate::error::ErrorKind;
use crate::format::{Features, MOST_REDUCTIONS, RuleId, State};
use crate::lookup::Rule;

impl<T: Source> Driver<T> {
    /// Returns the state on top of the head.
    #[inline(never)]
    pub(super) fn reduce<S: Sink<T> + ?Sized>(
        &mut self,
        state: State,
        id: RuleId,
        sink: &mut S,
    ) -> Onward {
        self.replace_handle(state, id, sink).into()
    }

    #[inline(always)]
    fn replace_handle<S: Sink<T> + ?Sized>(
        &mut self,
        state: State,
        id: RuleId,
        sink: &mut S,
    ) -> Option<State> {
        let mut scratch = None;
        let Some(rule) = Rule::read(&self.tables, id, &mut scratch) else {
            return self.contradict(sink);
        };
        let (length, head, has_program) = (rule.length(), rule.head(), rule.has_program());
        if rule.completes() {
            return self.run_program(id, sink).and(None);
        }
        // The head takes the entry of its first symbol, or a new one if it has none.
        let under = match self.memory.state(self.depth.wrapping_sub(length)) {
            _ if Self::links(Features::EMPTY_RULES) && length == 0 => {
                self.push_empty(state, sink).map(|()| state)?
            }
            Some(under) => {
                self.depth = self.depth.wrapping_sub(length) + 1;
                under
            }
            None => return self.contradict(sink),
        };
        let to = engine::goto(&self.tables, under, head);
        if to == State::START || !self.has_fuel() {
            return self.contradict(sink);
        } else if has_program {
            self.run_program(id, sink)?;
        }
        Self::trace(sink, Step::reduce(id, Some(to)));
        Some(to)
    }

    #[inline(never)]
    fn push_empty<S: Sink<T> + ?Sized>(&mut self, state: State, sink: &mut S) -> Option<()> {
        self.protect_expected(sink)?;
        self.push_state(state, sink)
    }

    /// Stops at tables that make no sense.
    #[inline(always)]
    fn contradict<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) -> Option<State> {
        self.stop(ErrorKind::Tables, sink);
        None
    }

    /// Counts a reduction, and returns whether there have not been too many in a row.
    #[inline(always)]
    fn has_fuel(&mut self) -> bool {
        if T::MAY_LOOP {
            self.reductions += 1;
        }
        !T::MAY_LOOP || self.reductions < MOST_REDUCTIONS
    }

    /// Starts that count anew.
    #[inline(always)]
    pub(super) fn refuel(&mut self) {
        if T::MAY_LOOP {
            self.reductions = 0;
        }
    }
}
