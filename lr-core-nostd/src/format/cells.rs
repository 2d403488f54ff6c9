//! A table read in place.

/// Little-endian cells of 8 or 16 bits, at any alignment. No read can fail: past the end is 0.
#[derive(Clone, Copy, Debug)]
pub struct Cells<'a> {
    bytes: &'a [u8],
    wide: bool,
}

impl<'a> Cells<'a> {
    #[inline(always)]
    pub const fn new(bytes: &'a [u8], wide: bool) -> Self {
        Self { bytes, wide }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(self, index: usize) -> usize {
        self.try_get(index).unwrap_or(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_get(self, index: usize) -> Option<usize> {
        Some(match self.wide {
            true => u16::from_le_bytes(*self.bytes.as_chunks().0.get(index)?).into(),
            false => (*self.bytes.get(index)?).into(),
        })
    }

    /// The cells from `index` on.
    #[inline(always)]
    pub fn onward(self, index: usize) -> Self {
        let bytes = self.bytes.get(index << self.wide as u32..).unwrap_or(&[]);
        Self { bytes, ..self }
    }

    /// The number whose little-endian bytes are the four cells from `index` on. It has no loop, so
    /// that a constant folds away.
    #[inline]
    pub fn word(self, index: usize) -> u32 {
        let cell = |place: usize| self.get(index + place) as u8;
        u32::from_le_bytes([cell(0), cell(1), cell(2), cell(3)])
    }

    /// The same for eight cells.
    #[inline(never)]
    pub fn long(self, index: usize) -> u64 {
        let cell = |place| u64::from(self.get(index.wrapping_add(place)) as u8);
        (0..8)
            .rev()
            .fold(0, |number, place| number << 8 | cell(place))
    }

    #[inline(always)]
    pub const fn len(self) -> usize {
        self.bytes.len() >> self.wide as u32
    }

    #[inline(always)]
    pub const fn is_wide(self) -> bool {
        self.wide
    }

    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The largest cell, which marks "none".
    #[inline(always)]
    pub const fn none(self) -> usize {
        if self.wide { 0xFFFF } else { 0xFF }
    }

    /// How many cells from `states()` up are for matches or reductions.
    #[inline(always)]
    pub const fn codes(self) -> usize {
        self.none() - self.states()
    }

    /// Cells below this are states; the rest are for matches and reductions. The bound is odd
    /// because LLVM compares a byte with 0xD8 by way of a shift.
    #[inline(always)]
    pub const fn states(self) -> usize {
        if self.wide { 0xC000 } else { 0xD9 }
    }
}
