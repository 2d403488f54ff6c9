//! Reads the arguments of actions straight into C's types.

use lr_core_nostd::generated::{Array, Value, Word};
use lr_core_nostd::untyped::{FromValue, IntoValue};
use lr_core_nostd::{Decimal, List, Text};

use crate::{lr_decimal, lr_text};

/// A code point, which in a list takes one byte.
#[repr(transparent)]
pub struct Char(u32);

impl From<u8> for Char {
    fn from(byte: u8) -> Self {
        Self(byte.into())
    }
}

macro_rules! read_as {
    ($($c:ty: $rust:ty;)*) => {$(
        impl Default for $c {
            #[inline(always)]
            fn default() -> Self {
                <$rust>::default().into()
            }
        }

        impl<'a> FromValue<'a> for $c {
            const MAY_NOT_FIT: bool = <$rust>::MAY_NOT_FIT;
            const ITEM_BYTES: usize = <$rust>::ITEM_BYTES;

            #[inline(always)]
            fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
                <$rust>::from_value(value, text).map(Self::from)
            }

            #[inline(always)]
            fn from_fitting<W: Word>(value: Value<W>, text: &'a [u8]) -> Self {
                <$rust>::from_fitting(value, text).into()
            }
        }
    )*};
}

read_as! {
    lr_decimal: Decimal;
    lr_text: Text<'_>;
    Char: u8;
}

impl IntoValue for lr_decimal {
    fn into_value<W: Word>(self) -> Value<W> {
        Decimal::new(self.mantissa, self.exponent).into_value()
    }
}

/// Declares a C enum, from the place of each value among the firmware's signatures.
///
/// C may keep one in fewer bytes than this. It widens an argument to a word all the same, and
/// through a pointer it reads the first bytes, which are the lowest.
#[allow(unused_macros)]
macro_rules! enumeration {
    ($name:ident { $($place:literal => $number:literal),* }) => {
        #[derive(Default)]
        #[repr(transparent)]
        pub struct $name(u32);

        const _: () = assert!(cfg!(target_endian = "little"), "enums need a little-endian CPU");

        impl lr_core_nostd::untyped::FromValue<'_> for $name {
            const MAY_NOT_FIT: bool = false;
            const ITEM_BYTES: usize = lr_core_nostd::format::step::VARIANT_ITEM;

            #[inline]
            fn from_value<W: lr_core_nostd::generated::Word>(
                value: lr_core_nostd::generated::Value<W>,
                text: &[u8],
            ) -> Option<Self> {
                match <u16 as lr_core_nostd::untyped::FromValue>::from_fitting(value, text) {
                    $($place => Some(Self($number)),)*
                    _ => None,
                }
            }
        }
    };
}

/// A list or an array, as C gets it.
pub trait Sequence {
    type Item;

    /// The first item, which is null if the whole is absent, and how many there are.
    fn parts(&self) -> (*const Self::Item, usize);
}

impl Sequence for &[u8] {
    type Item = u8;

    fn parts(&self) -> (*const u8, usize) {
        (self.as_ptr(), self.len())
    }
}

impl<T, const N: usize> Sequence for List<T, N> {
    type Item = T;

    fn parts(&self) -> (*const T, usize) {
        (self.as_ptr(), self.len())
    }
}

impl<T, const N: usize> Sequence for Array<T, N> {
    type Item = T;

    fn parts(&self) -> (*const T, usize) {
        (self.0.as_ptr(), N)
    }
}

impl<S: Sequence> Sequence for Option<S> {
    type Item = S::Item;

    fn parts(&self) -> (*const S::Item, usize) {
        self.as_ref().map_or((core::ptr::null(), 0), S::parts)
    }
}
