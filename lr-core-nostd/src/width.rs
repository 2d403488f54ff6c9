//! Lengths that a blob or the input gives in 32 bits, where `usize` may have 16.

/// `number` as a length or an offset. One that does not fit becomes `usize::MAX`, which no slice
/// reaches; `as usize` would make it a small one. With 32 bits or more this costs nothing.
#[inline(always)]
pub(crate) const fn saturate(number: u32) -> usize {
    if number as usize as u32 == number {
        number as usize
    } else {
        usize::MAX
    }
}
