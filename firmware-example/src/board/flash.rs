//! A slot of memory-mapped NOR flash, over a board's `erase_page` and `write_word`.

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read, check_write,
};
use lr_core_nostd::update::Slot;

use super::chosen::{PAGE_SIZE, erase_page, write_word};

/// One of the two places for a flashed table.
pub struct FlashSlot {
    start: usize,
    size: usize,
}

impl FlashSlot {
    /// # Safety
    ///
    /// The range must be whole pages of the board's flash that nothing else uses.
    pub(super) unsafe fn new(start: usize, size: usize) -> Self {
        FlashSlot { start, size }
    }
}

impl Slot for FlashSlot {
    fn bytes(&self) -> &[u8] {
        // SAFETY: the range is mapped, and changing it takes `&mut self`.
        unsafe { core::slice::from_raw_parts(self.start as *const u8, self.size) }
    }
}

impl ErrorType for FlashSlot {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for FlashSlot {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(&self.bytes()[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.size
    }
}

impl NorFlash for FlashSlot {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        (from as usize..to as usize)
            .step_by(PAGE_SIZE)
            // SAFETY: the page is in this slot, which is not lent out.
            .try_for_each(|page| unsafe { erase_page(self.start + page) })
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        let addresses = (self.start + offset as usize..).step_by(Self::WRITE_SIZE);
        let words = bytes.as_chunks().0.iter().copied().map(u32::from_ne_bytes);
        addresses
            .zip(words)
            // SAFETY: the word is aligned and in this slot, which is not lent out.
            .try_for_each(|(address, word)| unsafe { write_word(address, word) })
    }
}
