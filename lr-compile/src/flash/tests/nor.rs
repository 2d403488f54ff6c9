//! NOR flash that enforces the rules of `embedded-storage`, and can lose power.

use std::cell::Cell;
use std::rc::Rc;

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read, check_write,
};
use lr_core_nostd::update::Slot;

/// What is left of the operation that the fault strikes.
#[derive(Clone, Copy, Debug)]
pub enum Tear {
    Untouched,
    FirstHalf,
    SecondHalf,
    /// Each byte has only some of its bits changed.
    SomeBits,
    Complete,
}

impl Tear {
    pub const ALL: [Self; 5] = [
        Self::Untouched,
        Self::FirstHalf,
        Self::SecondHalf,
        Self::SomeBits,
        Self::Complete,
    ];

    /// The bits of byte `index` of `len` that reach their new value.
    fn mask(self, index: usize, len: usize) -> u8 {
        match self {
            Self::FirstHalf if index < len / 2 => 0xff,
            Self::SecondHalf if index >= len / 2 => 0xff,
            Self::SomeBits => 0x5bu8.rotate_left(index as u32),
            Self::Complete => 0xff,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// The operation fails, and so does every later one.
    PowerCut(Tear),
    /// The operation goes wrong, and the driver reports success.
    Unnoticed(Tear),
}

/// What the two slots of a chip share.
#[derive(Default)]
pub struct Chip {
    /// Erases and writes so far.
    pub operations: Cell<usize>,
    /// The number of the operation that goes wrong, and how.
    pub fault: Cell<Option<(usize, Fault)>>,
}

#[derive(Clone)]
pub struct Nor<const PAGE: usize, const WORD: usize> {
    pub bytes: Vec<u8>,
    /// Whether each byte has had a whole erase since it was last written.
    writable: Vec<bool>,
    chip: Rc<Chip>,
}

impl<const PAGE: usize, const WORD: usize> Nor<PAGE, WORD> {
    /// A slot of at least `len` bytes, with whatever an earlier firmware left there.
    pub fn new(len: usize, chip: &Rc<Chip>) -> Self {
        let len = len.next_multiple_of(PAGE);
        Self {
            bytes: (0..len).map(|index| (index * 7) as u8).collect(),
            writable: vec![false; len],
            chip: chip.clone(),
        }
    }

    /// Erases the pages that `image` covers and writes it, as a probe does.
    pub fn program(&mut self, image: &[u8]) {
        self.bytes[..image.len().next_multiple_of(PAGE)].fill(0xff);
        self.bytes[..image.len()].copy_from_slice(image);
        self.writable.fill(false);
    }

    fn change(&mut self, at: usize, new: &[u8], erasing: bool) -> Result<(), NorFlashErrorKind> {
        let number = self.chip.operations.replace(self.chip.operations.get() + 1);
        let (tear, powered) = match self.chip.fault.get() {
            Some((when, Fault::PowerCut(_))) if number > when => {
                return Err(NorFlashErrorKind::Other);
            }
            Some((when, Fault::PowerCut(tear))) if number == when => (tear, false),
            Some((when, Fault::Unnoticed(tear))) if number == when => (tear, true),
            _ => (Tear::Complete, true),
        };
        for (index, &wanted) in new.iter().enumerate() {
            let (byte, writable) = (&mut self.bytes[at + index], &mut self.writable[at + index]);
            assert!(erasing || *writable, "byte {} written twice", at + index);
            let wanted = if erasing { wanted } else { wanted & *byte };
            *byte ^= (*byte ^ wanted) & tear.mask(index, new.len());
            *writable = erasing && powered;
        }
        powered.then_some(()).ok_or(NorFlashErrorKind::Other)
    }
}

impl<const PAGE: usize, const WORD: usize> ErrorType for Nor<PAGE, WORD> {
    type Error = NorFlashErrorKind;
}

impl<const PAGE: usize, const WORD: usize> ReadNorFlash for Nor<PAGE, WORD> {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl<const PAGE: usize, const WORD: usize> NorFlash for Nor<PAGE, WORD> {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = PAGE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to).expect("an erase of whole pages within the slot");
        self.change(from as usize, &vec![0xff; (to - from) as usize], true)
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len()).expect("a write of whole words within the slot");
        self.change(offset as usize, bytes, false)
    }
}

impl<const PAGE: usize, const WORD: usize> Slot for Nor<PAGE, WORD> {
    fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}
