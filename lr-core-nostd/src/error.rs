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
    /// A string holds an escape that stands for no character, or a frame one that stands for no byte.
    Escape,
    /// The checksum differs from that of the bytes received.
    Checksum,
    /// An action returned [`Refusal`](crate::Refusal).
    Refused,
    /// The input ended inside a counted payload or a frame, or the firmware gave up waiting for the rest.
    Incomplete,
    /// The firmware reported lost bytes.
    Overrun,
    /// The tables contradict themselves, or reduce without end.
    Tables,
    /// Two words have no blank between them.
    MissingBlank,
    /// A blank stands between tokens that the grammar joins.
    StrayBlank,
    /// A list has more items than it may.
    TooMany,
}

impl ErrorKind {
    /// A short word that stays the same in every release, as `lr-compile parse --json` prints it.
    ///
    /// ```
    /// # use lr_core_nostd::ErrorKind;
    /// assert_eq!(ErrorKind::OutOfRange.name(), "range");
    /// ```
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
            Self::MissingBlank => "missing-blank",
            Self::StrayBlank => "stray-blank",
            Self::TooMany => "count",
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
            Self::MissingBlank => "blank missing",
            Self::StrayBlank => "stray blank",
            Self::TooMany => "too many items",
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
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1 on\nled 2 dim\n", &mut device);
    /// let error = device.errors[0];
    /// assert_eq!((error.record, error.at, error.column()), (9, 15, 6));
    /// ```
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

/// What an [`ErrorKind::OutOfRange`] was out of. It is looked up only if someone asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit(pub u16);

impl Limit {
    /// That of the token in hand.
    pub const TOKEN: Self = Self(0);
    pub const UNKNOWN: Self = Self(1);
    /// Below this are integer types, and from it on the places of steps.
    const STEPS: u16 = 0x80;

    pub const fn of_type(bits: u32, signed: bool) -> Self {
        Self(bits as u16 | signed as u16)
    }

    #[inline(always)]
    pub fn of_step(place: usize) -> Self {
        u16::try_from(place + usize::from(Self::STEPS)).map_or(Self::UNKNOWN, Self)
    }

    /// The place of its step, or else the bits of its type and whether one is a sign.
    pub fn split(self) -> Result<usize, (u32, bool)> {
        let step = self.0.checked_sub(Self::STEPS).map(usize::from);
        step.ok_or(((self.0 & !1).into(), self.0 & 1 != 0))
    }
}
