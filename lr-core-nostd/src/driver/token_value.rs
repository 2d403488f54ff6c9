//! Reads a token's value from its bytes: the carried ones in the text buffer, and then `part`.

use super::{Buffer, Driver, Profile};
use crate::error::ErrorKind;
use crate::format::records::form::{self, flag, kind};
use crate::format::{Cells, Features, Section};
use crate::tables::Tables;
use crate::value::{self, Value, Word};

/// The details of a form.
#[derive(Clone, Copy)]
pub(super) struct Details<'a> {
    forms: Cells<'a>,
    at: usize,
}

impl<'a> Details<'a> {
    #[inline(always)]
    pub fn new(tables: &'a impl Tables, at: usize) -> Self {
        let forms = tables.cells(Section::Forms);
        Self {
            forms,
            at: forms.place(at),
        }
    }

    #[inline(always)]
    pub fn get(self, field: usize) -> usize {
        self.forms.get(self.at + field)
    }

    #[inline(always)]
    pub fn has(self, flag: usize) -> bool {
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
            self.stash(part).then_some(()).ok_or(ErrorKind::TooLong)?;
            self.read_text(details)
        } else if Self::links(Features::INTEGERS.with(Features::DECIMALS)) && kind >= kind::INTEGER
        {
            let sum = (Self::links(Features::CHECKSUM) && kind == kind::CHECKSUM).then_some(sum);
            let whole = self.gather(part).ok_or(ErrorKind::OutOfRange)?;
            self.read_number(details, whole, sum)
        } else {
            Ok(())
        }
    }

    /// Puts a number's bytes in the text buffer, unless it is quicker to return them. The buffer
    /// limits their length either way.
    #[inline(always)]
    pub(super) fn gather<'a>(&mut self, part: &'a [u8]) -> Option<Option<&'a [u8]>> {
        let fits = usize::from(self.token_text) + part.len() <= self.memory.text.capacity();
        match P::FAST && self.carried == 0 && fits {
            true => Some(Some(part)),
            false => self.stash(part).then_some(None),
        }
    }

    #[inline(never)]
    fn read_number(
        &mut self,
        details: usize,
        whole: Option<&[u8]>,
        sum: Option<u32>,
    ) -> Result<(), ErrorKind> {
        let value = self.number(details, whole);
        let value = self.in_range(details, value).ok_or(ErrorKind::OutOfRange)?;
        if sum.is_some_and(|sum| value.magnitude != self.final_sum(sum).into()) {
            return Err(ErrorKind::Checksum);
        }
        self.set_value(value);
        Ok(())
    }

    /// `whole` is what `gather` gave.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number(&self, details: usize, whole: Option<&[u8]>) -> Option<Value<P::Word>> {
        let raw = whole.or(self.memory.text.get(self.token_text.into()..))?;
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

    /// Moves the stashed text to `kept`, without its frame and with its escapes decoded.
    #[inline(never)]
    fn read_text(&mut self, details: usize) -> Result<(), ErrorKind> {
        let length = self.decode_text(details)?;
        self.set_value(Value::text(self.kept.into(), length));
        self.kept = self.kept.wrapping_add(length as u16);
        Ok(())
    }

    #[inline(always)]
    fn decode_text(&mut self, details: usize) -> Result<usize, ErrorKind> {
        let details = Details::new(&self.tables, details);
        let (first, mut from) = (
            usize::from(self.kept),
            usize::from(self.token_text) + details.get(form::FRONT),
        );
        let to = self.memory.text.len().wrapping_sub(details.get(form::BACK));
        if to.wrapping_sub(from) > details.get(form::LIMIT) {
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
        self.token_text = self.kept;
        if !self.stash(text) {
            return Err(ErrorKind::TooLong);
        }
        let value = Value::text(self.kept.into(), text.len());
        self.kept += text.len() as u16;
        Ok(value)
    }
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
