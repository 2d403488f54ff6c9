//! Lists, and texts that the grammar supplies. Both lie in the text buffer, as a token's text does.

use super::blame::Blame;
use super::steps::{Fault, ILL_MADE};
use super::{Driver, Memory, Source};
use crate::error::{ErrorKind, Limit};
use crate::format::{Section, step};
use crate::lookup::RuleStep;
use crate::value::Value;

impl<T: Source> Driver<T> {
    /// Adds the body's `values` to a list, which is new or else the first of them.
    #[inline(always)]
    pub(super) fn gather(&mut self, step: RuleStep, values: usize) -> Result<(), Fault> {
        let (width, room) = (usize::from(step.detail), step.word(&self.tables, 0));
        let mut items = values as u8;
        let (start, mut length) = if step.code == step::NEW_LIST {
            (self.reserve(room)?, 0)
        } else {
            items = items.wrapping_sub(1);
            let list = self.at_depth(items)?.value(false);
            (list.text_start(), list.text_length())
        };
        for depth in (0..items).rev() {
            let item = *self.at_depth(depth)?;
            let place = start.wrapping_add(length);
            length = length.saturating_add(width);
            if length > room {
                return Err((ErrorKind::TooMany, self.blame(item.at(), Limit::UNKNOWN)));
            }
            let bytes = self
                .memory
                .text_mut()
                .get_mut(place..place.wrapping_add(width));
            item.value(true).write_item(bytes.ok_or(ILL_MADE)?);
        }
        self.put_first(Value::text(start, length), values)
    }

    #[inline(always)]
    pub(super) fn supply_text(&mut self, step: RuleStep, values: usize) -> Result<(), Fault> {
        let length = usize::from(step.detail);
        let start = self.reserve(length)?;
        let text = self
            .tables
            .table(Section::Programs)
            .iter()
            .skip(step.after(0));
        let places = self.memory.text_mut().iter_mut().skip(start);
        for (place, &byte) in places.zip(text).take(length) {
            *place = byte;
        }
        self.put_first(Value::text(start, length), values)
    }

    /// Keeps `length` more bytes of the buffer, and returns where they start. The token in hand, whose
    /// value may be yet to read, moves out of their way.
    #[inline(never)]
    fn reserve(&mut self, length: usize) -> Result<usize, Fault> {
        let (first, end) = (self.kept, self.kept.saturating_add(length));
        if !self.has_room(end) {
            return Err((ErrorKind::TooLong, Blame::TOKEN));
        }
        let (distance, text) = (end.saturating_sub(self.start), self.memory.text_mut());
        for from in (self.start..self.fill.min(text.len())).rev() {
            if let Some(&byte) = text.get(from)
                && let Some(place) = text.get_mut(from.saturating_add(distance))
            {
                *place = byte;
            }
        }
        self.kept = end;
        self.start += distance;
        self.fill = self.fill.wrapping_add(distance);
        self.origin = self.origin.wrapping_sub(distance);
        Ok(first)
    }
}
