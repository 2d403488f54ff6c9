//! Why an update did not happen.

use core::fmt;

use crate::LoadError;

/// Why an update did not happen. The current table is untouched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum UpdateError {
    /// The request is not part of the protocol that this device speaks.
    Unsupported,
    /// The blob and its signature are longer than [`Spare::capacity`](super::Spare::capacity).
    TooLarge,
    /// No upload has begun, or it brought more or fewer bytes than it announced.
    OutOfOrder,
    /// The flash driver failed to erase or write.
    Flash,
    /// The slot does not hold what was written to it.
    ReadBack,
    /// The blob is damaged, or needs something that the firmware lacks.
    Invalid(LoadError),
    /// The firmware's hook refused the candidate.
    Vetoed,
    /// The spare slot holds a committed table that the firmware has yet to switch to.
    Pending,
}

impl fmt::Display for UpdateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unsupported => "the request is not supported",
            Self::TooLarge => "the table is too large for the slot",
            Self::OutOfOrder => "the upload is out of order",
            Self::Flash => "the flash could not be erased or written",
            Self::ReadBack => "the flash does not hold what was written",
            Self::Invalid(reason) => return reason.fmt(f),
            Self::Vetoed => "the firmware vetoed the table",
            Self::Pending => "an earlier update is waiting to become current",
        })
    }
}

impl core::error::Error for UpdateError {}
