//! Reads a token's value from its bytes in the text buffer.

use super::{Driver, Memory, Source};
use crate::error::ErrorKind;
use crate::format::{Features, Match, flag, kind, tag};
use crate::lookup::Form;
use crate::value::{self, Coding, Long, Value, Word};

const NUMBERS: Features = Features::INTEGERS.with(Features::DECIMALS);
/// Without these, a number that is not short is out of range.
const BEYOND_SHORT: Features = Features::LONG
    .with(Features::TAGS)
    .with(Features::RANGES)
    .with(Features::BYTES)
    .with(Features::CHECKSUM);

impl<T: Source> Driver<T> {
    /// Pushes the value of the token that was just shifted, if it has one.
    #[inline(never)]
    pub(super) fn read_value(&mut self, found: Match) -> Result<(), ErrorKind> {
        if self.tables.is_format_1() && found.plain().is_some() {
            return self.push_value(Value::ZERO);
        }
        let mut scratch = None;
        let form = Form::read(&self.tables, found, &mut scratch).ok_or(ErrorKind::Tables)?;
        if Self::links(Features::FRAMES) && form.kind() == kind::FIELD {
            return self.push_value(self.field(form).ok_or(ErrorKind::OutOfRange)?);
        } else if Self::HAS_REGIONS && form.kind() == kind::REST {
            return self.push_rest();
        } else if Self::links(Features::FLOATS) && form.kind() == kind::FLOAT {
            let bits = self.inside(form).and_then(|text| match form.bits() {
                64 if Self::links(Features::LONG) => value::F64.read(text),
                _ => value::F32.read(text),
            });
            return self.push_value(Value::new(bits.ok_or(ErrorKind::OutOfRange)?));
        } else if Self::links(NUMBERS) && form.kind() >= kind::INTEGER {
            return match self.short_number(form) {
                Some(number) => self.push_value(number),
                None if Self::links(BEYOND_SHORT) => self.read_long_number(found),
                None => Err(ErrorKind::OutOfRange),
            };
        } else if Self::links(Features::TEXT) && form.kind() == kind::TEXT {
            return self.read_text(found);
        } else if self.gives_every_symbol_a_value() {
            return self.push_value(Value::ZERO);
        }
        Ok(())
    }

    #[inline(never)]
    fn read_text(&mut self, found: Match) -> Result<(), ErrorKind> {
        let mut scratch = None;
        let form = Form::read(&self.tables, found, &mut scratch).ok_or(ErrorKind::Tables)?;
        let length = self
            .inside(form)
            .map(<[u8]>::len)
            .filter(|&length| length <= form.limit());
        let mut length = length.ok_or(ErrorKind::TooLong)?;
        let has = |feature, flag| Self::links(feature) && form.has(flag);
        let (from, first) = (self.start + form.front(), self.kept);
        let coding = Coding {
            escape: has(Features::ESCAPES, flag::ESCAPES).then(|| form.escape()),
            codes: has(Features::CODE_ESCAPES, flag::CODE_ESCAPES),
            upper: has(Features::TEXT_EDITS, flag::UPPER),
        };
        if from != first || coding.escape.is_some() || coding.upper {
            let buffer = self.memory.text_mut().get_mut(first..from + length);
            let decoded = buffer.and_then(|buffer| coding.decode(buffer, from - first));
            length = decoded.ok_or(ErrorKind::Escape)?;
        }
        let text = self.memory.text();
        while has(Features::TEXT_EDITS, flag::TRIM)
            && length > 0
            && text
                .get(first + length - 1)
                .is_some_and(u8::is_ascii_whitespace)
        {
            length -= 1;
        }
        self.kept = first + length;
        self.push_value(Value::text(first, length))
    }

    /// The token's bytes without their frame, unless the buffer had no room for them.
    #[inline(always)]
    fn inside(&self, form: Form<'_>) -> Option<&[u8]> {
        let token = self
            .memory
            .text()
            .get(..self.fill)
            .filter(|_| self.has_room(self.fill))?;
        token
            .get(..self.fill.wrapping_sub(form.back()))?
            .get(self.start.wrapping_add(form.front())..)
    }

    /// The value of most numbers: those that plainly fit their type and one word, and need no
    /// other check.
    #[inline(always)]
    fn short_number(&self, form: Form<'_>) -> Option<Value<T::Word>> {
        if Self::links(Features::RANGES.with(Features::CHECKSUM)) && form.is_checked() {
            return None;
        }
        let bytes = self.inside(form)?;
        if Self::links(Features::BYTES) && form.radix() == 0 {
            let &[byte] = bytes else { return None };
            let byte = if form.has(flag::UPPER) {
                byte.to_ascii_uppercase()
            } else {
                byte
            };
            return Some(Value::small(byte.into()));
        }
        let (signs, points) = (Self::links(Features::TAGS), Self::links(Features::DECIMALS));
        let (magnitude, tag) = value::short_number(bytes, form.radix().into(), signs, points);
        let fits = tag & u32::from(tag::ABSENT) == 0 && magnitude.wrapping_shr(form.top_bit()) <= 1;
        fits.then(|| Value::with_sign(magnitude.into(), if signs { tag as u16 } else { 0 }))
    }

    /// Pushes any other number, once it is checked against its range or the checksum.
    #[inline(never)]
    fn read_long_number(&mut self, found: Match) -> Result<(), ErrorKind> {
        let number = self.long_number(found).ok_or(ErrorKind::OutOfRange)?;
        let mut scratch = None;
        let form = Form::read(&self.tables, found, &mut scratch).ok_or(ErrorKind::Tables)?;
        if Self::links(Features::RANGES)
            && let Some(range) = form.range(&self.tables)
        {
            let fits =
                |number: &i64| (range.long(0) as i64..=range.long(8) as i64).contains(number);
            number.signed().filter(fits).ok_or(ErrorKind::OutOfRange)?;
        }
        if Self::links(Features::CHECKSUM) && form.kind() == kind::CHECKSUM {
            if number.word.low() != self.sum_before_token(form.limit()) {
                return Err(ErrorKind::Checksum);
            } else if !self.gives_every_symbol_a_value() {
                return Ok(());
            }
        }
        self.push_value(number)
    }

    /// `None` if it does not fit its bits, or the text buffer.
    #[inline]
    pub(super) fn long_number(&self, found: Match) -> Option<Value<T::Word>> {
        let mut scratch = None;
        let form = Form::read(&self.tables, found, &mut scratch)?;
        let (bytes, mut magnitude) = (self.inside(form)?, Long::default());
        let signs = Self::links(Features::TAGS);
        let tag = match form.radix() {
            0 if Self::links(Features::BYTES) => {
                magnitude.read_raw(bytes, form.has(flag::LITTLE_ENDIAN))?
            }
            radix => {
                let decimal = Self::links(Features::DECIMALS)
                    && (!Self::links(Features::INTEGERS) || form.kind() == kind::DECIMAL);
                magnitude.read(bytes, radix.into(), signs, decimal)?
            }
        };
        let past_bits = signs && tag & tag::NEGATIVE != 0 && form.has(flag::SIGNED);
        let fits = magnitude.fits(past_bits, form.bits());
        fits.then(|| Value::with_sign(T::Word::truncate(magnitude.get()), tag))
    }
}
