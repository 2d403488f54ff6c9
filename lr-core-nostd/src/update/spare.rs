//! Writes the next table into the slot that no parser is reading.

use super::image::Header;
use super::wire::extend_checksum;
use super::writer::Writer;
use super::{Guard, Image, Slot, UpdateError};
use crate::Firmware;

/// The slot that no parser is reading, from [`Slots::split`](super::Slots::split).
///
/// A [`Session`](super::Session) fills it from a serial line. For any other source, call
/// [`begin`](Self::begin), [`write`](Self::write) and [`commit`](Self::commit). After an error,
/// begin again.
///
/// ```
/// # use lr_core_nostd::update::{Slot, Spare, UpdateError};
/// fn install(spare: &mut Spare<impl Slot>, blob: &[u8]) -> Result<(), UpdateError> {
///     spare.begin(blob.len() as u32, 0)?;
///     spare.write(blob)?;
///     spare.commit(|_candidate| true)
/// }
/// ```
pub struct Spare<'a, S, const BUFFER: usize = 32, G = ()> {
    writer: Writer<'a, S, BUFFER>,
    pub(super) firmware: &'a Firmware<'a>,
    /// The header of the table that boots, if one does.
    pub(super) current: Option<Header>,
    /// The header to write at the end. Its checksum covers what has arrived so far.
    pub(super) header: Header,
    state: State,
    pub(super) guard: &'a mut G,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    Receiving {
        received: u32,
    },
    Committed,
    /// The other slot's table is on trial, so this slot must stay as it is.
    Fallback,
}

impl<'a, S: Slot, const BUFFER: usize, G: Guard> Spare<'a, S, BUFFER, G> {
    /// No word is written twice, so the header, which comes last, shares none with the blob.
    const BLOB_OFFSET: usize = Header::LEN.next_multiple_of(S::WRITE_SIZE);

    pub(super) fn new(
        slot: &'a mut S,
        firmware: &'a Firmware<'a>,
        other: Option<Header>,
        other_is_current: bool,
        guard: &'a mut G,
    ) -> Self {
        // A table that only this firmware refuses still counts: a later firmware may take it.
        let generation = other.map_or(0, |other| other.generation);
        let (current, state) = match guard.safeguards().and_then(|it| it.trial) {
            Some(trial) => (trial.fallback, State::Fallback),
            None => (other.filter(|_| other_is_current), State::Idle),
        };
        Self {
            writer: Writer::new(slot),
            firmware,
            current,
            header: Header {
                offset: Self::BLOB_OFFSET as u16,
                generation: generation.wrapping_add(1).max(1),
                replaces: other.map_or(0, Header::checksum),
                ..Header::default()
            },
            state,
            guard,
        }
    }

    /// The most bytes of blob and signature that fit.
    ///
    /// ```
    /// # use lr_doctests::slots;
    /// # let mut slots = slots();
    /// let (_, spare) = slots.split();
    /// // The slot has 4 KiB, and its header takes 32 bytes.
    /// assert_eq!(spare.capacity(), 4096 - 32);
    /// ```
    pub fn capacity(&self) -> u32 {
        let slot = &self.writer.slot;
        let len = slot.capacity().min(slot.bytes().len());
        let len = u32::try_from(len).unwrap_or(u32::MAX);
        let whole_pages = len - len % S::ERASE_SIZE as u32;
        whole_pages.saturating_sub(Self::BLOB_OFFSET as u32)
    }

    /// Starts an upload, giving up whatever the slot held. Pages are erased as they are reached.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::{lamp, slots};
    /// # let mut slots = slots();
    /// let (_, mut spare) = slots.split();
    /// assert_eq!(spare.begin(100_000, 0), Err(UpdateError::TooLarge));
    /// assert_eq!(spare.begin(lamp::BLOB.len() as u32, 0), Ok(()));
    /// ```
    pub fn begin(&mut self, blob_len: u32, signature_len: u32) -> Result<(), UpdateError> {
        self.interrupt()?;
        match blob_len.checked_add(signature_len) {
            Some(len) if len <= self.capacity() => {}
            _ => return Err(UpdateError::TooLarge),
        }
        if let Some(safeguards) = self.guard.safeguards() {
            safeguards.expect(signature_len)?;
            safeguards.trial = None;
        }
        self.header.blob_len = blob_len;
        self.header.signature_len = signature_len;
        self.header.payload_checksum = 0;
        self.writer.restart(Self::BLOB_OFFSET as u32)?;
        self.state = State::Receiving { received: 0 };
        Ok(())
    }

