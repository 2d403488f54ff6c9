//! The driver: bytes to tokens (`scan`, `token`), tokens to actions (`shift_reduce`, `reduce`), and
//! what happens between records (`record`).
//!
//! The larger functions are forced in line only in optimised builds, since others would compile
//! every copy whole.

mod args;
mod backtrack;
mod blame;
mod blanks;
mod checksum;
mod decode;
mod fields;
mod intake;
mod lists;
mod look_ahead;
mod memory;
mod options;
mod parts;
mod path;
mod pause;
mod payload;
mod program;
mod pushed;
mod record;
mod recovery;
mod reduce;
mod regions;
mod scan;
mod shift_reduce;
mod sink;
mod steps;
mod token;
mod token_value;

pub use args::{Args, Handle};
pub use checksum::checksum_of;
pub use memory::{Borrowed, Memory, Owned, Slot, parser_bytes};
pub use parts::{Optional, Parts, counts};
pub use pause::Pause;
pub use sink::{Accepted, Piece, Refusal, Sink, Step};

use crate::format::{Features, LexState, State, Terminal};
use crate::lookup::Framing;
use crate::tables::Tables;
use crate::value::Word;
use blanks::Touching;

/// Tables, with the memory that runs them and whatever else is known of them at compile time.
pub trait Source: Tables + Sized {
    type Word: Word;
    type Memory: Memory<Self::Word>;

    /// Whether the sink hears of every [`Step`].
    const TRACES: bool = false;
    /// Whether the tables are known at compile time, so that code put in line shrinks to what they use.
    const FOLDS: bool = false;
    /// Whether there may be a lexer.
    const LEXES: bool = true;
    /// Whether a rule may list its operands.
    const LISTS_OPERANDS: bool = true;
    /// Whether an argument may be out of range, so that each value must know where its token was.
    const NARROWS: bool = true;
    /// Whether reductions may go on without end, so that they must be counted.
    const MAY_LOOP: bool = true;
    /// A bit for each code of a step that a rule may have.
    const STEPS: u16 = u16::MAX;

    /// The kind of the checksum, if there is one. Every byte asks for it.
    #[inline(always)]
    fn sum_kind(&self) -> Option<u8> {
        Framing::sum_kind(self)
    }

    /// The kinds of the other checksums.
    #[inline(always)]
    fn more_sums(&self) -> u8 {
        match self.uses(Features::FRAMES) {
            true => Framing::of(self).more_sums(),
            false => 0,
        }
    }

    /// Whether input is decoded or delayed on its way to the lexer.
    #[inline(always)]
    fn has_intake(&self) -> bool {
        self.uses(Features::FRAMES) && Framing::of(self).has_intake()
    }

    /// The entries of the stack and the bytes of text that may be used, where the memory has more.
    #[inline(always)]
    fn limits(&self) -> (usize, usize) {
        (usize::MAX, usize::MAX)
    }
}

/// A point between tokens: the state on top, and the number of symbols under it.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Top {
    state: u16,
    depth: u16,
}

impl Top {
    const START: Self = Self {
        state: State::START.0 as u16,
        depth: 0,
    };

    #[inline(always)]
    fn state(self) -> State {
        State(self.state.into())
    }
}

/// The whole state of a parse. It starts as zeros, so a static one takes no flash. The narrowest
/// fields come first, within reach of the shortest loads.
#[repr(C)]
pub struct Driver<T: Source> {
    /// After an error: looking for the terminator.
    skipping: bool,
    /// After a commit point, until the next unit's first token.
    resumed: bool,
    /// As in yacc: errors go unreported until this many more tokens are shifted.
    quiet: u8,
    touching: Touching,
    /// The stack as the last shift left it. Reductions do not disturb it, so it still tells what
    /// was expected when they end in an error.
    shifted: Top,
    /// The terminal of the token in hand.
    terminal: u16,
    /// The lexer's state at the start of a token, and now.
    mode: u16,
    lexing: LexState,
    /// The symbols on the stack now.
    depth: usize,
    /// The reductions since the parser last waited.
    reductions: u32,
    /// The bytes of the text buffer that belong to values.
    kept: usize,
    /// Where the token's own bytes start in it, which is `kept` until reductions free some.
    start: usize,
    /// Where its next byte goes. It counts on past the buffer's end.
    fill: usize,
    /// The offset in the input that the start of the buffer would have, and that of the record.
    origin: usize,
    record: usize,
    tables: T,
    memory: T::Memory,
}

impl<T: Source> Driver<T> {
    #[inline(always)]
    pub const fn new(tables: T, memory: T::Memory) -> Self {
        Self {
            skipping: false,
            resumed: false,
            quiet: 0,
            touching: Touching::Mark,
            shifted: Top::START,
            terminal: Terminal::END.0 as u16,
            mode: LexState::UNSET.0 as u16,
            lexing: LexState::UNSET,
            depth: 0,
            reductions: 0,
            kept: 0,
            start: 0,
            fill: 0,
            origin: 0,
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
        self.is_between_records() && self.intake_is_empty()
    }

    #[inline(always)]
    fn is_between_records(&self) -> bool {
        self.depth == 0 && self.token_length() == 0 && !self.skipping && !self.resumed
    }

    #[inline(always)]
    fn terminal(&self) -> Terminal {
        Terminal(self.terminal.into())
    }

    #[inline(always)]
    fn set_terminal(&mut self, terminal: Terminal) {
        self.terminal = terminal.0 as u16;
    }

    #[inline(always)]
    fn set_mode(&mut self, mode: LexState) {
        self.mode = mode.0 as u16;
    }

    #[inline(always)]
    fn links(feature: Features) -> bool {
        T::LINKED.has(feature)
    }

    #[inline(always)]
    fn framing(&self) -> Framing<'_> {
        Framing::of(&self.tables)
    }

    #[inline(always)]
    fn trace<S: Sink<T> + ?Sized>(sink: &mut S, step: Step) {
        if T::TRACES {
            sink.step(step);
        }
    }
}
