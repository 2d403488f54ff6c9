//! What firmware may ask of a table beyond its checksums: a signature, and a trial.

use core::cmp::Ordering;

use super::image::Header;
use super::slots::Side;
use super::trial::Trial;
use super::{Image, PublicKey, Seal, Slot, UpdateError};
use crate::Firmware;

/// What [`Slots::guarded`](super::Slots::guarded) asks of a table, and what it has found.
///
/// ```
/// # use lr_core_nostd::update::{Safeguards, Slot, Slots};
/// fn guard<S: Slot>(slots: Slots<S>) -> Slots<S, 32, Safeguards> {
///     slots.guarded(Safeguards::new().with_trials())
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Safeguards {
    key: Option<(PublicKey, Verify)>,
    /// It only rises.
    lowest_serial: u32,
    pub(super) takes_trials: bool,
    pub(super) trial: Option<Trial>,
    /// The slot that the last split did not lend for writing.
    pub(super) protected: Side,
    pub(super) passed_over: Option<UpdateError>,
}

/// Behind a pointer, so that only firmware with a key links Ed25519.
type Verify = fn(&PublicKey, &[u8], &[u8]) -> Result<u32, UpdateError>;

impl Safeguards {
    /// None yet.
    ///
    /// ```
    /// # use lr_core_nostd::update::Safeguards;
    /// # use lr_doctests::{lamp, slots, upload};
    /// let mut slots = slots().guarded(Safeguards::new());
    /// // With no key, a table needs no signature.
    /// assert_eq!(upload(&mut slots, lamp::BLOB, &[]), Ok(()));
    /// ```
    pub const fn new() -> Self {
        Self {
            key: None,
            lowest_serial: 0,
            takes_trials: false,
            trial: None,
            protected: Side::Second,
            passed_over: None,
        }
    }

    /// Takes only tables that `key` has signed, in an upload and at boot, and none with a lower
    /// serial number than the table that the device has kept.
    ///
    /// ```
    /// # use lr_core_nostd::update::{Safeguards, UpdateError};
    /// # use lr_doctests::{lamp, public_key, sign, slots, upload};
    /// let mut slots = slots().guarded(Safeguards::new().with_key(public_key()));
    /// assert_eq!(upload(&mut slots, lamp::BLOB, &[]), Err(UpdateError::Unsigned));
    /// assert_eq!(upload(&mut slots, lamp::BLOB, &sign(lamp::BLOB, 1)), Ok(()));
    /// ```
    #[cfg(feature = "signatures")]
    pub const fn with_key(mut self, key: PublicKey) -> Self {
        self.key = Some((key, PublicKey::verify));
        self
    }

    /// With a key, also refuses serial numbers below `serial`, whatever the slots hold.
    ///
    /// ```
    /// # use lr_core_nostd::update::{Safeguards, UpdateError};
    /// # use lr_doctests::{lamp, public_key, sign, slots, upload};
    /// let safeguards = Safeguards::new().with_key(public_key()).with_lowest_serial(7);
    /// let old = upload(&mut slots().guarded(safeguards), lamp::BLOB, &sign(lamp::BLOB, 6));
    /// assert_eq!(old, Err(UpdateError::Downgrade(7)));
    /// ```
    #[cfg(feature = "signatures")]
    pub const fn with_lowest_serial(mut self, serial: u32) -> Self {
        self.lowest_serial = serial;
        self
    }

    /// Takes tables on trial. The firmware must then call [`Spare::elapse`](super::Spare::elapse),
    /// and obey [`Spare::should_switch`](super::Spare::should_switch).
    ///
    /// ```
    /// # use lr_core_nostd::update::{Safeguards, UpdateError};
    /// # use lr_doctests::slots;
    /// let mut without = slots().guarded(Safeguards::new());
    /// assert_eq!(without.split().1.begin_trial(100, 0, 1000), Err(UpdateError::Unsupported));
    ///
    /// let mut with = slots().guarded(Safeguards::new().with_trials());
    /// assert_eq!(with.split().1.begin_trial(100, 0, 1000), Ok(()));
    /// ```
    pub const fn with_trials(mut self) -> Self {
        self.takes_trials = true;
        self
    }

    /// Refuses an upload that cannot be signed, before it has cost an erase.
    pub(super) fn expect(&self, signature_len: u32) -> Result<(), UpdateError> {
        match self.key.is_some() && signature_len != Seal::LEN as u32 {
            true => Err(UpdateError::Unsigned),
            false => Ok(()),
        }
    }

