//! Holds tokens to the blanks that they must or must not have before them.

use super::blame::Blame;
use super::{Driver, Sink, Source};
use crate::error::{ErrorKind, Limit};
use crate::format::Features;
use crate::format::framing::role;

/// What lies just before the token in hand, as the bit of the role that it offends.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Touching {
    /// Punctuation, or the start of the record.
    Mark = 0,
    Word = role::SPACED as u8,
    Blank = role::GLUED as u8,
}

impl<T: Source> Driver<T> {
    #[inline(always)]
    pub(super) fn touch(&mut self, touching: Touching) {
        if Self::links(Features::WORDS) {
            self.touching = touching;
        }
    }

    #[inline(always)]
    pub(super) fn check_blanks<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) -> Option<()> {
        if !self.tables.uses(Features::WORDS) {
            return Some(());
        }
        let role = self.framing().role(self.terminal());
        if role & self.touching as usize != 0 {
            return match self.touching {
                Touching::Word => self.stop(ErrorKind::MissingBlank, sink),
                _ => self.stop_for(ErrorKind::StrayBlank, Blame::new(1, Limit::UNKNOWN), sink),
            };
        }
        self.touch(match role & role::WORD {
            0 => Touching::Mark,
            _ => Touching::Word,
        });
        Some(())
    }
}
