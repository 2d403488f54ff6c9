//! Slots out of a HAL's driver for the whole flash.

use core::cell::RefCell;
use core::ops::Range;

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashError, NorFlashErrorKind, ReadNorFlash, check_erase,
};

use super::Slot;
use crate::width::saturate;

/// A [`Slot`] that is one range of a flash driver. Other partitions, and your own code, may share
/// the driver.
///
/// ```
/// # use core::cell::RefCell;
/// # use embedded_storage::nor_flash::{NorFlash, NorFlashErrorKind};
/// # use lr_core_nostd::{Firmware, update::{Partition, Slots}};
/// /// The RP2040 maps its flash at 0x10000000.
/// fn mapped(offset: u32, len: usize) -> &'static [u8] {
///     // SAFETY: the partitions are mapped, and nothing else writes them.
///     unsafe { core::slice::from_raw_parts((0x1000_0000 + offset) as *const u8, len) }
/// }
///
/// fn run(driver: impl NorFlash, firmware: &Firmware) -> Result<(), NorFlashErrorKind> {
///     let flash = RefCell::new(driver);
///     let [first, second] = Partition::pair(&flash, 0x10_0000..0x10_8000, mapped)?;
///     let slots = Slots::new(first, second, firmware);
///     # Ok(())
/// }
/// ```
pub struct Partition<'a, F> {
    flash: &'a RefCell<F>,
    start: u32,
    len: u32,
    mapped: fn(u32, usize) -> &'static [u8],
}

impl<'a, F: NorFlash> Partition<'a, F> {
    /// The pages of `flash` in `range`, which is in the driver's offsets. It fails unless they are
    /// whole pages, at least one, within the flash.
    ///
    /// `mapped` gives the bytes at an offset and a length, where the processor reads them.
    /// `NorFlash` does not say where that is. It is called anew for each read, and the partition
    /// does not write while a slice from it is in use.
    ///
    /// ```
    /// # use lr_core_nostd::update::Partition;
    /// # use lr_doctests::Flash;
    /// # use core::cell::RefCell;
    /// # use embedded_storage::nor_flash::{NorFlashErrorKind, ReadNorFlash};
    /// # use lr_doctests::erased as mapped;
    /// // This driver has four pages of 1 KiB.
    /// let flash = RefCell::new(Flash::default());
    /// assert_eq!(Partition::new(&flash, 1024..4096, mapped)?.capacity(), 3072);
    /// let ragged = Partition::new(&flash, 1000..4096, mapped);
    /// assert_eq!(ragged.err(), Some(NorFlashErrorKind::NotAligned));
    /// # Ok::<(), NorFlashErrorKind>(())
    /// ```
    pub fn new(
        flash: &'a RefCell<F>,
        range: Range<u32>,
        mapped: fn(u32, usize) -> &'static [u8],
    ) -> Result<Self, NorFlashErrorKind> {
        if range.is_empty() {
            return Err(NorFlashErrorKind::OutOfBounds);
        }
        let driver = flash.try_borrow().map_err(|_| NorFlashErrorKind::Other)?;
        check_erase(&*driver, range.start, range.end)?;
        Ok(Self {
            flash,
            start: range.start,
            len: range.end - range.start,
            mapped,
        })
    }

    /// The two halves of `range`, each as from [`Partition::new`].
    ///
    /// ```
    /// # use lr_core_nostd::update::Partition;
    /// # use lr_doctests::Flash;
    /// # use core::cell::RefCell;
    /// # use embedded_storage::nor_flash::{NorFlashErrorKind, ReadNorFlash};
    /// # use lr_doctests::erased as mapped;
    /// // This driver has four pages of 1 KiB.
    /// let flash = RefCell::new(Flash::default());
    /// let [first, second] = Partition::pair(&flash, 0..4096, mapped)?;
    /// assert_eq!((first.capacity(), second.capacity()), (2048, 2048));
    /// # Ok::<(), NorFlashErrorKind>(())
    /// ```
    pub fn pair(
        flash: &'a RefCell<F>,
        range: Range<u32>,
        mapped: fn(u32, usize) -> &'static [u8],
    ) -> Result<[Self; 2], NorFlashErrorKind> {
        let middle = range.start.midpoint(range.end);
        let first = Self::new(flash, range.start..middle, mapped)?;
        Ok([first, Self::new(flash, middle..range.end, mapped)?])
    }

    /// Gives `operation` the driver and its offset, if `len` bytes at `offset` are in this partition.
    fn within(
        &mut self,
        offset: u32,
        len: usize,
        operation: impl FnOnce(&mut F, u32) -> Result<(), F::Error>,
    ) -> Result<(), NorFlashErrorKind> {
        match self.len.checked_sub(offset) {
            Some(room) if len <= saturate(room) => {}
            _ => return Err(NorFlashErrorKind::OutOfBounds),
        }
        let driver = self.flash.try_borrow_mut();
        let mut driver = driver.map_err(|_| NorFlashErrorKind::Other)?;
        operation(&mut driver, self.start + offset).map_err(|error| error.kind())
    }
}

impl<F: NorFlash> Slot for Partition<'_, F> {
    fn bytes(&self) -> &[u8] {
        (self.mapped)(self.start, self.capacity())
    }
}

impl<F> ErrorType for Partition<'_, F> {
    type Error = NorFlashErrorKind;
}

impl<F: NorFlash> ReadNorFlash for Partition<'_, F> {
    const READ_SIZE: usize = F::READ_SIZE;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        self.within(offset, bytes.len(), |flash, at| flash.read(at, bytes))
    }

    fn capacity(&self) -> usize {
        saturate(self.len)
    }
}

impl<F: NorFlash> NorFlash for Partition<'_, F> {
    const WRITE_SIZE: usize = F::WRITE_SIZE;
    const ERASE_SIZE: usize = F::ERASE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        let len = to.checked_sub(from).filter(|_| to <= self.len);
        let len = len.ok_or(NorFlashErrorKind::OutOfBounds)?;
        self.within(from, saturate(len), |flash, at| flash.erase(at, at + len))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        self.within(offset, bytes.len(), |flash, at| flash.write(at, bytes))
    }
}
