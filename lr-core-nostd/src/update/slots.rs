//! The two slots, and the choice between them.

use embedded_storage::nor_flash::NorFlash;

use super::image::Header;
use super::trial::Phase;
use super::{Guard, Image, Safeguards, Spare, UpdateError};
use crate::Firmware;

/// Whole pages of NOR flash that the processor can also read in place.
///
/// Offset 0 is the start of the slot, and `capacity` is its length. Erasing and writing take
/// `&mut self`, so neither can happen while the slice from [`Slot::bytes`] is in use.
pub trait Slot: NorFlash {
    /// The whole slot, memory-mapped. It must show every finished erase and write, so the driver
    /// has to flush any cache in between.
    fn bytes(&self) -> &[u8];
}

impl<S: Slot> Slot for &mut S {
    fn bytes(&self) -> &[u8] {
        S::bytes(self)
    }
}

/// Two slots: one for the current table and one for the next.
///
/// `BUFFER` bytes of RAM gather an upload into whole flash words. `G` is [`Safeguards`] once they
/// are [guarded](Slots::guarded).
pub struct Slots<'f, S, const BUFFER: usize = 32, G = ()> {
    slots: [S; 2],
    firmware: &'f Firmware<'f>,
    guard: G,
}

impl<'f, S: Slot> Slots<'f, S> {
    /// Takes charge of two slots whose write size divides 32. Nothing is erased or written.
    ///
    /// ```
    /// # use lr_core_nostd::update::Slots;
    /// # use lr_doctests::{Flash, lamp};
    /// # let (first, second) = (Flash::default(), Flash::default());
    /// let mut slots = Slots::new(first, second, &lamp::Opened::FIRMWARE);
    /// // On a new device neither slot holds a table.
    /// assert!(slots.split().0.is_none());
    /// ```
    pub fn new(first: S, second: S, firmware: &'f Firmware<'f>) -> Self {
        Self::with_buffer(first, second, firmware)
    }
}

impl<'f, S: Slot, const BUFFER: usize> Slots<'f, S, BUFFER> {
    /// Like [`Slots::new`], for any write size: `Slots::<_, 256>::with_buffer(..)`.
    ///
    /// It does not compile unless `BUFFER` is a multiple of the write size.
    ///
    /// ```
    /// # use lr_core_nostd::update::Slots;
    /// # use lr_doctests::{Flash, lamp, upload};
    /// # let (first, second) = (Flash::default(), Flash::default());
    /// let mut slots = Slots::<_, 256>::with_buffer(first, second, &lamp::Opened::FIRMWARE);
    /// assert_eq!(upload(&mut slots, lamp::BLOB, &[]), Ok(()));
    /// ```
    pub fn with_buffer(first: S, second: S, firmware: &'f Firmware<'f>) -> Self {
        const {
            assert!(
                BUFFER > 0 && BUFFER.is_multiple_of(S::WRITE_SIZE) && BUFFER <= 1 << 15,
                "use Slots::with_buffer and a multiple of the flash's write size, up to 32 KiB"
            );
            assert!(S::ERASE_SIZE > 0);
        }
        Self {
            slots: [first, second],
            firmware,
            guard: (),
        }
    }

    /// The same slots, asking for signatures or taking tables on trial.
    ///
    /// ```
    /// # use lr_core_nostd::update::Safeguards;
    /// # use lr_doctests::slots;
    /// let mut slots = slots().guarded(Safeguards::new().with_trials());
    /// let (_, mut spare) = slots.split();
    /// assert_eq!(spare.begin_trial(100, 0, 10_000), Ok(()));
    /// ```
    pub fn guarded(self, safeguards: Safeguards) -> Slots<'f, S, BUFFER, Safeguards> {
        Slots {
            slots: self.slots,
            firmware: self.firmware,
            guard: safeguards,
        }
    }
}

