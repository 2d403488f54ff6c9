//! Why a blob is refused.

use crate::format::Features;
use core::fmt;

/// Why a blob was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start as a blob does.
    NotABlob,
    /// The blob is in this format, which the firmware does not read.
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
    /// another time. A value of an enum that it lacks is reported in the same way.
    Action(u32),
    /// The blob needs this many stack entries, which is more than the firmware has.
    Stack(usize),
    /// The blob needs this many bytes of text, which is more than the firmware has.
    Text(usize),
    /// The blob's tokens are not those that the firmware supplies.
    Tokens,
    /// The blob needs this many values on the stack at once, which is more than the firmware has.
    Values(usize),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotABlob => f.write_str("not a table blob"),
            Self::Version(version) => {
                write!(f, "this firmware does not read blob format {version}")
            }
            Self::Truncated => f.write_str("the blob is cut short"),
            Self::Crc => f.write_str("the blob is damaged: its CRC is wrong"),
            Self::Structure => f.write_str("the blob's tables are malformed"),
            Self::Features(features) => write!(f, "the firmware lacks the features: {features}"),
            Self::Action(hash) => write!(f, "the firmware lacks the action {hash:#010x}"),
            Self::Stack(entries) => write!(f, "the blob needs a stack of {entries} entries"),
            Self::Text(bytes) => write!(f, "the blob needs a text buffer of {bytes} bytes"),
            Self::Values(count) => write!(f, "the blob needs a stack of {count} values"),
            Self::Tokens => f.write_str("the blob's tokens differ from the firmware's"),
        }
    }
}

impl core::error::Error for LoadError {}
