//! Reads a token's value from its bytes, which end the text buffer.

use super::{Driver, Memory, Source};
use crate::error::ErrorKind;
use crate::format::{Features, flag, kind};
use crate::lookup::{Form, Token};
use crate::value::{self, Coding, Value, Word};

impl<T: Source> Driver<T> {
    /// The token's bytes begin at `start`, and `sum` is the checksum before them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_value(
        &mut self,
        token: &Token,
        start: usize,
        sum: u32,
    ) -> Result<Option<Value<T::Word>>, ErrorKind> {
        let Some(form) = token.form(&self.tables) else {
            return Ok(None);
        };
        let kind = form.kind();
        if Self::links(Features::TEXT) && kind == kind::TEXT {
            self.token_fits().then_some(()).ok_or(ErrorKind::TooLong)?;
            let length = decode::<T>(self.memory.text_mut(), form, start, self.kept)?;
            let text = Value::text(self.kept, length);
            self.kept = self.kept.wrapping_add(length);
            return Ok(Some(text));
        }
        if !Self::links(Features::INTEGERS.with(Features::DECIMALS)) || kind < kind::INTEGER {
            return Ok(None);
        }
        let number = self.number(form, start);
        let number = number.filter(|&number| self.is_in_range(form, number));
        match number.ok_or(ErrorKind::OutOfRange)? {
            number if !Self::links(Features::CHECKSUM) || kind != kind::CHECKSUM => {
                Ok(Some(number))
            }
            check if check.magnitude == self.final_sum(sum).into() => Ok(None),
            _ => Err(ErrorKind::Checksum),
        }
    }

    /// Whether the text buffer holds all of the token.
    #[inline(always)]
    pub(super) fn token_fits(&self) -> bool {
        self.spilled == 0 && self.memory.text().len() <= self.tables.limits().1
    }

    /// `None` if it does not fit its bits, or the text buffer.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn number(&self, form: Form<'_>, start: usize) -> Option<Value<T::Word>> {
        let text = self.memory.text();
        let inside = start.wrapping_add(form.front())..text.len().wrapping_sub(form.back());
        let digits = text.get(inside).filter(|_| self.token_fits())?;
        if Self::links(Features::DECIMALS)
            && (!Self::links(Features::INTEGERS) || form.kind() == kind::DECIMAL)
        {
            return value::decimal(digits);
        }
        let signs = Self::links(Features::TAGS);
        let number = match form.radix() {
            0 if Self::links(Features::BYTES) => {
                value::raw_integer(digits, form.has(flag::LITTLE_ENDIAN), form.has(flag::UPPER))?
            }
            radix => value::integer(digits, radix, signs)?,
        };
        let past_bits = signs && number.is_negative() && form.has(flag::SIGNED);
        T::Word::fits(number.magnitude, past_bits, form.bits()).then_some(number)
    }

    #[inline(always)]
    pub(super) fn is_in_range(&self, form: Form<'_>, number: Value<T::Word>) -> bool {
        match form.range(&self.tables) {
            Some(range) if Self::links(Features::RANGES) => {
                let range = range.long(0) as i64..=range.long(8) as i64;
                number.signed().is_some_and(|it| range.contains(&it))
            }
            _ => true,
        }
    }
}

/// Moves the text of the token at `start` down to `first`, without its frame and with its escapes
/// decoded. Returns its length.
#[inline(always)]
fn decode<T: Source>(
    buffer: &mut [u8],
    form: Form<'_>,
    start: usize,
    first: usize,
) -> Result<usize, ErrorKind> {
    let has = |feature, flag| T::LINKED.has(feature) && form.has(flag);
    let (from, end) = (
        start.wrapping_add(form.front()),
        buffer.len().wrapping_sub(form.back()),
    );
    let buffer = buffer.get_mut(..end).ok_or(ErrorKind::TooLong)?;
    let mut length = end.wrapping_sub(from);
    if length > form.limit() {
        return Err(ErrorKind::TooLong);
    }
    let escapes = has(Features::ESCAPES, flag::ESCAPES);
    let upper = has(Features::TEXT_EDITS, flag::UPPER);
    if escapes || upper || from != first {
        let coding = Coding {
            escape: escapes.then(|| form.escape()),
            codes: has(Features::CODE_ESCAPES, flag::CODE_ESCAPES),
            upper,
        };
        let end = coding
            .decode(buffer, from, first)
            .ok_or(ErrorKind::Escape)?;
        length = end.wrapping_sub(first);
    }
    if has(Features::TEXT_EDITS, flag::TRIM) {
        let text = buffer.get(first..first.wrapping_add(length));
        length = text.map_or(0, |text| text.trim_ascii_end().len());
    }
    Ok(length)
}
