//! Converts between values on the stack and the types of an action's signature.

use super::{Decimal, Text, Value, Word};
use crate::error::Limit;
use crate::format::{step, tag};

/// A type that an action can take.
pub trait FromValue<'a>: Default {
    /// Whether to read one takes less code than a call.
    #[doc(hidden)]
    const IS_SMALL: bool = false;

    /// Whether a value that a grammar passes can be out of its range.
    #[doc(hidden)]
    const MAY_NOT_FIT: bool = true;

    /// Its range, for an error to state.
    #[doc(hidden)]
    const LIMIT: Limit = Limit::UNKNOWN;

    /// What it takes in a list.
    #[doc(hidden)]
    const ITEM_BYTES: usize = 1;

    /// `None` if the value is out of the type's range.
    #[doc(hidden)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self>;

    /// The same for a value that the compiler knows to be in range.
    #[doc(hidden)]
    #[inline(always)]
    fn from_fitting<W: Word>(value: Value<W>, text: &'a [u8]) -> Self {
        Self::from_value(value, text).unwrap_or_default()
    }
}

/// A type that an action can return.
pub trait IntoValue {
    #[doc(hidden)]
    fn into_value<W: Word>(self) -> Value<W>;
}

macro_rules! integers {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        impl FromValue<'_> for $unsigned {
            const IS_SMALL: bool = true;
            const LIMIT: Limit = Limit::of_type(Self::BITS, false);
            const ITEM_BYTES: usize = size_of::<Self>();

            #[inline(always)]
            fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
                let word: u64 = value.word.into();
                word.try_into().ok().filter(|_| !value.is_negative())
            }

            #[inline(always)]
            fn from_fitting<W: Word>(value: Value<W>, _: &[u8]) -> Self {
                value.word.into() as Self
            }
        }

        impl FromValue<'_> for $signed {
            const IS_SMALL: bool = true;
            const LIMIT: Limit = Limit::of_type(Self::BITS, true);
            const ITEM_BYTES: usize = size_of::<Self>();

            #[inline(always)]
            fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
                value.signed()?.try_into().ok()
            }

            #[inline(always)]
            fn from_fitting<W: Word>(value: Value<W>, _: &[u8]) -> Self {
                value.word.into() as Self
            }
        }

        impl IntoValue for $unsigned {
            #[inline(always)]
            fn into_value<W: Word>(self) -> Value<W> {
                Value { word: W::truncate(self.into()), tag: 0 }
            }
        }

        impl IntoValue for $signed {
            #[inline(always)]
            fn into_value<W: Word>(self) -> Value<W> {
                let tag = if self < 0 { tag::NEGATIVE } else { 0 };
                Value { word: W::truncate(i64::from(self) as u64), tag }
            }
        }
    )*};
}

integers!(u8, i8; u16, i16; u32, i32; u64, i64;);

/// A float's value is its bits.
macro_rules! floats {
    ($($float:ty, $bits:ty;)*) => {$(
        impl FromValue<'_> for $float {
            const IS_SMALL: bool = true;
            const MAY_NOT_FIT: bool = false;
            const ITEM_BYTES: usize = size_of::<Self>();

            #[inline(always)]
            fn from_value<W: Word>(value: Value<W>, text: &[u8]) -> Option<Self> {
                Some(Self::from_bits(<$bits>::from_fitting(value, text)))
            }
        }

        impl IntoValue for $float {
            #[inline(always)]
            fn into_value<W: Word>(self) -> Value<W> {
                self.to_bits().into_value()
            }
        }
    )*};
}

floats!(f32, u32; f64, u64;);

impl FromValue<'_> for bool {
    const MAY_NOT_FIT: bool = false;
    const IS_SMALL: bool = true;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
        Some(value.word != W::ZERO)
    }
}

impl FromValue<'_> for char {
    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &[u8]) -> Option<Self> {
        char::from_u32(u32::from_value(value, text)?)
    }

    #[inline(always)]
    fn from_fitting<W: Word>(value: Value<W>, _: &[u8]) -> Self {
        char::from_u32(value.word.low()).unwrap_or_default()
    }
}

impl FromValue<'_> for Decimal {
    const ITEM_BYTES: usize = step::DECIMAL_ITEM;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, _: &[u8]) -> Option<Self> {
        Some(Self::new(value.signed()?, value.exponent()))
    }

    #[inline(always)]
    fn from_fitting<W: Word>(value: Value<W>, _: &[u8]) -> Self {
        Self::new(value.word.into() as i64, value.exponent())
    }
}

impl<'a> FromValue<'a> for Text<'a> {
    const MAY_NOT_FIT: bool = false;
    const ITEM_BYTES: usize = step::TEXT_ITEM;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        let start = value.text_start();
        text.get(start..start.wrapping_add(value.text_length()))
            .map(Text::new)
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Option<T> {
    const MAY_NOT_FIT: bool = T::MAY_NOT_FIT;
    const LIMIT: Limit = T::LIMIT;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        match value.is_absent() {
            true => Some(None),
            false => T::from_value(value, text).map(Some),
        }
    }

    #[inline(always)]
    fn from_fitting<W: Word>(value: Value<W>, text: &'a [u8]) -> Self {
        (!value.is_absent()).then(|| T::from_fitting(value, text))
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
        // An exponent that the tag cannot hold makes a number that no type takes, so that its next
        // use is an error.
        let beyond = Value {
            word: W::ZERO,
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
