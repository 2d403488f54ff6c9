//! RAM that acts as NOR flash, for boards that have none.

use embedded_storage::nor_flash::NorFlashErrorKind;

pub const PAGE_SIZE: usize = 4096;

pub unsafe fn erase_page(address: usize) -> Result<(), NorFlashErrorKind> {
    // SAFETY: the caller owns the page.
    unsafe { (address as *mut u8).write_bytes(0xff, PAGE_SIZE) };
    Ok(())
}

pub unsafe fn write_word(address: usize, word: u32) -> Result<(), NorFlashErrorKind> {
    // SAFETY: the caller owns the word, which is aligned.
    unsafe { *(address as *mut u32) &= word };
    Ok(())
}
