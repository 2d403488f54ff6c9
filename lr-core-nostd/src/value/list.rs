//! Lists, whose items lie one after another in the text buffer.

use super::{FromValue, Text, Value, Word};
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;

/// The items of a list or an array, as values of type `T`.
#[derive(Clone, Debug, Default)]
pub struct Items<'a, T> {
    bytes: &'a [u8],
    text: &'a [u8],
    item: PhantomData<T>,
}

/// A list of up to `N` items, as a pulled command holds it. It dereferences to a slice.
// A `heapless::Vec` has a destructor, which would keep a command's text borrowed to the end of its scope.
#[derive(Clone, Copy)]
pub struct List<T, const N: usize> {
    length: usize,
    items: [T; N],
}

impl<T: Default, const N: usize> Default for List<T, N> {
    fn default() -> Self {
        let Array(items) = Array::default();
        Self { length: 0, items }
    }
}

impl<T, const N: usize> Deref for List<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.items.get(..self.length).unwrap_or(&[])
    }
}

impl<T: PartialEq, const N: usize> PartialEq for List<T, N> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: fmt::Debug, const N: usize> fmt::Debug for List<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// An array of any length has no `Default` of its own.
// A short one then moves as words, and links no `memcpy`.
#[repr(align(4))]
pub struct Array<T, const N: usize>(pub [T; N]);

impl<W: Word> Value<W> {
    /// Fills `bytes` with the word, lowest byte first, and any after its eighth with the tag.
    #[inline(always)]
    pub(crate) fn write_item(self, bytes: &mut [u8]) {
        let (mut word, mut tag): (u64, u16) = (self.word.into(), self.tag);
        for byte in bytes {
            *byte = word as u8;
            (word, tag) = (word >> 8 | u64::from(tag) << 56, tag >> 8);
        }
    }
}

impl<'a, T: FromValue<'a>> Iterator for Items<'a, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let item = self.bytes.split_off(..T::ITEM_BYTES)?;
        let (word, tag) = item.split_at_checked(8).unwrap_or((item, &[]));
        let number = |bytes: &[u8]| {
            bytes
                .iter()
                .rfold(0, |high, &low| high << 8 | u64::from(low))
        };
        let (word, tag) = (number(word), number(tag) as u16);
        Some(T::from_fitting(Value { word, tag }, self.text))
    }
}

/// A list of bytes needs no copy.
impl<'a> FromValue<'a> for &'a [u8] {
    const MAY_NOT_FIT: bool = false;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        Text::from_value(value, text).map(Text::as_bytes)
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Items<'a, T> {
    const MAY_NOT_FIT: bool = false;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        Some(Self {
            bytes: FromValue::from_value(value, text)?,
            text,
            item: PhantomData,
        })
    }
}

impl<'a, T: FromValue<'a>, const N: usize> FromValue<'a> for List<T, N> {
    const MAY_NOT_FIT: bool = false;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        Some(Self::from_fitting(value, text))
    }

    #[inline(always)]
    fn from_fitting<W: Word>(value: Value<W>, text: &'a [u8]) -> Self {
        let mut list = Self::default();
        // The signature has the bound, so every item fits.
        for (place, item) in list.items.iter_mut().zip(Items::from_fitting(value, text)) {
            (*place, list.length) = (item, list.length.wrapping_add(1));
        }
        list
    }
}

impl<T: Default, const N: usize> Default for Array<T, N> {
    fn default() -> Self {
        Self(core::array::from_fn(|_| T::default()))
    }
}

impl<'a, T: FromValue<'a>, const N: usize> FromValue<'a> for Array<T, N> {
    const MAY_NOT_FIT: bool = false;

    #[inline(always)]
    fn from_value<W: Word>(value: Value<W>, text: &'a [u8]) -> Option<Self> {
        let mut items = Items::from_fitting(value, text);
        Some(Self(core::array::from_fn(|_| {
            items.next().unwrap_or_default()
        })))
    }
}
