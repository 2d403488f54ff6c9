//! Reads a token's value from its bytes: the carried ones in the text buffer, and then `part`.

use super::{Buffer, Driver, Profile};
use crate::error::ErrorKind;
use crate::format::records::form::{self, flag, kind};
use crate::format::{Cells, Features, Section};
use crate::tables::{Folded, Tables};
use crate::value::{self, Value, Word};

/// The details of a form.
#[derive(Clone, Copy)]
struct Details<'a> {
    forms: Cells<'a>,
    at: usize,
}

impl<'a> Details<'a> {
    #[inline(always)]
    fn new(tables: &'a impl Tables, at: usize) -> Self {
        let forms = tables.cells(Section::Forms);
        Self {
            forms,
            at: forms.place(at),
        }
    }

    #[inline(always)]
    fn get(self, field: usize) -> usize {
        self.forms.get(self.at + field)
    }

    #[inline(always)]
    fn has(self, flag: usize) -> bool {
        self.get(form::FLAGS) & flag != 0
    }

    /// `raw` without its frame.
    #[inline(always)]
    fn unframe(self, raw: &[u8]) -> Option<&[u8]> {
        raw.get(..raw.len().wrapping_sub(self.get(form::BACK)))?
            .get(self.get(form::FRONT)..)
    }
}

impl<P: Profile, T: Tables> Driver<P, T> {
    /// Gives the token that was just shifted its value. `sum` is the checksum before the token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_value(
        &mut self,
        details: usize,
        part: &[u8],
        sum: u32,
    ) -> Result<(), ErrorKind> {
        let kind = Details::new(&self.tables, details).get(form::KIND);
        if Self::links(Features::TEXT) && kind == kind::TEXT {
            self.read_text(details, part)
        } else if Self::links(Features::INTEGERS.with(Features::DECIMALS)) && kind >= kind::INTEGER
        {
            let sum = (Self::links(Features::CHECKSUM) && kind == kind::CHECKSUM).then_some(sum);
            self.read_number(details, part, sum)
        } else {
            Ok(())
        }
    }

    /// The value of a whole token, unless it needs a check or an edit, or its text would go further
    /// in the buffer than any has yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_value(&mut self, details: usize, part: &[u8]) -> Option<Value<P::Word>> {
        let tables = Folded(&self.tables);
        let details = Details::new(&tables, details);
        if part.len() > details.get(form::QUICK) {
            return None;
        }
        let inside = details.unframe(part)?;
        let base = details.get(form::BASE) as u8;
        match details.get(form::KIND) {
            kind::TEXT => {
                let start = usize::from(self.kept);
                copy_unless(
                    (!T::IS_CODE || details.has(flag::ESCAPES)).then_some(base),
                    inside,
                    self.memory.text.get_mut(start..start + inside.len())?,
                )?;
                self.kept = (start + inside.len()) as u16;
                Some(Value::text(start, inside.len()))
            }
            kind::DECIMAL if Self::links(Features::DECIMALS) => value::decimal(inside),
            _ => Some(Value::small(short_integer(
                inside,
                base.into(),
                T::IS_CODE && base <= 10,
            ))),
        }
    }

    #[inline(never)]
    fn read_number(
        &mut self,
        details: usize,
        part: &[u8],
        sum: Option<u32>,
    ) -> Result<(), ErrorKind> {
        let value = self.number(details, part);
        let value = self.in_range(details, value).ok_or(ErrorKind::OutOfRange)?;
        if sum.is_some_and(|sum| value.magnitude != self.final_sum(sum).into()) {
            return Err(ErrorKind::Checksum);
        }
        self.set_value(value);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number(&mut self, details: usize, part: &[u8]) -> Option<Value<P::Word>> {
        let start = self.token_text();
        let mut raw = part;
        // The buffer limits the length whether or not the token came whole.
        if self.carried > 0 || start + part.len() > self.memory.text.capacity() {
            let end = self.stash(part);
            raw = self.memory.text.get(start..end)?;
        }
        let details = Details::new(&self.tables, details);
        let digits = details.unframe(raw)?;
        if Self::links(Features::DECIMALS) && details.get(form::KIND) == kind::DECIMAL {
            return value::decimal(digits);
        }
        let value = match details.get(form::BASE) as u8 {
            0 if Self::links(Features::BYTES) => raw_integer(digits, details)?,
            radix => value::integer(digits, radix, Self::links(Features::TAGS))?,
        };
        P::Word::fits(value.magnitude, details.get(form::LIMIT) as u32).then_some(value)
    }

    #[inline(always)]
    pub(super) fn in_range(
        &self,
        details: usize,
        value: Option<Value<P::Word>>,
    ) -> Option<Value<P::Word>> {
        let details = Details::new(&self.tables, details);
        if !Self::links(Features::RANGES) || !details.has(flag::RANGED) {
            return value;
        }
        let bound = |offset| details.forms.number(details.at + form::RANGE + offset, 8) as i64;
        value.filter(|value| {
            value
                .signed()
                .is_some_and(|number| (bound(0)..=bound(8)).contains(&number))
        })
    }

    /// Leaves the token's text at `kept`, without its frame and with its escapes decoded.
    #[inline(never)]
    fn read_text(&mut self, details: usize, part: &[u8]) -> Result<(), ErrorKind> {
        let length = self.decode_text(details, part)?;
        self.keep_text(length);
        Ok(())
    }

    #[inline(always)]
    fn keep_text(&mut self, length: usize) {
        self.set_value(Value::text(self.kept.into(), length));
        self.kept = self.kept.wrapping_add(length as u16);
    }

    #[inline(always)]
    fn decode_text(&mut self, details: usize, part: &[u8]) -> Result<usize, ErrorKind> {
        let end = self.stash(part);
        let details = Details::new(&self.tables, details);
        let (first, mut from) = (
            usize::from(self.kept),
            self.token_text() + details.get(form::FRONT),
        );
        let to = end.wrapping_sub(details.get(form::BACK));
        if end > self.memory.text.len() || to.wrapping_sub(from) > details.get(form::LIMIT) {
            return Err(ErrorKind::TooLong);
        }
        let buffer = self.memory.text.get_mut(..to).ok_or(ErrorKind::TooLong)?;
        let mut next = first;
        while let Some(&byte) = buffer.get(from) {
            let (mut bytes, mut count) = (u32::from(byte), 1);
            from += 1;
            if Self::links(Features::ESCAPES)
                && usize::from(byte) == details.get(form::BASE)
                && details.has(flag::ESCAPES)
            {
                let codes = Self::links(Features::CODE_ESCAPES) && details.has(flag::CODE_ESCAPES);
                let taken;
                (bytes, count, taken) = buffer
                    .get(from..)
                    .and_then(|rest| value::unescape(rest, codes))
                    .ok_or(ErrorKind::Escape)?;
                from += taken;
            } else if Self::links(Features::TEXT_EDITS) && details.has(flag::UPPER) {
                bytes = byte.to_ascii_uppercase().into();
            }
            for _ in 0..count {
                *buffer.get_mut(next).ok_or(ErrorKind::TooLong)? = bytes as u8;
                (bytes, next) = (bytes >> 8, next + 1);
            }
        }
        Ok(
            match Self::links(Features::TEXT_EDITS) && details.has(flag::TRIM) {
                true => buffer
                    .get(first..next)
                    .map_or(0, |text| text.trim_ascii_end().len()),
                false => next - first,
            },
        )
    }

    /// Copies text from the user's own lexer.
    pub(super) fn given_text(&mut self, text: &[u8]) -> Result<Value<P::Word>, ErrorKind> {
        self.released = 0;
        if self.stash(text) > self.memory.text.len() {
            return Err(ErrorKind::TooLong);
        }
        let value = Value::text(self.kept.into(), text.len());
        self.kept += text.len() as u16;
        Ok(value)
    }
}

