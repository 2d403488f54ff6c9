//! The options that a command has been given, so that each comes once and none is left out.

use super::{Driver, Memory, Optional, Source};
use crate::lookup::RuleStep;

/// A bit for each option.
#[derive(Clone, Copy)]
pub struct Given {
    now: u32,
    /// As the last shift left them, which tells what was expected.
    settled: u32,
}

impl Given {
    pub const NONE: Self = Self { now: 0, settled: 0 };
}

impl<T: Source> Driver<T> {
    /// `None` for a syntax error.
    #[inline(always)]
    pub(super) fn take_option(&mut self, step: RuleStep) -> Option<()> {
        let given = self.memory.parts_mut().options_mut()?;
        given.now = step.options(&self.tables, given.now)?;
        Some(())
    }

    #[inline(always)]
    pub(super) fn settle_options(&mut self) {
        if let Some(given) = self.memory.parts_mut().options_mut() {
            given.settled = given.now;
        }
    }

    /// `None` where options are not linked.
    #[inline(always)]
    pub(super) fn settled_options(&self) -> Option<u32> {
        self.memory.parts().options().map(|given| given.settled)
    }
}