    /// Gives the serial number of an image that is authentic and no downgrade, or 0 with no key.
    pub(super) fn admit(&self, image: &Image) -> Result<u32, UpdateError> {
        let Some((key, verify)) = &self.key else {
            return Ok(0);
        };
        match verify(key, image.blob(), image.signature())? {
            serial if serial < self.lowest_serial => {
                Err(UpdateError::Downgrade(self.lowest_serial))
            }
            serial => Ok(serial),
        }
    }

    /// Refuses a rollback to `slot` that would lose the serial number.
    pub(super) fn admit_rollback(&self, slot: &[u8]) -> Result<(), UpdateError> {
        let is_admitted = || Image::open(slot).is_some_and(|image| self.admit(&image).is_ok());
        match self.key.is_none() || is_admitted() {
            true => Ok(()),
            false => Err(UpdateError::Downgrade(self.lowest_serial)),
        }
    }

    /// Decides which slot to protect, and gives the header of the table to run from it.
    pub(super) fn review<S: Slot, const BUFFER: usize>(
        &mut self,
        slots: &mut [S; 2],
        firmware: &Firmware,
    ) -> Option<Header> {
        self.passed_over = None;
        if let Some(trial) = &mut self.trial {
            match trial.advance::<S, BUFFER>(trial.side.ordered(slots).0) {
                Ok(true) => {
                    self.protected = trial.side;
                    return Some(trial.header);
                }
                ended => (self.trial, self.passed_over) = (None, ended.err()),
            }
        }
        let [first, second] = slots;
        let first = Candidate::read(Side::First, first.bytes(), firmware);
        let second = Candidate::read(Side::Second, second.bytes(), firmware);
        match (first.as_ref(), second.as_ref()) {
            (Some(first), Some(second)) if second.outranks(first, self.key.is_some()) => {
                self.choose([Some(second), Some(first)])
            }
            (first, second) => self.choose([first, second]),
        }
    }

    /// Protects the first image that is admitted, even one that this firmware cannot run: its
    /// serial number must outlast the next upload.
    fn choose(&mut self, ranked: [Option<&Candidate>; 2]) -> Option<Header> {
        self.protected = Side::Second;
        let mut kept: Option<&Candidate> = None;
        for candidate in ranked.into_iter().flatten() {
            // The table before the kept one is not worth a word, nor the time to verify it.
            if kept.is_some_and(|kept| kept.is_newer_than(candidate)) {
                break;
            }
            let admitted = self.admit(&candidate.image);
            if let (Ok(serial), None) = (admitted, kept) {
                (self.protected, self.lowest_serial) = (candidate.side, serial);
                kept = Some(candidate);
            }
            self.passed_over = self.passed_over.or(admitted.err()).or(candidate.misfit);
        }
        let runnable = kept.filter(|kept| kept.misfit.is_none());
        runnable.map(|kept| kept.image.header)
    }
}

/// An image with good checksums, whose signature is not yet verified.
struct Candidate<'a> {
    side: Side,
    image: Image<'a>,
    /// Why the firmware cannot run it.
    misfit: Option<UpdateError>,
}

impl<'a> Candidate<'a> {
    #[inline(never)]
    fn read(side: Side, slot: &'a [u8], firmware: &Firmware) -> Option<Self> {
        let image = Image::open(slot)?;
        let misfit = firmware.outline(image.blob()).err();
        Some(Self {
            side,
            image,
            misfit: misfit.map(UpdateError::Invalid),
        })
    }

    /// Whether it would boot ahead of `other` with no safeguards.
    fn is_newer_than(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.image.header, other.image.header);
        match self.side {
            Side::First => !theirs.is_newer_than(ours),
            Side::Second => ours.is_newer_than(theirs),
        }
    }

    /// It goes by the serial numbers that they claim, so that a boot mostly verifies one image.
    fn outranks(&self, other: &Self, by_serial: bool) -> bool {
        let rank = |it: &Self| (it.image.serial().filter(|_| by_serial), it.misfit.is_none());
        match rank(self).cmp(&rank(other)) {
            Ordering::Equal => self.is_newer_than(other),
            order => order.is_gt(),
        }
    }
}

impl Default for Safeguards {
    fn default() -> Self {
        Self::new()
    }
}

/// [`Safeguards`], or `()` for none. It is a type, so that firmware with none links none of them.
pub trait Guard: Sealed {}

impl Guard for () {}
impl Guard for Safeguards {}

pub trait Sealed {
    fn safeguards(&mut self) -> Option<&mut Safeguards>;
}

impl Sealed for () {
    #[inline(always)]
    fn safeguards(&mut self) -> Option<&mut Safeguards> {
        None
    }
}

impl Sealed for Safeguards {
    #[inline(always)]
    fn safeguards(&mut self) -> Option<&mut Safeguards> {
        Some(self)
    }
}