#[inline(always)]
fn copy_unless(escape: Option<u8>, text: &[u8], room: &mut [u8]) -> Option<()> {
    for (place, &byte) in room.iter_mut().zip(text) {
        if Some(byte) == escape {
            return None;
        }
        *place = byte;
    }
    Some(())
}

/// For digits too few to overflow.
#[inline(always)]
fn short_integer(digits: &[u8], radix: u32, no_letters: bool) -> u32 {
    let mut all = 0u32;
    for &byte in digits {
        let digit = if no_letters {
            u32::from(byte).wrapping_sub(b'0'.into())
        } else {
            value::digit(byte)
        };
        all = all.wrapping_mul(radix).wrapping_add(digit);
    }
    all
}

fn raw_integer<W: Word>(bytes: &[u8], details: Details<'_>) -> Option<Value<W>> {
    let append = |number: W, byte: &u8| {
        number.append(
            256,
            if details.has(flag::UPPER) {
                byte.to_ascii_uppercase()
            } else {
                *byte
            }
            .into(),
        )
    };
    let magnitude = match details.has(flag::LITTLE_ENDIAN) {
        true => bytes.iter().rev().try_fold(W::ZERO, append)?,
        false => bytes.iter().try_fold(W::ZERO, append)?,
    };
    Some(Value { magnitude, tag: 0 })
}
