//! What firmware offers a blob, and why a blob is refused.

use super::{Blob, Needs};
use crate::format::Features;
use crate::format::records::signature::EARLY;
use core::fmt;

/// Why a blob was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start as a blob does.
    NotABlob,
    /// The blob is in this format, which the runtime does not know.
    Version(u8),
    /// The bytes end before the blob does.
    Truncated,
    /// The blob is damaged.
    Crc,
    /// The CRC holds, but the tables contradict themselves.
    Structure,
    /// The firmware was built without these parts of the driver.
    Features(Features),
    /// The firmware has no action with this hash of name and signature, or would have it run at
    /// another time.
    Action(u32),
    /// The blob needs this many stack entries, which is more than the firmware has.
    Stack(usize),
    /// The blob needs this many bytes of text, which is more than the firmware has.
    Text(usize),
    /// The blob's tokens are not those that the firmware supplies.
    Tokens,
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotABlob => f.write_str("not a table blob"),
            Self::Version(version) => write!(f, "blob format {version} is unknown to this runtime"),
            Self::Truncated => f.write_str("the blob is cut short"),
            Self::Crc => f.write_str("the blob is damaged: its CRC is wrong"),
            Self::Structure => f.write_str("the blob's tables are malformed"),
            Self::Features(features) => write!(f, "the firmware lacks the features: {features}"),
            Self::Action(hash) => write!(f, "the firmware lacks the action {hash:#010x}"),
            Self::Stack(entries) => write!(f, "the blob needs a stack of {entries} entries"),
            Self::Text(bytes) => write!(f, "the blob needs a text buffer of {bytes} bytes"),
            Self::Tokens => f.write_str("the blob's tokens differ from the firmware's"),
        }
    }
}

impl core::error::Error for LoadError {}

/// What firmware offers a blob. Generated code has one as `FIRMWARE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Firmware<'a> {
    /// The hash of each action's name and signature.
    pub signatures: &'a [u32],
    /// The parts of the driver that are linked.
    pub features: Features,
    /// Entries of the parser's stack.
    pub stack: usize,
    /// Bytes of the text buffer.
    pub text: usize,
    /// Identifies the token list of the firmware's own lexer, or is 0 where the blob has the lexer.
    pub tokens: u32,
}

impl<'a> Firmware<'a> {
    /// Firmware that takes bytes, and leaves lexing to the blob.
    pub const fn new(signatures: &'a [u32], features: Features, stack: usize, text: usize) -> Self {
        Self {
            signatures,
            features,
            stack,
            text,
            tokens: 0,
        }
    }

    /// The same firmware with a lexer of its own.
    pub const fn with_tokens(self, tokens: u32) -> Self {
        Self { tokens, ..self }
    }

    /// Opens the blob at the start of `bytes`, and checks that this firmware can run it.
    pub fn check<'b>(&self, bytes: &'b [u8]) -> Result<Blob<'b>, LoadError> {
        let blob = Blob::open(bytes)?;
        self.meets(blob.needs())?;
        match blob.signatures().find(|&hash| self.action(hash).is_none()) {
            Some(hash) => Err(LoadError::Action(hash)),
            // Some action is there twice, and a parser has no room to map more than its own.
            None if blob.signatures().len() > self.signatures.len() => Err(LoadError::Structure),
            None => Ok(blob),
        }
    }

    /// The firmware's number for the action that a blob calls `signature`.
    ///
    /// A blob may delay an action that the firmware expects early, but never the reverse: firmware
    /// that acts at once must not be called for half a record.
    pub fn action(&self, signature: u32) -> Option<usize> {
        self.signatures
            .iter()
            .position(|&ours| ours == signature || ours == signature | EARLY)
    }

    #[inline(always)]
    pub(crate) fn meets(&self, needs: Needs) -> Result<(), LoadError> {
        let lacking = needs.features.without(self.features);
        if !lacking.is_empty() {
            Err(LoadError::Features(lacking))
        } else if needs.stack > self.stack {
            Err(LoadError::Stack(needs.stack))
        } else if needs.text > self.text {
            Err(LoadError::Text(needs.text))
        } else if needs.tokens != self.tokens {
            Err(LoadError::Tokens)
        } else {
            Ok(())
        }
    }
}
