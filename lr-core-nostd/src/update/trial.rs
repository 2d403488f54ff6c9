//! A table on trial lies in its slot with no header, which waits in RAM until it is confirmed.
//! So a reset undoes a trial with no help, and no word of flash is written twice.

use super::image::Header;
use super::slots::Side;
use super::writer::Writer;
use super::{Guard, Image, Safeguards, Slot, Spare, UpdateError};

#[derive(Clone, Copy, Debug)]
pub(super) struct Trial {
    pub side: Side,
    pub header: Header,
    /// The header of the table that a reset brings back, unless that is the compiled-in one.
    pub fallback: Option<Header>,
    pub phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// It gets so many milliseconds, once it has arrived whole.
    Arriving(u32),
    /// It gets so many milliseconds, from the next split.
    Arrived(u32),
    /// It has so many milliseconds left. With 0, the next split drops it.
    Running(u32),
    /// The next split writes its header.
    Confirmed,
}

impl Trial {
    /// Out of line, where the copies are known not to overlap. Otherwise they link `memmove`.
    #[inline(never)]
    fn begin(
        safeguards: &mut Safeguards,
        header: &Header,
        fallback: &Option<Header>,
        timeout_ms: u32,
    ) {
        safeguards.trial = Some(Self {
            side: safeguards.protected.other(),
            header: *header,
            fallback: *fallback,
            phase: Phase::Arriving(timeout_ms),
        });
    }

    /// The table is whole and valid, and has this checksum.
    pub fn arrive(&mut self, checksum: u32) {
        if let Phase::Arriving(timeout_ms) = self.phase {
            self.header.payload_checksum = checksum;
            self.phase = Phase::Arrived(timeout_ms);
        }
    }

    /// Does what was left to a split, when no parser reads `slot`. Says whether the trial goes on.
    pub fn advance<S: Slot, const BUFFER: usize>(
        &mut self,
        slot: &mut S,
    ) -> Result<bool, UpdateError> {
        match self.phase {
            Phase::Arriving(_) => Ok(false),
            Phase::Arrived(0) | Phase::Running(0) => Err(UpdateError::Unconfirmed),
            Phase::Arrived(left) | Phase::Running(left) => {
                Image::under(self.header, slot.bytes()).ok_or(UpdateError::ReadBack)?;
                self.phase = Phase::Running(left);
                Ok(true)
            }
            Phase::Confirmed => {
                let mut writer = Writer::<S, BUFFER>::resume(slot, self.header.offset.into());
                writer.write_header(self.header).map(|()| false)
            }
        }
    }
}

