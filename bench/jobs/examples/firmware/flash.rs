//! Two slots in the NOR flash of the micro:bit's nRF51.

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use lr_core_nostd::update::Slot;

use crate::firmware::{SLOT, SLOT_BYTES};

const BYTES: usize = SLOT_BYTES / 2;

const READY: *const u32 = 0x4001_E400 as _;
const CONFIG: *mut u32 = 0x4001_E504 as _;
const ERASE_PAGE: *mut u32 = 0x4001_E508 as _;
const READING: u32 = 0;
const WRITING: u32 = 1;
const ERASING: u32 = 2;

pub struct Flash {
    start: usize,
}

impl Flash {
    pub const SLOTS: [Self; 2] = [
        Self { start: SLOT },
        Self {
            start: SLOT + BYTES,
        },
    ];
}

/// # Safety
/// The store must change only a slot that is not lent out.
unsafe fn store(mode: u32, place: *mut u32, word: u32) {
    // SAFETY: the caller's promise, and the flash controller's registers.
    unsafe {
        CONFIG.write_volatile(mode);
        place.write_volatile(word);
        while READY.read_volatile() == 0 {}
        CONFIG.write_volatile(READING);
    }
}

impl Slot for Flash {
    fn bytes(&self) -> &[u8] {
        // SAFETY: the range is mapped, and changing it takes `&mut self`.
        unsafe { core::slice::from_raw_parts(self.start as *const u8, BYTES) }
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    /// `Slots` reads in place.
    fn read(&mut self, _: u32, _: &mut [u8]) -> Result<(), Self::Error> {
        Err(NorFlashErrorKind::Other)
    }

    fn capacity(&self) -> usize {
        BYTES
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        if to as usize > BYTES {
            return Err(NorFlashErrorKind::OutOfBounds);
        }
        for page in (from..to).step_by(Self::ERASE_SIZE) {
            // SAFETY: the page is in this slot.
            unsafe { store(ERASING, ERASE_PAGE, self.start as u32 + page) }
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        if offset > BYTES as u32 || bytes.len() > BYTES - offset as usize {
            return Err(NorFlashErrorKind::OutOfBounds);
        }
        let first = (self.start + offset as usize) as *mut u32;
        for (index, &word) in bytes.as_chunks().0.iter().enumerate() {
            // SAFETY: the word is in this slot, and `Slots` writes whole words.
            unsafe { store(WRITING, first.add(index), u32::from_ne_bytes(word)) }
        }
        Ok(())
    }
}
