//! Why an upload stopped, and what to do about it.

use std::{fmt, io};

use lr_core_nostd::update::UpdateError;
use lr_core_nostd::update::wire::{Refusal, VERSION};

use super::link::ATTEMPTS;

#[derive(Debug)]
pub enum Error {
    /// Nothing answered the first request.
    Absent,
    /// The device stopped answering.
    Silent,
    Port(io::Error),
    /// The device speaks this other version of the protocol.
    Protocol(u8),
    /// A reply with a good checksum that the protocol does not allow.
    Unintelligible,
    /// Each way in which the blob does not fit the device.
    Mismatch(Vec<String>),
    Refused(Refusal),
    /// The line failed after the commit was sent, so the device may have carried it out.
    Unconfirmed(Box<Error>),
    /// The firmware takes no table on trial.
    NoTrials,
    /// A trial ended before it was confirmed, and the device has its old table again.
    Undone,
    /// A table went on trial, and the device has not answered since.
    Unreached(Box<Error>),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Port(error)
    }
}

impl Error {
    /// Whether the device refused for this reason.
    pub(super) fn is(&self, reason: UpdateError) -> bool {
        matches!(self, Self::Refused(refusal) if refusal.error() == Some(reason))
    }

    fn cause(&self) -> String {
        match self {
            Self::Absent => "no device answers: check the port and --baud, and that the firmware \
                             is in update mode (--open TEXT types the command that opens it)"
                .into(),
            Self::Silent => format!(
                "the device stopped answering ({ATTEMPTS} attempts): check the cable and its \
                 power, or raise --timeout if it is slow to erase"
            ),
            Self::Port(error) => format!("the port failed, or was unplugged: {error}"),
            Self::Protocol(version) => format!(
                "the device speaks version {version} of the update protocol and this lr-compile \
                 version {VERSION}: use the release that its firmware was built with"
            ),
            Self::Unintelligible => "the device's reply is not part of the update protocol".into(),
            Self::Mismatch(reasons) => {
                let reasons: String = reasons.iter().map(|line| format!("\n- {line}")).collect();
                format!("the table does not fit the device:{reasons}")
            }
            Self::Refused(refusal) => format!("the device refused: {}", explain(*refusal)),
            Self::Unconfirmed(cause) => cause.cause(),
            Self::NoTrials => "the firmware takes no table on trial: build it with \
                               `Safeguards::with_trials`, or flash without --trial"
                .into(),
            Self::Undone => "the trial failed: the device was not reached through the new table \
                             in time, or was reset"
                .into(),
            Self::Unreached(cause) => match **cause {
                Self::Absent => "the trial failed: the device no longer answers".into(),
                _ => cause.cause(),
            },
        }
    }
}

fn explain(refusal: Refusal) -> String {
    let Some(error) = refusal.error() else {
        let code = refusal.code;
        return format!("reason {code}, which a later release of lr-compile can name");
    };
    let advice = match error {
        UpdateError::Vetoed => {
            "; if it wants a signature, give one with --signature, \
             made for the blob in the format that it reads"
        }
        UpdateError::Pending => "; end the record that it is reading, then flash again",
        UpdateError::OnTrial => "; wait for that trial to end, or reset the device",
        UpdateError::Unsigned => "; sign it with --key and --serial",
        UpdateError::Foreign => "; sign it with the key whose public half the firmware has",
        UpdateError::Altered => "; get it again from whoever signed it",
        UpdateError::Downgrade(_) => "; sign it with a --serial that is no lower",
        UpdateError::OutOfOrder => "; it may have been reset, so flash again",
        UpdateError::Flash | UpdateError::ReadBack => "; the slot may be worn or write-protected",
        _ => "",
    };
    format!("{error}{advice}")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let consequence = match self {
            Self::Absent => "Nothing was uploaded.",
            Self::Unconfirmed(_) => {
                "The device has its old table or the new one: flash again to be sure."
            }
            Self::Undone => "The device has gone back to its old table.",
            Self::Unreached(_) => {
                "A reset brings back the old table, unless the firmware has confirmed the new one."
            }
            _ => "The device keeps its current table.",
        };
        write!(f, "{}\n{consequence}", self.cause())
    }
}
