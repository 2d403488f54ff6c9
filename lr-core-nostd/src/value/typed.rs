//! Converts between values on the stack and the types of an action's signature.

use super::{Decimal, Text, Value, Word};
use crate::format::tag;

/// A type that an action can take.
pub trait FromValue<'a>: Sized {
    /// `None` if the value is out of the type's range.
    #[doc(hidden)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self>;
}

/// A type that an action can return.
pub trait IntoValue {
    #[doc(hidden)]
    fn into_value<W: Word>(self) -> Value<W>;
}

macro_rules! integers {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        impl FromValue<'_> for $unsigned {
            #[inline(always)]
            fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
                let magnitude: u64 = value.magnitude.into();
                magnitude.try_into().ok().filter(|&number| number == 0 || !value.is_negative())
            }
        }

        impl FromValue<'_> for $signed {
            #[inline(always)]
            fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
                let magnitude: u64 = value.magnitude.into();
                match value.is_negative() {
                    true => Self::checked_sub_unsigned(0, magnitude.try_into().ok()?),
                    false => magnitude.try_into().ok(),
                }
            }
        }

        impl IntoValue for $unsigned {
            #[inline(always)]
            fn into_value<W: Word>(self) -> Value<W> {
                Value { magnitude: W::truncate(self.into()), tag: 0 }
            }
        }

        impl IntoValue for $signed {
            #[inline(always)]
            fn into_value<W: Word>(self) -> Value<W> {
                let tag = if self < 0 { tag::NEGATIVE } else { 0 };
                Value { tag, ..self.unsigned_abs().into_value() }
            }
        }
    )*};
}

integers!(u8, i8; u16, i16; u32, i32; u64, i64;);

impl FromValue<'_> for bool {
    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
        Some(value.magnitude != W::ZERO)
    }
}

impl FromValue<'_> for char {
    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &[u8]) -> Option<Self> {
        char::from_u32(u32::from_value(value, text)?)
    }
}

impl FromValue<'_> for Decimal {
    fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
        Some(Self::new(value.signed()?, value.exponent()))
    }
}

impl<'a> FromValue<'a> for Text<'a> {
    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        let start = value.text_start();
        text.get(start..start.wrapping_add(value.text_length()))
            .map(Text::new)
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Option<T> {
    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        if value.tag & tag::ABSENT != 0 {
            Some(None)
        } else {
            T::from_value(value, text).map(Some)
        }
    }
}

impl IntoValue for () {
    #[inline(always)]
    fn into_value<W: Word>(self) -> Value<W> {
        Value::ZERO
    }
}

impl IntoValue for bool {
    #[inline(always)]
    fn into_value<W: Word>(self) -> Value<W> {
        Value::small(self.into())
    }
}

impl IntoValue for char {
    fn into_value<W: Word>(self) -> Value<W> {
        Value::small(self.into())
    }
}

impl IntoValue for Decimal {
    fn into_value<W: Word>(self) -> Value<W> {
        // An exponent that the tag cannot hold makes a magnitude that no type takes, so that its
        // next use is an error.
        let beyond = Value {
            magnitude: W::truncate(u64::MAX),
            tag: tag::NEGATIVE,
        };
        self.mantissa()
            .into_value()
            .scaled(self.exponent().into())
            .unwrap_or(beyond)
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value<W: Word>(self) -> Value<W> {
        self.map_or(
            Value {
                tag: tag::ABSENT,
                ..Value::ZERO
            },
            T::into_value,
        )
    }
}
