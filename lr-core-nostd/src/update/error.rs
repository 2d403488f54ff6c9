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
    /// A table is on trial, and the spare slot holds the one to go back to.
    OnTrial,
    /// The table's trial ended, and it was not confirmed.
    Unconfirmed,
    /// The firmware has a key, and the table has no signature of the kind that `--key` makes.
    Unsigned,
    /// The signature names another key than the firmware's.
    Foreign,
    /// The signature names the firmware's key, and is not one for this blob and serial number.
    Altered,
    /// The table's serial number is lower than this one, which the device has kept.
    Downgrade(u32),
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
            Self::OnTrial => "another table is on trial",
            Self::Unconfirmed => "the table on trial was not confirmed",
            Self::Unsigned => "the table is unsigned",
            Self::Foreign => "the table is signed with a foreign key",
            Self::Altered => "the table was altered after it was signed",
            Self::Downgrade(kept) => {
                return write!(f, "it is a downgrade from serial number {kept}");
            }
        })
    }
}

impl core::error::Error for UpdateError {}
