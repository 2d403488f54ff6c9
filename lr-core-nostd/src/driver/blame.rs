//! Which value an error is about, and the range that it missed.

use super::{Driver, Source};
use crate::error::Limit;
use crate::format::{Features, flag, kind};
use crate::lookup::{Form, RuleStep};

/// How many bytes before the token in hand an error lies, and its [`Limit`], in one register.
#[derive(Clone, Copy)]
pub(super) struct Blame(u32);

impl Blame {
    pub const TOKEN: Self = Self::new(0, Limit::TOKEN);

    #[inline(always)]
    pub const fn new(back: u16, limit: Limit) -> Self {
        Self(back as u32 | (limit.0 as u32) << 16)
    }

    #[inline(always)]
    pub fn back(self) -> usize {
        (self.0 as u16).into()
    }

    #[inline(always)]
    pub fn limit(self) -> Limit {
        Limit((self.0 >> 16) as u16)
    }
}

impl<T: Source> Driver<T> {
    /// Blames the value whose token has the offset `at`.
    #[inline(always)]
    pub(super) fn blame(&self, at: u16, limit: Limit) -> Blame {
        Blame::new(self.here().wrapping_sub(at), limit)
    }

    pub(super) fn range_of(&self, limit: Limit) -> Option<(i64, i64)> {
        let (bits, signed) = match limit.split() {
            Ok(place) => {
                let step =
                    Self::links(Features::STEPS).then(|| RuleStep::at(&self.tables, place))?;
                return Some((self.number(step, 0)?, self.number(step, 1)?));
            }
            _ if limit == Limit::TOKEN => {
                let (found, mut scratch) = (Form::first_of(&self.tables, self.terminal())?, None);
                let form = Form::read(&self.tables, found, &mut scratch)?;
                match form.range(&self.tables) {
                    Some(range) if Self::links(Features::RANGES) => {
                        return Some((range.long(0) as i64, range.long(8) as i64));
                    }
                    _ if form.kind() == kind::INTEGER => (form.bits(), form.has(flag::SIGNED)),
                    _ => return None,
                }
            }
            Err((bits, signed)) => (bits.wrapping_sub(signed.into()), signed),
        };
        let most = (1..64).contains(&bits).then(|| i64::MAX >> (63 - bits))?;
        Some((if signed { !most } else { 0 }, most))
    }
}
