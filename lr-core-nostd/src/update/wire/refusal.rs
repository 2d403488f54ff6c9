//! Errors as numbers, which stay the same however the error types grow.

use serde::{Deserialize, Serialize};

use crate::update::UpdateError;
use crate::width::saturate;
use crate::{Features, LoadError};

/// An [`UpdateError`] on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Refusal {
    /// Which error.
    pub code: u8,
    /// The number that the error carries, or 0.
    pub detail: u32,
}

impl From<UpdateError> for Refusal {
    fn from(error: UpdateError) -> Self {
        let (code, detail) = match error {
            UpdateError::Unsupported => (1, 0),
            UpdateError::TooLarge => (2, 0),
            UpdateError::OutOfOrder => (3, 0),
            UpdateError::Flash => (4, 0),
            UpdateError::ReadBack => (5, 0),
            UpdateError::Vetoed => (6, 0),
            UpdateError::Pending => (7, 0),
            UpdateError::OnTrial => (8, 0),
            UpdateError::Unconfirmed => (9, 0),
            UpdateError::Unsigned => (10, 0),
            UpdateError::Foreign => (11, 0),
            UpdateError::Altered => (12, 0),
            UpdateError::Downgrade(kept) => (13, kept),
            UpdateError::Invalid(reason) => match reason {
                LoadError::NotABlob => (32, 0),
                LoadError::Version(version) => (33, version.into()),
                LoadError::Truncated => (34, 0),
                LoadError::Crc => (35, 0),
                LoadError::Structure => (36, 0),
                LoadError::Features(lacking) => (37, lacking.bits()),
                LoadError::Action(signature) => (38, signature),
                LoadError::Stack(entries) => (39, entries as u32),
                LoadError::Text(bytes) => (40, bytes as u32),
                LoadError::Tokens => (41, 0),
                LoadError::Values(count) => (42, count as u32),
            },
        };
        Self { code, detail }
    }
}

impl Refusal {
    /// The error, unless its code is from a later release.
    pub fn error(self) -> Option<UpdateError> {
        let Self { code, detail } = self;
        Some(match code {
            1 => UpdateError::Unsupported,
            2 => UpdateError::TooLarge,
            3 => UpdateError::OutOfOrder,
            4 => UpdateError::Flash,
            5 => UpdateError::ReadBack,
            6 => UpdateError::Vetoed,
            7 => UpdateError::Pending,
            8 => UpdateError::OnTrial,
            9 => UpdateError::Unconfirmed,
            10 => UpdateError::Unsigned,
            11 => UpdateError::Foreign,
            12 => UpdateError::Altered,
            13 => UpdateError::Downgrade(detail),
            _ => UpdateError::Invalid(match code {
                32 => LoadError::NotABlob,
                33 => LoadError::Version(detail as u8),
                34 => LoadError::Truncated,
                35 => LoadError::Crc,
                36 => LoadError::Structure,
                37 => LoadError::Features(Features::from_bits(detail)),
                38 => LoadError::Action(detail),
                39 => LoadError::Stack(saturate(detail)),
                40 => LoadError::Text(saturate(detail)),
                41 => LoadError::Tokens,
                42 => LoadError::Values(detail as usize),
                _ => return None,
            }),
        })
    }
}
