//! A slot out of C's three callbacks.

use core::ffi::c_void;

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use lr_core_nostd::update::{self, Image};

use super::grammar::WRITE_SIZE;
use crate::{LR_BAD_SLOTS, LR_NULL, lr_flash, lr_status, lr_text};

/// The firmware's description of its flash, once it has passed [`check`].
pub struct Driver {
    pub flash: lr_flash,
    pub context: *mut c_void,
}

pub fn check(flash: &lr_flash) -> Result<(), lr_status> {
    if flash.erase.is_none() || flash.write.is_none() || flash.map.is_none() {
        return Err(LR_NULL);
    }
    let ([first, second], size, page) = (flash.slots, flash.slot_size, flash.page_size);
    let is_sound = page.is_power_of_two()
        && page >= WRITE_SIZE as u32
        && (first | second | size) & (page - 1) == 0
        && (1..=first.abs_diff(second)).contains(&size)
        && first.max(second).checked_add(size - 1).is_some();
    is_sound.then_some(()).ok_or(LR_BAD_SLOTS)
}

impl Driver {
    pub fn approves(&self, candidate: &Image<'_>) -> bool {
        let [blob, signature] = [candidate.blob(), candidate.signature()].map(lr_text::new);
        // SAFETY: the firmware vouched for its callbacks and their context.
        (self.flash.approve).is_none_or(|approve| unsafe { approve(self.context, blob, signature) })
    }
}

pub struct Slot {
    pub driver: &'static Driver,
    pub address: u32,
}

impl Slot {
    /// The driver's address for `length` bytes at `offset`, if they are in the slot.
    fn locate(&self, offset: u32, length: u32) -> Result<u32, NorFlashErrorKind> {
        match self.driver.flash.slot_size.checked_sub(offset) {
            Some(room) if length <= room => Ok(self.address.wrapping_add(offset)),
            _ => Err(NorFlashErrorKind::OutOfBounds),
        }
    }
}

impl update::Slot for Slot {
    #[inline(never)]
    fn bytes(&self) -> &[u8] {
        let Driver { flash, context } = self.driver;
        // SAFETY: the firmware vouched that `map` gives a whole slot, which only this one changes.
        unsafe {
            let start = flash.map.map(|map| map(*context, self.address));
            let start = start.unwrap_or_default().cast();
            crate::pointers::array(start, self.capacity()).unwrap_or_default()
        }
    }
}

impl ErrorType for Slot {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Slot {
    const READ_SIZE: usize = 1;

    /// `Slots` reads in place.
    fn read(&mut self, _: u32, _: &mut [u8]) -> Result<(), Self::Error> {
        Err(NorFlashErrorKind::Other)
    }

    fn capacity(&self) -> usize {
        self.driver.flash.slot_size as usize
    }
}

impl NorFlash for Slot {
    const WRITE_SIZE: usize = WRITE_SIZE;
    /// The page's size is known only at run time. `Slots` erases upward from a slot's start, one
    /// such unit a call, so a page is erased with its first unit and the others need nothing.
    const ERASE_SIZE: usize = WRITE_SIZE;

    fn erase(&mut self, from: u32, _: u32) -> Result<(), Self::Error> {
        let Driver { flash, context } = self.driver;
        if from & flash.page_size.wrapping_sub(1) != 0 {
            return Ok(());
        }
        let address = self.locate(from, flash.page_size)?;
        // SAFETY: the firmware vouched for its callbacks and their context.
        let is_done = flash
            .erase
            .is_some_and(|erase| unsafe { erase(*context, address) });
        is_done.then_some(()).ok_or(NorFlashErrorKind::Other)
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        let Driver { flash, context } = self.driver;
        let (start, length) = (bytes.as_ptr().cast(), bytes.len());
        let address = self.locate(offset, length as u32)?;
        // SAFETY: as in `erase`.
        let is_done =
            (flash.write).is_some_and(|write| unsafe { write(*context, address, start, length) });
        is_done.then_some(()).ok_or(NorFlashErrorKind::Other)
    }
}
