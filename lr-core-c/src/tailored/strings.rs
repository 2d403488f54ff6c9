//! Text that ends in a zero. Texts touch in the parser's buffer, so each is copied to the call stack.

use core::ffi::c_char;
use core::mem::MaybeUninit;

use lr_core_nostd::untyped::Items;
use lr_core_nostd::{ErrorKind, Text};

use super::arguments::Sequence;

/// A list or an array of at most `N` strings.
pub struct Strings<const N: usize> {
    items: [*const c_char; N],
    count: usize,
}

impl<const N: usize> Sequence for Strings<N> {
    type Item = *const c_char;

    fn parts(&self) -> (*const Self::Item, usize) {
        (self.items.as_ptr(), self.count)
    }
}

/// Copies `text` into `room`, or gives null if it is absent.
#[inline(never)]
pub fn one(
    text: Option<Text<'_>>,
    mut room: &mut [MaybeUninit<u8>],
) -> Result<*const c_char, ErrorKind> {
    text.map_or(Ok(core::ptr::null()), |text| copy(text, &mut room))
}

/// Copies each of `texts` into `room`.
pub fn list<'a, const N: usize>(
    texts: Option<Items<'a, Text<'a>>>,
    mut room: &mut [MaybeUninit<u8>],
) -> Result<Option<Strings<N>>, ErrorKind> {
    let Some(texts) = texts else {
        return Ok(None);
    };
    let (mut items, mut count) = ([c"".as_ptr(); N], 0);
    for (item, text) in items.iter_mut().zip(texts) {
        *item = copy(text, &mut room)?;
        count += 1;
    }
    Ok(Some(Strings { items, count }))
}

/// A zero within the text would cut it short, so it refuses one.
fn copy(text: Text<'_>, room: &mut &mut [MaybeUninit<u8>]) -> Result<*const c_char, ErrorKind> {
    let bytes = text.as_bytes();
    let string = room.split_off_mut(..=bytes.len());
    let string = string.ok_or(ErrorKind::TooLong)?;
    let mut bytes = bytes.iter();
    for place in &mut *string {
        match bytes.next() {
            Some(0) => return Err(ErrorKind::Refused),
            byte => place.write(byte.copied().unwrap_or(0)),
        };
    }
    Ok(string.as_ptr().cast())
}
