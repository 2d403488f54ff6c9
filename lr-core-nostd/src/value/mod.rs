//! Values: as they lie on the stack, and as actions receive them.

mod decimal;
mod number;
mod text;
mod typed;

pub use decimal::Decimal;
pub use number::{Word, decimal, integer, raw_integer};
pub use text::{Coding, Text};
pub use typed::{FromValue, IntoValue};

use crate::format::tag;

/// A value of any type, as a sign and a magnitude. The grammar's types say how to read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value<W = u64> {
    pub(crate) magnitude: W,
    pub(crate) tag: u16,
}

impl<W: Word> Default for Value<W> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<W: Word> Value<W> {
    /// Zero, and the result of an action that has none.
    pub const ZERO: Self = Self {
        magnitude: W::ZERO,
        tag: 0,
    };

    /// The value of a number, a `bool`, a `char` or a [`Decimal`].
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
        (self.tag & tag::ABSENT != 0 && self.is_negative()).then(|| self.magnitude.low())
    }

    #[inline(always)]
    pub(crate) fn small(magnitude: u32) -> Self {
        Self {
            magnitude: magnitude.into(),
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
        (self.magnitude.low() >> 16) as usize
    }

    #[inline(always)]
    pub(crate) fn text_length(self) -> usize {
        (self.magnitude.low() & 0xFFFF) as usize
    }

    #[inline(always)]
    pub(crate) fn is_negative(self) -> bool {
        self.tag & tag::NEGATIVE != 0
    }

    pub(crate) fn exponent(self) -> i16 {
        self.tag as i16 >> tag::EXPONENT_SHIFT
    }

    /// The value times ten to the `power`, if the tag can hold that exponent.
    pub(crate) fn scaled(self, power: i32) -> Option<Self> {
        let shifted = (i32::from(self.exponent()) + power) << tag::EXPONENT_SHIFT;
        let flags = self.tag & (tag::ABSENT | tag::NEGATIVE);
        Some(Self {
            tag: i16::try_from(shifted).ok()? as u16 | flags,
            ..self
        })
    }

    /// The signed magnitude, whatever the exponent.
    pub(crate) fn signed(self) -> Option<i64> {
        let magnitude = self.magnitude.into();
        match self.is_negative() {
            true => 0i64.checked_sub_unsigned(magnitude),
            false => i64::try_from(magnitude).ok(),
        }
    }
}
