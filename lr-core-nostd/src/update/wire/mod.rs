//! The update protocol's messages, shared with `lr-compile`. The bytes are stable, and
//! `docs/internals/update-protocol.md` specifies them; these types are not.

mod frame;
mod message;
mod refusal;
#[cfg(test)]
mod tests;

pub use frame::{Frame, Framer};
pub use message::Message;
pub use refusal::Refusal;
use serde::{Deserialize, Serialize};

use super::CASTAGNOLI;

/// The version of the protocol, which starts every frame.
pub const VERSION: u8 = 1;
/// Added to the version in replies, so that neither end takes an echo for the other's frame.
pub const REPLY: u8 = 0x80;
/// The most bytes in a [`Request::Write`] or a [`Reply::Actions`].
pub const CHUNK: usize = 64;

/// The CRC-32C of `bytes`.
pub fn checksum(bytes: &[u8]) -> u32 {
    extend_checksum(0, bytes)
}

/// The [`checksum`] of some bytes and then `more`, given that of the first.
#[inline(never)]
pub(super) fn extend_checksum(checksum: u32, more: &[u8]) -> u32 {
    // Undoes the CRC's last step, to go on from where it ended.
    let mut digest = CASTAGNOLI.digest_with_initial((!checksum).reverse_bits());
    digest.update(more);
    digest.finalize()
}

/// From the host to the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Request<'a> {
    /// Starts a conversation, and asks for [`Reply::Device`].
    Hello,
    /// Asks for [`Reply::Actions`].
    Actions {
        /// The index of the first action wanted.
        from: u32,
    },
    /// Starts an upload.
    Begin {
        /// Bytes of blob.
        blob_len: u32,
        /// Bytes of signature that follow them.
        signature_len: u32,
    },
    /// The next piece of the upload.
    Write {
        /// The bytes sent before this piece.
        offset: u32,
        /// At most [`CHUNK`] bytes.
        bytes: &'a [u8],
    },
    /// Asks the device to validate the upload and make it current.
    Commit {
        /// The [`checksum`] of the blob and its signature.
        checksum: u32,
    },
    /// Ends update mode.
    Close,
    /// Asks a device that reads format 2 for [`Reply::Limits`].
    Limits,
    /// Starts the upload of a table that goes on trial.
    #[serde(skip_deserializing)]
    BeginTrial {
        /// Bytes of blob.
        blob_len: u32,
        /// Bytes of signature that follow them.
        signature_len: u32,
        /// How long the table may run unconfirmed.
        timeout_ms: u32,
    },
    /// Asks the device to keep the table on trial. It is done once that table is the one that boots.
    #[serde(skip_deserializing)]
    Confirm {
        /// As in [`Request::Commit`].
        checksum: u32,
    },
}

impl<'a> Request<'a> {
    /// Reads a message. Those of a trial are apart, so that firmware without trials links no reader
    /// for them.
    #[inline(always)]
    pub fn read(message: &'a [u8], takes_trials: bool) -> Option<Self> {
        match message {
            [7, fields @ ..] if takes_trials => {
                let (blob_len, signature_len, timeout_ms) = postcard::from_bytes(fields).ok()?;
                Some(Self::BeginTrial {
                    blob_len,
                    signature_len,
                    timeout_ms,
                })
            }
            [8, fields @ ..] if takes_trials => {
                let checksum = postcard::from_bytes(fields).ok()?;
                Some(Self::Confirm { checksum })
            }
            _ => postcard::from_bytes(message).ok(),
        }
    }
}

/// From the device to the host, one for each request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply<'a> {
    /// The request was carried out.
    Done,
    /// The request was not carried out.
    Refused(Refusal),
    /// What the device has.
    Device(Device),
    /// Signatures of actions, four bytes each, least significant first.
    Actions(&'a [u8]),
    /// What [`Device`] has no field for.
    Limits {
        /// The oldest blob format that it runs.
        oldest_format: u8,
        /// The entries of its stack that can hold a value at once.
        values: u32,
    },
}

/// What a device has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Device {
    /// The newest blob format that it runs.
    pub format: u8,
    /// The parts of the runtime that it links, as bits.
    pub features: u32,
    /// Entries in its parser's stack.
    pub stack: u32,
    /// Bytes in its parser's text buffer.
    pub text: u32,
    /// Identifies the tokens of its own lexer, or is 0.
    pub tokens: u32,
    /// How many actions it has.
    pub actions: u32,
    /// The most bytes of blob and signature that its spare slot takes.
    pub capacity: u32,
    /// The table that it boots, unless that is the compiled-in one.
    pub current: Option<Table>,
}

/// Identifies the contents of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table {
    /// As in the slot's header.
    pub generation: u32,
    /// Bytes of blob and signature.
    pub len: u32,
    /// Their [`checksum`].
    pub checksum: u32,
}
