//! Tries a token on the stack without changing it, as bison's look-ahead correction does
//! (Denny, 2010). This is what makes the expected set exact despite default reductions.

use super::{Driver, Profile, Top};
use crate::engine::{self, Action};
use crate::expected::Probe;
use crate::format::records::{framing, program};
use crate::format::{END, Features, MOST_EMPTY_IN_A_ROW, MOST_REDUCTIONS, Section};
use crate::tables::Tables;

impl<P: Profile, T: Tables> Probe for Driver<P, T> {
    fn terminals(&self) -> usize {
        self.tables.cells(Section::Framing).get(framing::TERMINALS)
    }

    fn names(&self) -> &[u8] {
        self.tables.names()
    }

    fn takes(&self, terminal: usize) -> bool {
        let blank =
            self.tables.uses(Features::RECORDS) && (self.shifted.depth == 0 || self.resumed);
        if self.skipping || terminal == END && blank {
            return false;
        }
        let Top { state, depth } = self.origin(terminal);
        let (mut state, mut depth) = (usize::from(state), usize::from(depth));
        // The states that empty rules would push on the `depth` real ones.
        let mut pushed = heapless::Vec::<u16, MOST_EMPTY_IN_A_ROW>::new();
        for _ in 0..MOST_REDUCTIONS {
            let rule = match engine::action(&self.tables, state, terminal) {
                Action::Shift(_) | Action::Accept => return true,
                Action::Error => return false,
                Action::Reduce(rule) => engine::rule(&self.tables, rule),
            };
            let then = self
                .tables
                .cells(Section::Programs)
                .get(rule.program + program::THEN);
            if then == program::then::ACCEPT && !self.tables.uses(Features::REPORTS) {
                return true;
            }
            let under = if rule.length == 0 {
                pushed.push(state as u16).ok().map(|()| state as u16)
            } else if let Some(base) = pushed.len().checked_sub(rule.length) {
                pushed.truncate(base + 1);
                pushed.last().copied()
            } else {
                let base = (depth + pushed.len()).wrapping_sub(rule.length);
                pushed.clear();
                depth = base.wrapping_add(1);
                self.memory.stack.get(base).map(|slot| slot.state() as u16)
            };
            let Some(under) = under else { return false };
            state = engine::goto(&self.tables, under.into(), rule.head);
        }
        false
    }
}
