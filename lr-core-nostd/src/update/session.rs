//! Update mode: the device's end of the protocol.

use super::trial::Phase;
use super::wire::{CHUNK, Device, Framer, REPLY, Reply, Request, Table, VERSION};
use super::{Guard, Image, Slot, Spare, UpdateError};
use crate::width::saturate;

/// Update mode, in which the device answers `lr-compile flash`.
///
/// While it is open, give it every byte from the port and give the parser none: an upload's
/// bytes could spell a command. It borrows nothing, so it can outlive the switch to a new table.
#[derive(Debug)]
pub struct Session {
    framer: Framer,
    timeout: u32,
    /// Milliseconds until it closes, or 0 once it has.
    remaining: u32,
    /// The last step and its outcome. If the reply is lost the step comes again, and is answered
    /// from here.
    last: Option<(u8, Result<(), UpdateError>)>,
    /// Whether it has seen a time when no table ran on trial. Then it was not opened through the
    /// table that does now, and is no proof that that one works.
    predates_trial: bool,
}

impl Session {
    /// Opens update mode, until the host closes it or sends no request for `timeout_ms`.
    /// With 0 it is closed from the start.
    ///
    /// ```
    /// # use lr_core_nostd::update::Session;
    /// // What the action of an `update` command would do.
    /// let session = Session::open(10_000);
    /// assert!(session.is_open());
    /// ```
    pub const fn open(timeout_ms: u32) -> Self {
        Self {
            framer: Framer::new(),
            timeout: timeout_ms,
            remaining: timeout_ms,
            last: None,
            predates_trial: false,
        }
    }

    /// Whether the port still belongs to the session. A closed one ignores its input.
    ///
    /// ```
    /// # use lr_core_nostd::update::Session;
    /// let mut update = Some(Session::open(0));
    /// // Give the port back to the parser once the session has closed.
    /// update.take_if(|session| !session.is_open());
    /// assert!(update.is_none());
    /// ```
    pub fn is_open(&self) -> bool {
        self.remaining > 0
    }

    /// Tells the session that time has passed. Without this it never times out.
    ///
    /// ```
    /// # use lr_core_nostd::update::Session;
    /// let mut session = Session::open(10_000);
    /// session.elapse(9_999);
    /// assert!(session.is_open());
    /// session.elapse(1);
    /// assert!(!session.is_open());
    /// ```
    pub fn elapse(&mut self, milliseconds: u32) {
        self.remaining = self.remaining.saturating_sub(milliseconds);
    }

    /// Takes a byte from the host, and gives the bytes to send back unchanged: mostly none.
    ///
    /// `approve` sees a complete and valid upload before it can become current, and vetoes it by
    /// giving `false`. Check [`Image::signature`] there.
    ///
    /// ```
    /// # use lr_core_nostd::update::Session;
    /// # use lr_doctests::{HELLO, slots};
    /// # let mut slots = slots();
    /// let (_, mut spare) = slots.split();
    /// let (mut session, mut sent) = (Session::open(10_000), Vec::new());
    /// // `HELLO` is the first request of `lr-compile flash`.
    /// for &byte in HELLO {
    ///     sent.extend_from_slice(session.feed(byte, &mut spare, |_| true));
    /// }
    /// // The reply is one frame, between two zeros.
    /// assert!(matches!(sent[..], [0, _, .., 0]));
    /// ```
    #[must_use = "the host waits for these bytes"]
    pub fn feed<S: Slot, const BUFFER: usize>(
        &mut self,
        byte: u8,
        spare: &mut Spare<'_, S, BUFFER, impl Guard>,
        approve: impl FnOnce(&Image) -> bool,
    ) -> &[u8] {
        if !self.is_open() {
            return &[];
        }
        if spare.takes_trials() {
            let phase = spare.trial().map(|trial| trial.phase);
            self.predates_trial |= !matches!(phase, Some(Phase::Running(_)));
        }
        let Some(frame) = self.framer.read(byte).filter(|frame| frame.tag < REPLY) else {
            return &[];
        };
        self.remaining = self.timeout;
        let sequence = frame.sequence;
        let request = Request::read(frame.message, spare.takes_trials());
        let mut signatures = [0; CHUNK];
        let reply = match request.filter(|_| frame.tag == VERSION) {
            None => Reply::Refused(UpdateError::Unsupported.into()),
            Some(Request::Hello) => {
                self.last = None;
                Reply::Device(describe(spare))
            }
            Some(Request::Actions { from }) => {
                Reply::Actions(page(spare.firmware.signatures, from, &mut signatures))
            }
            Some(Request::Limits) => Reply::Limits {
                oldest_format: spare.firmware.oldest_format,
                values: spare.firmware.values.unwrap_or(spare.firmware.stack) as u32,
            },
            Some(Request::Close) => {
                self.remaining = 0;
                Reply::Done
            }
            Some(step) => {
                let outcome = match self.last {
                    Some((last, outcome)) if last == sequence => outcome,
                    _ => upload(step, spare, !self.predates_trial, approve),
                };
                self.last = Some((sequence, outcome));
                outcome.map_or_else(|error| Reply::Refused(error.into()), |()| Reply::Done)
            }
        };
        let frame = self.framer.write(REPLY | VERSION, sequence, &reply);
        frame.unwrap_or_default()
    }
}

fn upload<S: Slot, const BUFFER: usize>(
    step: Request,
    spare: &mut Spare<'_, S, BUFFER, impl Guard>,
    may_confirm: bool,
    approve: impl FnOnce(&Image) -> bool,
) -> Result<(), UpdateError> {
    match (step, spare.progress()) {
        (
            Request::Begin {
                blob_len,
                signature_len,
            },
            _,
        ) => spare.begin(blob_len, signature_len),
        (Request::Write { offset, bytes }, Some((received, _))) if offset == received => {
            spare.write(bytes)
        }
        (Request::Commit { checksum }, Some((_, received))) if checksum == received => {
            spare.commit(approve)
        }
        (
            Request::BeginTrial {
                blob_len,
                signature_len,
                timeout_ms,
            },
            _,
        ) => spare.begin_on_trial(blob_len, signature_len, timeout_ms),
        (Request::Confirm { checksum }, _) => spare.confirm_for_host(checksum, may_confirm),
        _ => Err(UpdateError::OutOfOrder),
    }
}

fn describe<S: Slot, const BUFFER: usize>(spare: &Spare<'_, S, BUFFER, impl Guard>) -> Device {
    let firmware = spare.firmware;
    Device {
        format: crate::format::VERSION,
        features: firmware.features.bits(),
        stack: firmware.stack as u32,
        text: firmware.text as u32,
        tokens: firmware.tokens,
        actions: firmware.signatures.len() as u32,
        capacity: spare.capacity(),
        current: spare.current.map(|header| Table {
            generation: header.generation,
            len: header.blob_len.wrapping_add(header.signature_len),
            checksum: header.payload_checksum,
        }),
    }
}

/// As many of the signatures after the first `from` as fit in `buffer`.
fn page<'a>(signatures: &[u32], from: u32, buffer: &'a mut [u8]) -> &'a [u8] {
    let wanted = signatures.get(saturate(from)..).unwrap_or_default();
    for (place, signature) in buffer.as_chunks_mut().0.iter_mut().zip(wanted) {
        *place = signature.to_le_bytes();
    }
    buffer.get(..size_of_val(wanted)).unwrap_or(buffer)
}
