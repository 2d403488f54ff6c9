//! Reads the value of a whole token that is too short to need a check.

use super::token_value::Details;
use super::{Driver, Lexeme, Profile};
use crate::format::Features;
use crate::format::records::form::{self, flag, kind};
use crate::tables::{Folded, Tables};
use crate::value::{self, Value};
use core::num::NonZeroU32;

impl<P: Profile, T: Tables> Driver<P, T> {
    /// `None`, with nothing changed, if the token must be read the long way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_value(
        &mut self,
        details: usize,
        lexeme: &Lexeme<'_>,
    ) -> Option<Value<P::Word>> {
        if details == 0 {
            return Some(Value::ZERO);
        }
        let tables = Folded(&self.tables);
        let details = Details::new(&tables, details);
        if lexeme.len() > details.get(form::QUICK) {
            return None;
        }
        let end = lexeme.len().wrapping_sub(details.get(form::BACK));
        let inside = lexeme.from.as_slice().get(details.get(form::FRONT)..end)?;
        let base = details.get(form::BASE);
        match details.get(form::KIND) {
            kind::TEXT if Self::links(Features::TEXT) => {
                let value = match T::IS_CODE {
                    true => self.quick_text(inside, details.has(flag::ESCAPES).then_some(base)),
                    false => self.quick_text_apart(inside, base),
                };
                Some(Value::small(value?.get()))
            }
            kind::DECIMAL if Self::links(Features::DECIMALS) => value::decimal(inside),
            _ if Self::links(Features::TAGS) && matches!(inside, [b'+' | b'-', ..]) => None,
            _ if T::IS_CODE && base <= 10 => Some(Value::small(digits(inside, base, |byte| {
                u32::from(byte & 15)
            }))),
            _ => Some(Value::small(match *inside {
                // One digit is not worth a call.
                [digit] => value::digit(digit),
                _ => any_digits(inside, base),
            })),
        }
    }

    #[inline(never)]
    fn quick_text_apart(&mut self, text: &[u8], escape: usize) -> Option<NonZeroU32> {
        self.quick_text(text, Some(escape))
    }

    /// Keeps `text`, unless it has an escape or would go further in the buffer than any has yet.
    /// The one value that is zero, an empty first text, is left too: that saves a register.
    #[inline(always)]
    fn quick_text(&mut self, text: &[u8], escape: Option<usize>) -> Option<NonZeroU32> {
        let start = usize::from(self.kept);
        let room = self.memory.text.get_mut(start..start + text.len())?;
        let value = Value::<u32>::text(start, text.len());
        for (place, &byte) in room.iter_mut().zip(text) {
            if Some(byte.into()) == escape {
                return None;
            }
            *place = byte;
        }
        self.kept = self.kept.wrapping_add(value.text_length() as u16);
        NonZeroU32::new(value.magnitude)
    }
}

/// For digits too few to overflow.
#[inline(always)]
fn digits(bytes: &[u8], radix: usize, digit: impl Fn(u8) -> u32) -> u32 {
    let append = |all: u32, &byte| all.wrapping_mul(radix as u32).wrapping_add(digit(byte));
    bytes.iter().fold(0, append)
}

#[inline(never)]
fn any_digits(bytes: &[u8], radix: usize) -> u32 {
    digits(bytes, radix, value::digit)
}