impl<S: Slot, const BUFFER: usize, G: Guard> Slots<'_, S, BUFFER, G> {
    /// Lends the current table for reading and the other slot for writing.
    ///
    /// The current table is the newest that is valid for the firmware. With `None`, use the
    /// compiled-in table. To switch after an update, drop the parser and split again.
    ///
    /// With [`Safeguards`] it verifies the table's signature, lends a table that is on trial, and
    /// writes the header of one that was confirmed.
    ///
    /// A parser goes on reading while the spare slot is written:
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp, slots_with_lamp};
    /// # let (mut slots, mut device) = (slots_with_lamp(), Device::default());
    /// let (current, mut spare) = slots.split();
    /// let mut parser = lamp::Parser::open(current.unwrap().blob()).unwrap();
    /// spare.begin(100, 0).unwrap();
    /// parser.feed(b"led 1 on\n", &mut device);
    /// assert_eq!(device.calls, ["led(1, true)"]);
    /// slots.roll_back().unwrap();
    /// ```
    ///
    /// Its own slot cannot be erased, by a rollback
    ///
    /// ```compile_fail,E0499
    /// # use lr_core_nostd::update::{Slot, Slots};
    /// # fn parse_with(_: &[u8]) {}
    /// fn update(slots: &mut Slots<impl Slot>) {
    ///     let (current, mut spare) = slots.split();
    ///     let table = current.unwrap().blob();
    ///     spare.begin(100, 0).unwrap();
    ///     slots.roll_back().unwrap();
    ///     parse_with(table);
    /// }
    /// ```
    ///
    /// or by the update after the next:
    ///
    /// ```compile_fail,E0499
    /// # use lr_core_nostd::update::{Slot, Slots};
    /// # fn parse_with(_: &[u8]) {}
    /// fn update(slots: &mut Slots<impl Slot>) {
    ///     let (current, _) = slots.split();
    ///     let table = current.unwrap().blob();
    ///     let (_, mut spare) = slots.split();
    ///     spare.begin(100, 0).unwrap();
    ///     parse_with(table);
    /// }
    /// ```
    pub fn split(&mut self) -> (Option<Image<'_>>, Spare<'_, S, BUFFER, G>) {
        let firmware = self.firmware;
        let reviewed = self.review();
        // With no table at all, uploads start in the first slot.
        let side = reviewed.map_or_else(|| self.newest().unwrap_or(Side::Second), |it| it.0);
        let (kept, spare) = side.ordered(&mut self.slots);
        let kept = S::bytes(kept);
        let current = match reviewed {
            Some((_, header)) => header.and_then(|header| Image::under(header, kept)),
            None => valid_image(kept, firmware),
        };
        let (other, guard) = (Header::read(kept), &mut self.guard);
        let spare = Spare::new(spare, firmware, other, current.is_some(), guard);
        (current, spare)
    }

    /// Withdraws the current table for good, by erasing the first page of its slot.
    ///
    /// The table before it becomes current if the other slot still holds it, and otherwise the
    /// compiled-in one does. Gives `false` if that was current already.
    ///
    /// A table on trial is dropped. With a key, any other is withdrawn only in favour of one with
    /// the same serial number, and otherwise the error is [`UpdateError::Downgrade`].
    ///
    /// ```
    /// # use lr_doctests::slots_with_lamp;
    /// let mut slots = slots_with_lamp();
    /// assert_eq!(slots.roll_back(), Ok(true));
    /// assert!(slots.split().0.is_none());
    /// assert_eq!(slots.roll_back(), Ok(false));
    /// ```
    pub fn roll_back(&mut self) -> Result<bool, UpdateError> {
        let trial = self.guard.safeguards().and_then(|it| it.trial.take());
        if trial.is_some_and(|trial| !matches!(trial.phase, Phase::Arriving(_))) {
            return Ok(true);
        }
        let current = match self.review() {
            Some((side, header)) => header.map(|_| side),
            None => self.newest(),
        };
        let Some(side) = current else {
            return Ok(false);
        };
        let (slot, other) = side.ordered(&mut self.slots);
        if let Some(safeguards) = self.guard.safeguards() {
            safeguards.admit_rollback(other.bytes())?;
        }
        let erased = slot.erase(0, S::ERASE_SIZE as u32);
        erased.map_err(|_| UpdateError::Flash)?;
        match Header::read(slot.bytes()) {
            None => Ok(true),
            Some(_) => Err(UpdateError::ReadBack),
        }
    }

    /// With safeguards, the slot to protect and the header of the table to run from it.
    #[inline(always)]
    fn review(&mut self) -> Option<(Side, Option<Header>)> {
        let safeguards = self.guard.safeguards()?;
        let header = safeguards.review::<S, BUFFER>(&mut self.slots, self.firmware);
        Some((safeguards.protected, header))
    }

    /// Without safeguards, the slot of the table to run.
    fn newest(&self) -> Option<Side> {
        let [first, second] = &self.slots;
        let header = |slot: &S| Some(valid_image(slot.bytes(), self.firmware)?.header);
        match (header(first), header(second)) {
            (Some(first), Some(second)) if second.is_newer_than(first) => Some(Side::Second),
            (Some(_), _) => Some(Side::First),
            (None, second) => second.map(|_| Side::Second),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Side {
    First,
    Second,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }

    /// The slot on this side, then the other.
    pub fn ordered<S>(self, [first, second]: &mut [S; 2]) -> (&mut S, &mut S) {
        match self {
            Self::First => (first, second),
            Self::Second => (second, first),
        }
    }
}

fn valid_image<'a>(slot: &'a [u8], firmware: &Firmware) -> Option<Image<'a>> {
    Image::open(slot).filter(|image| firmware.outline(image.blob()).is_ok())
}
