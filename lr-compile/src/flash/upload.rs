//! One conversation with a device: greet, compare, send, commit, close.

use lr_core_nostd::update::wire::{CHUNK, Device, Reply, Request, checksum};
use lr_core_nostd::{Blob, Features, Firmware};

use super::link::ATTEMPTS;
use super::{Error, Link, Port, mismatches};

/// Ends whatever the console has received so far. Ctrl-C clears a line editor and spoils the
/// record for a bare parser, so the line ending never completes half a command.
const ABANDON_LINE: &[u8] = b"\x03\r\n";
/// Far more than firmware has; it bounds the conversation whatever a device claims.
const MOST_ACTIONS: u32 = 1 << 16;

pub struct Upload<'a> {
    pub blob: &'a Blob<'a>,
    pub signature: &'a [u8],
    /// The command that makes the firmware open update mode.
    pub open: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Installed,
    /// Nothing was written, which saves wear and keeps the table to roll back to.
    AlreadyCurrent,
}

impl Upload<'_> {
    /// Tells `progress` the bytes that the device has acknowledged.
    pub fn run(
        &self,
        link: &mut Link<impl Port>,
        progress: impl FnMut(usize),
    ) -> Result<Outcome, Error> {
        let outcome = self
            .greet(link)
            .and_then(|device| self.install(link, device, progress));
        let listening = !matches!(
            outcome,
            Err(Error::Absent | Error::Silent | Error::Port(_) | Error::Unconfirmed(_))
        );
        // A device that has closed cannot repeat a lost reply, so this is no cause for failure.
        if !listening || link.ask_after(b"", 2, Request::Close, done).is_err() {
            // Its console may have received frames, which would spoil the next command.
            let _ = link.type_text(ABANDON_LINE);
        }
        outcome
    }

    fn greet(&self, link: &mut Link<impl Port>) -> Result<Device, Error> {
        // With each attempt, as some boards restart when the port opens and miss the first.
        let line = |command: &str| [ABANDON_LINE, command.as_bytes(), b"\r\n"].concat();
        let text = self.open.map(line).unwrap_or_default();
        let answer = link.ask_after(&text, ATTEMPTS, Request::Hello, |reply| match reply {
            Reply::Device(device) => Some(device),
            _ => None,
        });
        answer.map_err(|error| match error {
            Error::Silent => Error::Absent,
            other => other,
        })
    }

    fn install(
        &self,
        link: &mut Link<impl Port>,
        device: Device,
        mut progress: impl FnMut(usize),
    ) -> Result<Outcome, Error> {
        let payload = [self.blob.bytes(), self.signature].concat();
        let checksum = checksum(&payload);
        let current = device.current.map(|it| (it.len as usize, it.checksum));
        if current == Some((payload.len(), checksum)) {
            return Ok(Outcome::AlreadyCurrent);
        }
        self.check_fit(&device, &actions(link, device.actions)?)?;

        let begin = Request::Begin {
            blob_len: self.blob.len() as u32,
            signature_len: self.signature.len() as u32,
        };
        link.ask(begin, done)?;
        let mut sent = 0;
        while sent < payload.len() {
            let write = |len| Request::Write {
                offset: sent as u32,
                bytes: &payload[sent..][..len],
            };
            let mut lengths = 1..=CHUNK.min(payload.len() - sent);
            let len = lengths.rfind(|&len| !spells_a_line(&link.next_frame(write(len))));
            let len = len.unwrap_or(1);
            link.ask(write(len), done)?;
            sent += len;
            progress(sent);
        }
        match link.ask(Request::Commit { checksum }, done) {
            Ok(()) => Ok(Outcome::Installed),
            Err(refused @ Error::Refused(_)) => Err(refused),
            Err(lost) => Err(Error::Unconfirmed(lost.into())),
        }
    }

    fn check_fit(&self, device: &Device, signatures: &[u32]) -> Result<(), Error> {
        let (ours, theirs) = (self.blob.version(), device.format);
        if ours > theirs {
            return Err(Error::Mismatch(vec![format!(
                "the table is in format {ours}, and the firmware reads up to format {theirs}"
            )]));
        }
        let features = Features::from_bits(device.features);
        let (stack, text) = (device.stack as usize, device.text as usize);
        let firmware = Firmware::new(signatures, features, stack, text).with_tokens(device.tokens);
        let mut reasons = mismatches(self.blob, &firmware);
        let (len, capacity) = (self.blob.len() + self.signature.len(), device.capacity);
        if len > capacity as usize {
            let named = self.blob.tokens().any(|token| token.name().is_some());
            let advice = if named {
                "; --strip leaves out names and help"
            } else {
                ""
            };
            reasons.push(format!(
                "the table has {len} bytes, and the slot takes {capacity}{advice}"
            ));
        }
        match reasons.is_empty() {
            true => Ok(()),
            false => Err(Error::Mismatch(reasons)),
        }
    }
}

/// The signatures of the device's `count` actions.
fn actions(link: &mut Link<impl Port>, count: u32) -> Result<Vec<u32>, Error> {
    let mut signatures = Vec::new();
    while signatures.len() < count as usize {
        let from = signatures.len() as u32;
        let page = link.ask(Request::Actions { from }, |reply| match reply {
            Reply::Actions(bytes) => Some(bytes.as_chunks().0.to_vec()),
            _ => None,
        })?;
        if page.is_empty() || count > MOST_ACTIONS {
            return Err(Error::Unintelligible);
        }
        signatures.extend(page.into_iter().map(u32::from_le_bytes));
    }
    Ok(signatures)
}

/// Whether `frame` holds text between two line endings, as a blob's help may. A device that is
/// reset in mid-upload gives the next frames to its console, which would take that for a command.
fn spells_a_line(frame: &[u8]) -> bool {
    let is_text = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t');
    // The first and last pieces hold the frame's zeros.
    let mut pieces = frame.split(|byte| b"\r\n".contains(byte));
    pieces.any(|piece| !piece.is_empty() && piece.iter().all(is_text))
}

fn done(reply: Reply) -> Option<()> {
    (reply == Reply::Done).then_some(())
}