/// A trial is over when it is confirmed, when its time is up, or at a reset. Until then the spare
/// slot holds the table to go back to, and takes no upload.
impl<S: Slot, const BUFFER: usize> Spare<'_, S, BUFFER, Safeguards> {
    /// Like [`Spare::begin`], for a table that is kept only if it is confirmed within `timeout_ms`
    /// of the split that first lends it.
    ///
    /// ```
    /// # use lr_core_nostd::update::{Safeguards, UpdateError};
    /// # use lr_doctests::{lamp, slots};
    /// let mut slots = slots().guarded(Safeguards::new().with_trials());
    /// let (_, mut spare) = slots.split();
    /// spare.begin_trial(lamp::BLOB.len() as u32, 0, 1000)?;
    /// spare.write(lamp::BLOB)?;
    /// spare.commit(|_| true)?;
    ///
    /// let (current, spare) = slots.split();
    /// assert!(current.is_some() && spare.is_on_trial());
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn begin_trial(
        &mut self,
        blob_len: u32,
        signature_len: u32,
        timeout_ms: u32,
    ) -> Result<(), UpdateError> {
        self.begin_on_trial(blob_len, signature_len, timeout_ms)
    }

    /// Whether the table that was lent with this spare is on trial, and can still be confirmed.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::slots_on_trial;
    /// // A table has just been sent for a trial of one second.
    /// let mut slots = slots_on_trial();
    /// let (_, mut spare) = slots.split();
    /// assert!(spare.is_on_trial());
    /// assert_eq!(spare.begin(100, 0), Err(UpdateError::OnTrial));
    /// ```
    pub fn is_on_trial(&self) -> bool {
        matches!(self.phase(), Some(Phase::Running(1..)))
    }

    /// Keeps the table on trial. The next split writes that to flash, and until then a reset still
    /// brings back the old table. Gives `false` if none is on trial.
    ///
    /// ```
    /// # use lr_doctests::slots_on_trial;
    /// // A table has just been sent for a trial of one second.
    /// let mut slots = slots_on_trial();
    /// let (_, mut spare) = slots.split();
    /// assert!(spare.confirm());
    ///
    /// let (current, spare) = slots.split();
    /// assert!(current.is_some() && !spare.is_on_trial());
    /// ```
    pub fn confirm(&mut self) -> bool {
        let is_on_trial = self.is_on_trial();
        if let Some(trial) = self.guard.trial.as_mut().filter(|_| is_on_trial) {
            trial.phase = Phase::Confirmed;
        }
        is_on_trial
    }

    /// Tells a trial that time has passed. Without this only a reset undoes one.
    ///
    /// ```
    /// # use lr_doctests::slots_on_trial;
    /// // A table has just been sent for a trial of one second.
    /// let mut slots = slots_on_trial();
    /// let (_, mut spare) = slots.split();
    /// spare.elapse(1000);
    ///
    /// // The device is back on its compiled-in table.
    /// assert!(slots.split().0.is_none());
    /// ```
    pub fn elapse(&mut self, milliseconds: u32) {
        if let Some(Phase::Running(left)) = self.guard.trial.as_mut().map(|it| &mut it.phase) {
            *left = left.saturating_sub(milliseconds);
        }
    }

    /// Whether to drop the parser and split again. A new or a confirmed table waits for the end of
    /// a record. A trial whose time is up does not, as under a bad table no record may ever end.
    ///
    /// ```
    /// # use lr_doctests::slots_on_trial;
    /// // A table has just been sent for a trial of one second.
    /// let mut slots = slots_on_trial();
    /// let (_, mut spare) = slots.split();
    /// assert!(!spare.should_switch(true));
    /// spare.elapse(1000);
    /// assert!(spare.should_switch(false));
    /// ```
    pub fn should_switch(&self, parser_is_idle: bool) -> bool {
        match self.phase() {
            Some(Phase::Running(0)) => true,
            Some(Phase::Confirmed) => parser_is_idle,
            _ => parser_is_idle && self.is_committed(),
        }
    }

    /// Why the split passed over a newer table than the one that it lent, if it did.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::slots_on_trial;
    /// // A table has just been sent for a trial of one second.
    /// let mut slots = slots_on_trial();
    /// let (_, mut spare) = slots.split();
    /// spare.elapse(1000);
    ///
    /// let (_, spare) = slots.split();
    /// assert_eq!(spare.passed_over(), Some(UpdateError::Unconfirmed));
    /// ```
    pub fn passed_over(&self) -> Option<UpdateError> {
        self.guard.passed_over
    }

    fn phase(&self) -> Option<Phase> {
        self.guard.trial.map(|trial| trial.phase)
    }
}

/// What a [`Session`](super::Session) needs, which has either kind of spare.
impl<S: Slot, const BUFFER: usize, G: Guard> Spare<'_, S, BUFFER, G> {
    pub(super) fn trial(&mut self) -> Option<&mut Trial> {
        self.guard.safeguards()?.trial.as_mut()
    }

    pub(super) fn takes_trials(&mut self) -> bool {
        self.guard.safeguards().is_some_and(|it| it.takes_trials)
    }

    pub(super) fn begin_on_trial(
        &mut self,
        blob_len: u32,
        signature_len: u32,
        timeout_ms: u32,
    ) -> Result<(), UpdateError> {
        if !self.takes_trials() {
            return Err(UpdateError::Unsupported);
        }
        self.begin(blob_len, signature_len)?;
        if let Some(safeguards) = self.guard.safeguards() {
            Trial::begin(safeguards, &self.header, &self.current, timeout_ms);
        }
        Ok(())
    }

    /// Succeeds once the table with `checksum` is the one that boots. If that is on trial, and the
    /// host came `through_it`, it is confirmed.
    pub(super) fn confirm_for_host(
        &mut self,
        checksum: u32,
        through_it: bool,
    ) -> Result<(), UpdateError> {
        let is_meant = |header: Header| header.payload_checksum == checksum;
        if self.current.is_some_and(is_meant) {
            return Ok(());
        }
        let trial = self.trial().filter(|trial| is_meant(trial.header));
        let trial = trial.ok_or(UpdateError::Unconfirmed)?;
        match trial.phase {
            Phase::Arriving(_) | Phase::Running(0) => return Err(UpdateError::Unconfirmed),
            Phase::Running(_) if through_it => trial.phase = Phase::Confirmed,
            Phase::Running(_) | Phase::Arrived(_) | Phase::Confirmed => {}
        }
        Err(UpdateError::Pending)
    }
}
