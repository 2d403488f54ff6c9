//! A driver for memory-mapped NOR flash, over a board's `erase_page` and `write_word`. It stands in
//! for a HAL's, and the slots are partitions of it.

use core::cell::RefCell;
use core::sync::atomic::{AtomicUsize, Ordering};

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read, check_write,
};
use lr_core_nostd::update::Partition;

use super::chosen::{PAGE_SIZE, erase_page, write_word};

/// One of the two places for a flashed table.
pub type FlashSlot = Partition<'static, Flash>;

/// The flash from the start of the first slot to the end of the second. Only they can reach it.
pub struct Flash {
    size: usize,
}

/// Where the first slot starts, which on the host is not known until it runs.
static START: AtomicUsize = AtomicUsize::new(0);

/// # Safety
///
/// Call it once, with ascending ranges of whole pages of the board's flash that nothing else uses.
pub(super) unsafe fn slots(starts: [usize; 2], size: usize) -> [FlashSlot; 2] {
    static mut FLASH: RefCell<Flash> = RefCell::new(Flash { size: 0 });
    let flash = &raw const FLASH;
    // SAFETY: this is its only use, and a slot cannot be sent to another thread.
    let flash = unsafe { &*flash };
    START.store(starts[0], Ordering::Relaxed);
    flash.borrow_mut().size = starts[1] - starts[0] + size;
    starts.map(|start| {
        let offset = (start - starts[0]) as u32;
        Partition::new(flash, offset..offset + size as u32, mapped).expect("a slot is whole pages")
    })
}

fn address(offset: u32) -> usize {
    START.load(Ordering::Relaxed) + offset as usize
}

fn mapped(offset: u32, len: usize) -> &'static [u8] {
    // SAFETY: the range is in a slot, which does not write while it lends its bytes.
    unsafe { core::slice::from_raw_parts(address(offset) as *const u8, len) }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(mapped(offset, bytes.len()));
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.size
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        (address(from)..address(to))
            .step_by(PAGE_SIZE)
            // SAFETY: the page is in a slot, which is not lent out.
            .try_for_each(|page| unsafe { erase_page(page) })
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        let addresses = (address(offset)..).step_by(Self::WRITE_SIZE);
        let words = bytes.as_chunks().0.iter().copied().map(u32::from_ne_bytes);
        addresses
            .zip(words)
            // SAFETY: the word is aligned and in a slot, which is not lent out.
            .try_for_each(|(address, word)| unsafe { write_word(address, word) })
    }
}
