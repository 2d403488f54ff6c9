//! Raw fields, whose bytes or bits are their value.

use super::{Driver, Memory, Source};
use crate::format::step::bits;
use crate::format::{Features, flag, packing, tag};
use crate::lookup::Form;
use crate::value::{Value, Word};

/// A number that is built from its highest digits down.
#[derive(Clone, Copy)]
struct Digits<W>(Value<W>);

impl<W: Word> Digits<W> {
    /// A negative number has ones above its digits.
    #[inline(always)]
    fn new(negative: bool) -> Self {
        Self(match negative {
            true => Value {
                word: W::truncate(u64::MAX),
                tag: tag::NEGATIVE,
            },
            false => Value::ZERO,
        })
    }

    #[inline(always)]
    fn append<const BITS: u32>(mut self, digit: &u8) -> Self {
        self.0.word = W::truncate(self.0.word.into() << BITS | u64::from(*digit));
        self
    }
}

impl<T: Source> Driver<T> {
    /// The value of the token in hand. `None` if it does not fit.
    #[inline(always)]
    pub(super) fn field(&self, form: Form<'_>) -> Option<Value<T::Word>> {
        let bytes = self.memory.text().get(self.start..self.fill)?;
        let signed = Self::links(Features::TAGS) && form.has(flag::SIGNED);
        let under = |top: &u8| Digits::new(signed && *top >= 0x80);
        let Digits(value) = match form.radix() {
            packing::BIG_ENDIAN => (bytes.iter()).fold(under(bytes.first()?), Digits::append::<8>),
            packing::LITTLE_ENDIAN => {
                (bytes.iter()).rfold(under(bytes.last()?), Digits::append::<8>)
            }
            _ => {
                let below = 7u32.wrapping_mul(bytes.len() as u32).wrapping_sub(7);
                let room = form.bits().checked_sub(below)?.min(7);
                (bytes.last()? >> room == 0).then_some(())?;
                (bytes.iter()).rfold(Digits::new(false), |it, byte| {
                    it.append::<7>(&(byte & 0x7F))
                })
            }
        };
        Some(value)
    }

    /// The `width` bits of the token in hand that `place` names.
    #[inline(never)]
    pub(super) fn bit_field(&self, width: u8, place: usize) -> Value<T::Word> {
        let bytes = self.memory.text().get(self.start..).unwrap_or(&[]);
        let (first, width) = (place % bits::LITTLE_ENDIAN, usize::from(width));
        let from_top = |index: usize| {
            let (at, flip) = match place & bits::LITTLE_ENDIAN {
                0 => (first + index, 7),
                _ => ((first + width).wrapping_sub(index + 1), 0),
            };
            bytes
                .get(at / 8)
                .map_or(0, |byte| byte >> ((at % 8) ^ flip) & 1)
        };
        let digits = Digits::new(place & bits::SIGNED != 0 && from_top(0) != 0);
        (0..width)
            .fold(digits, |it, index| it.append::<1>(&from_top(index)))
            .0
    }
}
