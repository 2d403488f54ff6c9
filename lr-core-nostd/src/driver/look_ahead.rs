//! Tries a token on the stack without changing it, as bison's look-ahead correction does
//! (Denny, 2010). This is what makes the expected set exact despite default reductions.

use super::{Driver, Memory, Source};
use crate::engine::{self, Action};
use crate::error::Limit;
use crate::expected::Probe;
use crate::format::{Features, MOST_EMPTY_IN_A_ROW, MOST_REDUCTIONS, Section, State, Terminal};
use crate::lookup::Rule;

impl<T: Source> Probe for Driver<T> {
    fn terminals(&self) -> usize {
        self.framing().terminals()
    }

    fn names(&self) -> &[u8] {
        self.tables.table(Section::Names)
    }

    fn range(&self, limit: Limit) -> Option<(i64, i64)> {
        self.range_of(limit)
    }

    #[inline(always)]
    fn takes(&self, terminal: Terminal) -> bool {
        self.taker(terminal).is_some()
    }
}

impl<T: Source> Driver<T> {
    /// The state that would shift or accept `terminal`, if that is expected.
    #[inline(never)]
    pub(crate) fn taker(&self, terminal: Terminal) -> Option<State> {
        let blank =
            self.tables.uses(Features::RECORDS) && (self.shifted.depth == 0 || self.resumed);
        match self.skipping || terminal == Terminal::END && blank {
            true => None,
            false => self.shifts(terminal),
        }
    }

    #[inline(always)]
    fn shifts(&self, terminal: Terminal) -> Option<State> {
        let origin = self.origin(terminal);
        let (mut state, mut depth) = (origin.state(), usize::from(origin.depth));
        // The states that empty rules would push on the `depth` real ones.
        let mut pushed = heapless::Vec::<u16, MOST_EMPTY_IN_A_ROW>::new();
        let mut options = self.settled_options();
        for _ in 0..MOST_REDUCTIONS {
            let mut scratch = None;
            let rule = match engine::action(&self.tables, state, terminal) {
                Action::Shift(_) | Action::Accept => return Some(state),
                Action::Error => return None,
                Action::Reduce(rule) => Rule::read(&self.tables, rule, &mut scratch)?,
            };
            if let Some((given, step)) = options.zip(rule.steps(&self.tables)) {
                options = Some(step.options(&self.tables, given)?);
            }
            if rule.completes() {
                return Some(state);
            }
            if Self::links(Features::EMPTY_RULES) && rule.length() == 0 {
                pushed.push(state.0 as u16).ok()?;
            } else if let Some(first) = pushed.len().checked_sub(rule.length()) {
                pushed.truncate(first + 1);
                state = State((*pushed.last()?).into());
            } else {
                let first = depth.wrapping_add(pushed.len()).wrapping_sub(rule.length());
                pushed.clear();
                (state, depth) = (self.memory.state(first)?, first + 1);
            }
            state = engine::goto(&self.tables, state, rule.head());
        }
        None
    }
}
