//! A table read in place.

/// Little-endian cells of 8 or 16 bits, at any alignment. No read can fail: past the end is 0.
#[derive(Clone, Copy, Debug)]
pub struct Cells<'a> {
    bytes: &'a [u8],
    wide: bool,
    /// `bytes` is the window of a table that is at most a page.
    paged: bool,
}

impl<'a> Cells<'a> {
    #[inline(always)]
    pub const fn new(bytes: &'a [u8], wide: bool, paged: bool) -> Self {
        Self { bytes, wide, paged }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(self, index: usize) -> usize {
        if self.wide {
            match self.bytes.as_chunks().0.get(index) {
                Some(&cell) => u16::from_le_bytes(cell).into(),
                None => 0,
            }
        } else {
            match self.bytes.get(index) {
                Some(&cell) => cell.into(),
                None => 0,
            }
        }
    }

    /// The cells from `index` on.
    #[inline(always)]
    pub fn onward(self, index: usize) -> Self {
        let bytes = self.bytes.get(index << self.wide as u32..).unwrap_or(&[]);
        Self { bytes, ..self }
    }

    /// A place in the table. In a page it is a byte, which tells the optimiser that reads near it
    /// stay inside the window.
    #[inline(always)]
    pub const fn place(self, index: usize) -> usize {
        if self.paged {
            index as u8 as usize
        } else {
            index
        }
    }

    /// The number whose little-endian bytes are the cells from `index` on.
    pub fn number(self, index: usize, bytes: usize) -> u64 {
        (0..bytes)
            .rev()
            .fold(0, |number, i| number << 8 | self.get(index + i) as u64)
    }

    #[inline(always)]
    pub const fn len(self) -> usize {
        self.bytes.len() >> self.wide as u32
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
