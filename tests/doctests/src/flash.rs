//! Flash in RAM.

use embedded_storage::nor_flash::*;
use lr_core_nostd::update::Slot;

const BYTES: usize = 4096;

/// Four pages of 1 KiB, which are written four bytes at a time.
pub struct Flash([u8; BYTES]);

impl Default for Flash {
    fn default() -> Self {
        Self([0xFF; BYTES])
    }
}

/// Stands for the memory map of a [`Flash`] that has not been written.
pub fn erased(offset: u32, len: usize) -> &'static [u8] {
    static ERASED: [u8; BYTES] = [0xFF; BYTES];
    &ERASED[offset as usize..][..len]
}

impl Slot for Flash {
    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(&self.0[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        BYTES
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        self.0[from as usize..to as usize].fill(0xFF);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        self.0[offset as usize..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }
}
