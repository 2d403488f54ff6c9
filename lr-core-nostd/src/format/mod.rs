//! The blob format, for the compiler that writes it and the driver that reads it.
//!
//! A blob is [`MAGIC`], a version, one postcard message and a CRC. The message is a [`Header`]
//! followed by each [`Section`] as a byte slice. `docs/internals/blob.md` has the details.

mod cells;
mod features;
mod ids;
pub mod layouts;
mod shared;
pub mod step;
pub mod v1;
pub mod v2;

pub use cells::Cells;
pub use features::Features;
pub use ids::{Head, LexState, Match, RuleId, State, Terminal};
pub use shared::{
    NO_ACTION, flag, framing, kind, operand, operation, packing, signature, spelling, tag,
};

pub const MAGIC: [u8; 4] = *b"LRTB";
/// The newest format. Every earlier one is still read.
pub const VERSION: u8 = 2;

/// The CRC-32 of zip and Ethernet. A table would cost 1 KiB of flash to speed up one pass.
pub const CRC: crc::Crc<u32, crc::NoTable> =
    crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISO_HDLC);

/// The expected tokens are found by trying each terminal, so far more would stall every error.
pub const MOST_TERMINALS: usize = 1 << 13;
/// The most empty rules whose results may lie on the stack for one look-ahead.
pub const MOST_EMPTY_IN_A_ROW: usize = 32;
/// The most reductions in a row, which bounds what ill-made tables can do.
pub const MOST_REDUCTIONS: u32 = 1 << 18;
/// The most bytes that the lexer backs up to the end of the longest token.
pub const MOST_LOOK_BACK: usize = 8;
/// The most regions that lie one inside another.
pub const MOST_REGIONS: usize = 4;
/// The most zeros that are read and regions that end with no byte of input between them.
pub const MOST_STALLS: u16 = 4096;
/// The most bytes of a frame that may follow a region of unknown length.
pub const MOST_TRAILER: usize = 4;
/// The most stack entries, and the most bytes of text, that a blob may ask for.
pub const MOST_CAPACITY: u32 = 0xFFFF;
/// The cells that a byte can number.
pub const PAGE: usize = 256;

/// The numbers that open the message, each a `u32` varint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub features: Features,
    /// Bit `n` is set where section `n` has 16-bit cells.
    pub wide: u32,
    pub stack: u32,
    pub text: u32,
    /// A hash of the token list where the user's lexer supplies the tokens, else 0.
    pub tokens: u32,
    /// The most entries of the stack that hold a value at once. Format 1 lacks it: there, all do.
    pub values: u32,
}

impl Header {
    /// How many of its numbers a blob of this format has.
    #[inline(always)]
    pub const fn words(version: u8) -> usize {
        if version == 1 { 5 } else { 6 }
    }

    pub const fn to_words(self) -> [u32; 6] {
        [
            self.features.bits(),
            self.wide,
            self.stack,
            self.text,
            self.tokens,
            self.values,
        ]
    }
}

/// The sections, in the order of the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// The lexer: a comb's two planes in format 1, and then [`v2::ROWS`] and [`v2::NODES`].
    LexCheck,
    LexNext,
    /// The comb's two planes, or the tables of another layout.
    ParseCheck,
    ParseNext,
    /// What each match of the lexer means.
    Forms,
    /// What each rule does.
    Programs,
    /// See [`framing`].
    Framing,
    /// The class of each byte, and then a [`v2::Shape`], or in format 1 any padding.
    Classes,
    /// A little-endian `u32` for each action: see [`signature`].
    Signatures,
    /// The same actions as lines of text, for tools on the host.
    Declarations,
    /// A postcard `(u8, &str)` for each terminal: see [`spelling`].
    Names,
    /// A postcard `(&str, &str)` for each documented command: its usage and its help.
    Help,
}

impl Section {
    pub const ALL: [Self; Self::COUNT] = [
        Self::LexCheck,
        Self::LexNext,
        Self::ParseCheck,
        Self::ParseNext,
        Self::Forms,
        Self::Programs,
        Self::Framing,
        Self::Classes,
        Self::Signatures,
        Self::Declarations,
        Self::Names,
        Self::Help,
    ];
    /// The driver reads this many sections, from the first.
    pub const TABLES: usize = Self::Classes as usize + 1;
    pub const COUNT: usize = Self::Help as usize + 1;
}
