//! Values: as they lie on the stack, and as actions receive them.

mod decimal;
mod float;
mod list;
mod number;
mod text;
mod typed;

pub use decimal::Decimal;
pub use float::{F32, F64};
pub use list::{Array, Items, List};
pub use number::{Long, Word, short_number};
pub use text::{Coding, Text};
pub use typed::{FromValue, IntoValue};

use crate::format::tag;

/// A value of any type, as a word in two's complement, and a tag that has its sign. The grammar's types say how to read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value<W = u64> {
    pub(crate) word: W,
    pub(crate) tag: u16,
}

impl<W: Word> Value<W> {
    /// Zero, and the result of an action that has none.
    pub const ZERO: Self = Self {
        word: W::ZERO,
        tag: 0,
    };

    /// The value of a number, a `bool`, a `char` or a [`Decimal`].
    ///
    /// ```
    /// use lr_core_nostd::untyped::Value;
    ///
    /// // What an untyped handler returns from an action that is declared `as u32`.
    /// let result: Value = Value::new(7u32);
    /// assert_ne!(result, Value::ZERO);
    /// assert_eq!(result, Value::new(7u8));
    /// ```
    pub fn new(value: impl IntoValue) -> Self {
        value.into_value()
    }

    /// Stands for a result that the host, which has no firmware, cannot compute. No real value is
    /// both absent and negative.
    #[doc(hidden)]
    pub fn placeholder(number: u32) -> Self {
        Self {
            tag: tag::ABSENT | tag::NEGATIVE,
            ..Self::small(number)
        }
    }

    pub(crate) fn as_placeholder(self) -> Option<u32> {
        (self.is_absent() && self.is_negative()).then(|| self.word.low())
    }

    #[inline(always)]
    pub(crate) fn small(word: u32) -> Self {
        Self {
            word: word.into(),
            tag: 0,
        }
    }

    /// The bytes at `start` in the text buffer.
    #[inline(always)]
    pub(crate) fn text(start: usize, length: usize) -> Self {
        Self::small((start as u32) << 16 | length as u32)
    }

    #[inline(always)]
    pub(crate) fn text_start(self) -> usize {
        (self.word.low() >> 16) as usize
    }

    #[inline(always)]
    pub(crate) fn text_length(self) -> usize {
        (self.word.low() & 0xFFFF) as usize
    }

    #[inline(always)]
    pub(crate) fn is_negative(self) -> bool {
        self.tag & tag::NEGATIVE != 0
    }

    #[inline(always)]
    pub(crate) fn exponent(self) -> i16 {
        self.tag as i16 >> tag::EXPONENT_SHIFT
    }

    /// The value times ten to the `power`, if the tag can hold that exponent.
    #[inline(always)]
    pub(crate) fn scaled(self, power: i32) -> Option<Self> {
        let shifted = (i32::from(self.exponent()) + power) << tag::EXPONENT_SHIFT;
        let flags = self.tag & (tag::ABSENT | tag::NEGATIVE);
        Some(Self {
            tag: i16::try_from(shifted).ok()? as u16 | flags,
            ..self
        })
    }

    /// The number, whatever the exponent.
    #[inline(always)]
    pub(crate) fn signed(self) -> Option<i64> {
        let word = self.word.into() as i64;
        match size_of::<W>() {
            4 => Some(word - (i64::from(self.is_negative()) << 32)),
            _ => Some(word).filter(|&word| (word < 0) == self.is_negative()),
        }
    }

    /// `magnitude`, negated if `tag` says so.
    #[inline(always)]
    pub(crate) fn with_sign(magnitude: W, tag: u16) -> Self {
        let (word, tag) = match tag & tag::NEGATIVE {
            0 => (magnitude, tag),
            _ if magnitude == W::ZERO => (magnitude, tag & !tag::NEGATIVE),
            _ => (W::truncate(magnitude.into().wrapping_neg()), tag),
        };
        Self { word, tag }
    }

    #[inline(always)]
    pub(crate) fn is_absent(self) -> bool {
        self.tag & tag::ABSENT != 0
    }
}
