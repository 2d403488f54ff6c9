//! What a blob asks of the firmware.

use crate::format::{Features, Header};
use crate::width::saturate;

/// What a blob asks of the firmware, besides its actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Needs {
    /// The optional parts of the driver.
    pub features: Features,
    /// Entries of the parser's stack.
    pub stack: usize,
    /// Bytes of the text buffer.
    pub text: usize,
    /// Identifies the token list where the firmware's own lexer supplies the tokens, else 0.
    pub tokens: u32,
    /// The most entries of the stack that hold a value at once.
    pub values: usize,
}

impl Needs {
    #[inline(always)]
    pub(super) const fn of(header: Header) -> Self {
        Self {
            features: header.features,
            stack: saturate(header.stack),
            text: saturate(header.text),
            tokens: header.tokens,
            values: saturate(header.values),
        }
    }
}