    /// Adds the next bytes of the blob and then of the signature, in pieces of any size.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::{lamp, slots};
    /// # let mut slots = slots();
    /// let (_, mut spare) = slots.split();
    /// spare.begin(lamp::BLOB.len() as u32, 0)?;
    /// for packet in lamp::BLOB.chunks(20) {
    ///     spare.write(packet)?;
    /// }
    /// assert_eq!(spare.write(b"more"), Err(UpdateError::OutOfOrder));
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), UpdateError> {
        let received = self.interrupt()?.zip(u32::try_from(bytes.len()).ok());
        let received = received
            .and_then(|(before, more)| before.checked_add(more))
            .filter(|&received| received <= self.announced())
            .ok_or(UpdateError::OutOfOrder)?;
        self.writer.write(bytes)?;
        self.header.payload_checksum = extend_checksum(self.header.payload_checksum, bytes);
        self.state = State::Receiving { received };
        Ok(())
    }

    /// Reads the upload back, validates it for the firmware and shows it to `approve`. Only if
    /// that gives `true` does it become the table that boots and that the next split lends. A
    /// table on trial is lent, and does not boot.
    ///
    /// ```
    /// # use lr_core_nostd::update::{Image, UpdateError};
    /// # use lr_doctests::{lamp, slots};
    /// # let mut slots = slots();
    /// let (_, mut spare) = slots.split();
    /// spare.begin(lamp::BLOB.len() as u32, 0)?;
    /// spare.write(lamp::BLOB)?;
    /// let is_signed = |candidate: &Image| !candidate.signature().is_empty();
    /// assert_eq!(spare.commit(is_signed), Err(UpdateError::Vetoed));
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn commit(&mut self, approve: impl FnOnce(&Image) -> bool) -> Result<(), UpdateError> {
        if self.interrupt()? != Some(self.announced()) {
            return Err(UpdateError::OutOfOrder);
        }
        self.writer.flush()?;
        let candidate = Image::under(self.header, self.writer.slot.bytes());
        let candidate = candidate.ok_or(UpdateError::ReadBack)?;
        if let Some(safeguards) = self.guard.safeguards() {
            safeguards.admit(&candidate)?;
        }
        let checked = self.firmware.outline(candidate.blob());
        checked.map_err(UpdateError::Invalid)?;
        if !approve(&candidate) {
            return Err(UpdateError::Vetoed);
        }
        if let Some(trial) = self.guard.safeguards().and_then(|it| it.trial.as_mut()) {
            trial.arrive(self.header.payload_checksum);
        } else {
            self.writer.write_header(self.header)?;
            self.current = Some(self.header);
        }
        self.state = State::Committed;
        Ok(())
    }

    /// Whether a new table is waiting. Once the parser is between records, split again.
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::{lamp, slots};
    /// # let mut slots = slots();
    /// let (_, mut spare) = slots.split();
    /// spare.begin(lamp::BLOB.len() as u32, 0)?;
    /// spare.write(lamp::BLOB)?;
    /// assert!(!spare.is_committed());
    /// spare.commit(|_| true)?;
    /// assert!(spare.is_committed());
    /// # Ok::<(), UpdateError>(())
    /// ```
    pub fn is_committed(&self) -> bool {
        self.state == State::Committed
    }

    /// How far the upload has come, and the checksum of those bytes.
    pub(super) fn progress(&self) -> Option<(u32, u32)> {
        match self.state {
            State::Receiving { received } => Some((received, self.header.payload_checksum)),
            State::Idle | State::Committed | State::Fallback => None,
        }
    }

    fn announced(&self) -> u32 {
        self.header.blob_len.wrapping_add(self.header.signature_len)
    }

    /// Gives the bytes received and ends the upload. A step resumes it only on success, so a word
    /// whose write failed is never written again before an erase.
    fn interrupt(&mut self) -> Result<Option<u32>, UpdateError> {
        if self.is_committed() {
            return Err(UpdateError::Pending);
        } else if self.guard.safeguards().is_some() && self.state == State::Fallback {
            return Err(UpdateError::OnTrial);
        }
        let received = self.progress().map(|(received, _)| received);
        self.state = State::Idle;
        Ok(received)
    }
}
