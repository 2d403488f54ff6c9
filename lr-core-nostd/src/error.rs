//! Why a record was rejected.

use core::fmt;

/// What was wrong with a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
// A word, so that a `Result` of it comes back in registers.
#[repr(u32)]
pub enum ErrorKind {
    /// No token fits here, or not this one.
    Syntax,
    /// A number does not fit its type or its range.
    OutOfRange,
    /// A token is longer than its limit, or than the room left in the text buffer.
    TooLong,
    /// The record nests more deeply than the stack allows.
    StackFull,
    /// A string holds an escape that stands for no character.
    Escape,
    /// The checksum differs from that of the bytes received.
    Checksum,
    /// An action returned [`Refusal`](crate::Refusal).
    Refused,
    /// The input ended inside a counted payload, or the firmware gave up waiting for the rest.
    Incomplete,
    /// The firmware reported lost bytes.
    Overrun,
    /// The tables contradict themselves, or reduce without end.
    Tables,
}

impl ErrorKind {
    /// A short word that stays the same in every release, as `lr-compile parse --json` prints it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::OutOfRange => "range",
            Self::TooLong => "length",
            Self::StackFull => "stack",
            Self::Escape => "escape",
            Self::Checksum => "checksum",
            Self::Refused => "refused",
            Self::Incomplete => "incomplete",
            Self::Overrun => "overrun",
            Self::Tables => "tables",
        }
    }

    /// What `Display` writes, for callers that do without `core::fmt`.
    pub(crate) const fn message(self) -> &'static str {
        match self {
            Self::Syntax => "syntax error",
            Self::OutOfRange => "number out of range",
            Self::TooLong => "text too long",
            Self::StackFull => "nested too deeply",
            Self::Escape => "bad escape",
            Self::Checksum => "wrong checksum",
            Self::Refused => "value refused",
            Self::Incomplete => "record cut short",
            Self::Overrun => "input lost",
            Self::Tables => "faulty tables",
        }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for ErrorKind {}

/// What was wrong with a record, and where. Offsets count bytes from the start of the input, and
/// wrap around.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Error {
    /// What was wrong.
    pub kind: ErrorKind,
    /// Where the record starts: just past the terminator before it.
    pub record: usize,
    /// Where the token starts at which the error was found.
    pub at: usize,
}

impl Error {
    /// The bytes of the record before the error, which is where a caret goes.
    pub const fn column(&self) -> usize {
        self.at.wrapping_sub(self.record)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.kind, self.at)
    }
}

impl core::error::Error for Error {}
