//! The driver: bytes to tokens (`dfa`, `scan`, `token`), tokens to actions (`shift_reduce`,
//! `program`), and what happens between records (`record`). `sprint` is a short cut through all three.
//!
//! Every test of `T::LINKED` is decided at compile time, which is how a feature costs nothing to
//! the grammars that do not use it. The larger functions are forced in line only in optimised
//! builds, since others would compile every copy whole.

mod checksum;
mod dfa;
mod lexeme;
mod look_ahead;
mod memory;
mod payload;
mod program;
mod quick_value;
mod record;
mod recovery;
mod scan;
mod shift_reduce;
mod sink;
mod sprint;
mod token;
mod token_value;

pub use lexeme::Lexeme;
pub use memory::{Borrowed, Buffer, Memory, Optional, Parts, Profile, Slot};
pub use sink::{Accepted, Args, Piece, Refusal, Sink, Step};
pub use sprint::Lap;

use crate::format::{Features, START};
use crate::tables::Tables;

/// Tells the optimiser that this path is seldom taken.
#[cold]
#[inline(always)]
fn rarely() {}

/// A point between tokens: the state on top, and the number of symbols under it.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Top {
    state: u16,
    depth: u16,
}

impl Top {
    const START: Self = Self {
        state: START as u16,
        depth: 0,
    };
}

/// The lexer's `mode` before the first byte, when a `const fn` could not read it from the tables.
const UNSET: u16 = u16::MAX;

/// The whole state of a parse. The busiest fields come first, within reach of the shortest loads.
#[repr(C)]
pub struct Driver<P: Profile, T> {
    /// After an error: looking for the terminator.
    skipping: bool,
    /// After a commit point, until the next unit's first token.
    resumed: bool,
    /// As in yacc: errors go unreported until this many more tokens are shifted.
    quiet: u8,
    /// The stack as the last shift left it. Reductions do not disturb it, so it still tells what
    /// was expected when they end in an error.
    shifted: Top,
    /// Where the current token's own bytes go in the text buffer: `kept`, before its reductions.
    token_text: u16,
    /// The bytes of the text buffer that belong to values.
    kept: u16,
    /// The lexer's state at the start of a token.
    mode: u16,
    /// The lexer's state at the end of the last chunk.
    lexing: u16,
    /// The symbols on the stack now.
    depth: usize,
    /// How much of the current token came in earlier chunks.
    carried: usize,
    /// Offsets: past the chunk in hand, of the record, and of the current token when that is needed.
    end: usize,
    record: usize,
    offset: usize,
    tables: T,
    memory: Memory<P>,
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    pub const fn new(tables: T, memory: Memory<P>) -> Self {
        Self {
            skipping: false,
            resumed: false,
            quiet: 0,
            shifted: Top::START,
            mode: UNSET,
            lexing: UNSET,
            kept: 0,
            token_text: 0,
            depth: 0,
            carried: 0,
            end: 0,
            // Not zero, so that no run of zeros is long enough to link `memclr`.
            offset: usize::MAX,
            record: 0,
            tables,
            memory,
        }
    }

    #[cfg_attr(not(feature = "console"), expect(dead_code))]
    pub fn tables(&self) -> &T {
        &self.tables
    }

    pub fn is_idle(&self) -> bool {
        self.depth == 0 && self.carried == 0 && !self.skipping && !self.resumed
    }

    #[inline(always)]
    fn links(feature: Features) -> bool {
        T::LINKED.has(feature)
    }
}

/// The size of a parser that is tuned for size, with its tables compiled in, on a target with
/// `pointer` bytes to an address.
pub const fn parser_bytes(features: Features, stack: usize, text: usize, pointer: usize) -> usize {
    const fn part(linked: bool, bytes: usize) -> usize {
        if linked { bytes } else { 0 }
    }
    let word = if features.has(Features::LONG) { 8 } else { 4 };
    let align = if word > pointer { word } else { pointer };
    let parts = part(features.has(Features::CHECKSUM), 12)
        + part(features.has(Features::LOOK_BACK), 8)
        + part(features.has(Features::PAYLOADS), 16 + pointer)
        + part(features.has(Features::COMMITS), 6);
    (16 + 5 * pointer).next_multiple_of(align)
        + parts.next_multiple_of(align)
        + (align + 2 * word * stack)
        + (pointer + text).next_multiple_of(align)
}
