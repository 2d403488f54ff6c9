//! One conversation with a device: greet, compare, send, commit, close.

use lr_core_nostd::Blob;
use lr_core_nostd::update::UpdateError;
use lr_core_nostd::update::wire::{CHUNK, Device, Reply, Request, checksum};

use super::link::ATTEMPTS;
use super::profile::Profile;
use super::{Error, Link, Port, Signer, Trial};

/// Ends whatever the console has received so far. Ctrl-C clears a line editor and spoils the
/// record for a bare parser, so the line ending never completes half a command.
const ABANDON_LINE: &[u8] = b"\x03\r\n";

pub struct Upload<'a> {
    /// One table in at least one format, the newest first. The device gets the first that fits it.
    pub blobs: &'a [Blob<'a>],
    pub signer: &'a Signer,
    /// The command that makes the firmware open update mode.
    pub open: Option<&'a str>,
    pub trial: Option<Trial<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Installed,
    /// It runs, and only the firmware can confirm it.
    OnTrial,
    /// Nothing was written, which saves wear and keeps the table to roll back to.
    AlreadyCurrent,
}

impl<'a> Upload<'a> {
    /// Gives the blob that the device now has. Tells `progress` the bytes that the device has
    /// acknowledged, and how many there are in all.
    pub fn run(
        &self,
        link: &mut Link<impl Port>,
        progress: impl FnMut(usize, usize),
    ) -> Result<(Outcome, Blob<'a>), Error> {
        let outcome = greet(link, self.open, ATTEMPTS).and_then(|device| {
            let blob = Profile::ask(link, device)?.choose(self.blobs, self.signer.len())?;
            let payload = [blob.bytes(), &self.signer.sign(blob.bytes())].concat();
            let outcome = self.install(link, device, blob, &payload, progress)?;
            Ok((outcome, blob, checksum(&payload)))
        });
        let is_listening = !matches!(
            outcome,
            Err(Error::Absent | Error::Silent | Error::Port(_) | Error::Unconfirmed(_))
        );
        close(link, is_listening);
        let (outcome, blob, checksum) = outcome?;
        match self.trial.filter(|_| outcome == Outcome::Installed) {
            None => {}
            Some(Trial { reopen: None, .. }) => return Ok((Outcome::OnTrial, blob)),
            Some(trial) => trial.confirm(link, checksum, self.open)?,
        }
        Ok((outcome, blob))
    }

    fn begin(&self, link: &mut Link<impl Port>, blob: Blob<'_>) -> Result<(), Error> {
        let (blob_len, signature_len) = (blob.len() as u32, self.signer.len() as u32);
        let request = match self.trial {
            None => Request::Begin {
                blob_len,
                signature_len,
            },
            Some(Trial { timeout_ms, .. }) => Request::BeginTrial {
                blob_len,
                signature_len,
                timeout_ms,
            },
        };
        match link.ask(request, done) {
            Err(error) if self.trial.is_some() && error.is(UpdateError::Unsupported) => {
                Err(Error::NoTrials)
            }
            outcome => outcome,
        }
    }

    fn install(
        &self,
        link: &mut Link<impl Port>,
        device: Device,
        blob: Blob<'_>,
        payload: &[u8],
        mut progress: impl FnMut(usize, usize),
    ) -> Result<Outcome, Error> {
        let checksum = checksum(payload);
        let current = device.current.map(|it| (it.len as usize, it.checksum));
        if current == Some((payload.len(), checksum)) {
            return Ok(Outcome::AlreadyCurrent);
        }

        self.begin(link, blob)?;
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
            progress(sent, payload.len());
        }
        match link.ask(Request::Commit { checksum }, done) {
            Ok(()) => Ok(Outcome::Installed),
            Err(refused @ Error::Refused(_)) => Err(refused),
            Err(lost) => Err(Error::Unconfirmed(lost.into())),
        }
    }
}

/// Asks the device what it has, after typing the command that opens update mode, if there is one.
pub(super) fn greet(
    link: &mut Link<impl Port>,
    open: Option<&str>,
    attempts: usize,
) -> Result<Device, Error> {
    // With each attempt, as some boards restart when the port opens and miss the first.
    let line = |command: &str| [ABANDON_LINE, command.as_bytes(), b"\r\n"].concat();
    let text = open.map(line).unwrap_or_default();
    let answer = link.ask_after(&text, attempts, Request::Hello, |reply| match reply {
        Reply::Device(device) => Some(device),
        _ => None,
    });
    answer.map_err(|error| match error {
        Error::Silent => Error::Absent,
        other => other,
    })
}

/// Ends update mode, and leaves the console ready for a command.
pub(super) fn close(link: &mut Link<impl Port>, is_listening: bool) {
    // A device that has closed cannot repeat a lost reply, so this is no cause for failure.
    if !is_listening || link.ask_after(b"", 2, Request::Close, done).is_err() {
        // Its console may have received frames, which would spoil the next command.
        let _ = link.type_text(ABANDON_LINE);
    }
}

/// Whether `frame` holds text between two line endings, as a blob's help may. A device that is
/// reset in mid-upload gives the next frames to its console, which would take that for a command.
fn spells_a_line(frame: &[u8]) -> bool {
    let is_text = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t');
    // The first and last pieces hold the frame's zeros.
    let mut pieces = frame.split(|byte| b"\r\n".contains(byte));
    pieces.any(|piece| !piece.is_empty() && piece.iter().all(is_text))
}

pub(super) fn done(reply: Reply) -> Option<()> {
    (reply == Reply::Done).then_some(())
}
