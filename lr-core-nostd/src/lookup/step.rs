//! One step of a rule.

use super::half;
use crate::format::Section;
use crate::format::step::{self, option};
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub struct RuleStep {
    /// One of [`step`].
    pub code: u8,
    /// The byte after the code.
    pub detail: u8,
    /// Where it starts in `Programs`.
    pub place: usize,
}

impl RuleStep {
    #[inline(always)]
    pub fn at<T: Tables>(tables: &T, place: usize) -> Self {
        let [code, detail] = (word(tables, place) as u16).to_le_bytes();
        Self {
            code,
            detail,
            place,
        }
    }

    /// The place after the step's first `bytes` of words or text.
    #[inline(always)]
    pub fn after(self, bytes: usize) -> usize {
        self.place.saturating_add(2 + bytes)
    }

    #[inline(always)]
    pub fn word<T: Tables>(self, tables: &T, index: usize) -> usize {
        word(tables, self.after(2 * index))
    }

    /// The options that have been `given` after this step, unless it makes them a syntax error.
    #[inline(never)]
    pub fn options<T: Tables>(self, tables: &T, given: u32) -> Option<u32> {
        let these = self.word(tables, 0) as u32 | (self.word(tables, 1) as u32) << 16;
        match self.detail {
            _ if self.code != step::OPTION => Some(given),
            option::CLEAR => Some(0),
            option::ADD => Some(given | these),
            option::FORBID => (given & these == 0).then_some(given),
            _ => (given & these == these).then_some(given),
        }
    }
}

#[inline(never)]
fn word<T: Tables>(tables: &T, place: usize) -> usize {
    half(tables.table(Section::Programs), place)
}
