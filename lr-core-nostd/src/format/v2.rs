//! The lexer, the forms and the rules of format 2. `docs/internals/blob.md` gives the details.

use super::Section;

/// Dense rows of one-byte codes, for the states that patterns spend their time in.
pub const ROWS: Section = Section::LexCheck;
/// A 16-bit link for each code, and then the other states, as letters and nodes.
pub const NODES: Section = Section::LexNext;

/// The bits of `Header::wide` that the layout `fast` always has, and the only other that it may.
pub const WIDE_COMB: u32 = 1 << Section::ParseCheck as u32 | 1 << Section::ParseNext as u32;
pub const WIDE_FRAMING: u32 = 1 << Section::Framing as u32;

/// The four bytes after the classes. Codes are gates, then rows, then matches that take their byte.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Shape {
    /// The codes below this stand for the state that is their link.
    pub gates: u8,
    /// The codes below this are states. A row's link is the match that ends in it.
    pub states: u8,
    /// The cells in a row.
    pub classes: u8,
    /// Whether letters match in either case.
    pub folds: bool,
}

impl Shape {
    pub const fn to_bytes(self) -> [u8; 4] {
        [self.gates, self.states, self.classes, self.folds as u8]
    }

    #[inline(always)]
    pub const fn from_bytes([gates, states, classes, folds]: [u8; 4]) -> Self {
        Self {
            gates,
            states,
            classes,
            folds: folds != 0,
        }
    }
}

/// Where a byte leads. A row's cell holds one of the first 256, and an edge any.
pub mod target {
    /// In the row of a mode: the node that is the row's link decides.
    pub const ASK: usize = 0xFD;
    /// In the row of a mode: the byte is skipped.
    pub const BLANK: usize = 0xFE;
    /// No transition: the match ends before the byte.
    pub const STOP: usize = 0xFF;
    /// Plus a place in `NODES`: the letter or the node there.
    pub const NODE: usize = 0x100;
    /// Plus a match, which takes the byte.
    pub const MATCH: usize = 0xB000;
}

/// A state that lists where it differs from a row. Any byte below `MARK` is a letter instead: a
/// state that leads on that byte to the next, and is otherwise the row of the node that follows.
pub mod node {
    /// It opens a node, with the number of edges in the bits of `COUNT`.
    pub const MARK: u8 = 0x80;
    pub const COUNT: u8 = 0x3F;
    /// In the mark: capital letters take the edges of small ones.
    pub const FOLDED: u8 = 0x40;
    /// The mark of a node that has an edge for each of the 256 bytes.
    pub const FULL: u8 = MARK | COUNT;
    /// After the mark come the code of the row, and the 16-bit match that ends here.
    pub const ROW: usize = 1;
    pub const HEADER: usize = 4;
    /// In the match: it is that of the letters before the node too, as where they end a prefix.
    pub const SHARED: usize = 0x8000;
    /// The first byte, the last, and the 16-bit target. Edges are in order.
    pub const EDGE: usize = 4;
}

/// The bytes of a record in `Forms`. Numbers are little-endian.
pub mod form {
    pub const KIND: usize = 0;
    pub const FLAGS: usize = 1;
    /// 16 bits.
    pub const TERMINAL: usize = 2;
    /// Bytes of frame before the value and after it, in 16 bits each.
    pub const FRONT: usize = 4;
    pub const BACK: usize = 6;
    /// An integer's radix, with 0 for raw bytes, or a text's escape byte.
    pub const BASE: usize = 8;
    /// A number's most bits of magnitude, and the highest of them that lies in the low word.
    pub const BITS: usize = 9;
    pub const TOP_BIT: usize = 10;
    /// Not 0 if a number is held to a range or to the checksum.
    pub const CHECKED: usize = 11;
    /// A text's most bytes, or the action that takes a payload's pieces, in 16 bits.
    pub const LIMIT: usize = 12;
    /// With `flag::RANGED`, the place in the section of two `i64`s, in 16 bits.
    pub const RANGE: usize = 14;
    pub const SIZE: usize = 16;
}

/// The bytes of a rule's record in `Programs`. Its operands follow, 16 bits each.
pub mod rule {
    /// The symbols in its body, or `COMPLETES`.
    pub const LENGTH: usize = 0;
    /// How many of them have a value.
    pub const VALUES: usize = 1;
    /// 16 bits: `GIVES` and `LISTS`, and above them the operation or the number to report. It is 0
    /// only if the rule leaves the values as they are.
    pub const OPERATION: usize = 2;
    /// 16 bits.
    pub const HEAD: usize = 4;
    /// 0, or one more than the value whose text, and all later text, is finished with.
    pub const RELEASE: usize = 6;
    /// The number of `operation::SMALL`.
    pub const SMALL: usize = 7;
    pub const SIZE: usize = 8;

    /// The rule completes its record or its unit, and its own record ends before `HEAD`.
    pub const COMPLETES: u8 = 0xFF;
    /// Its head has a value.
    pub const GIVES: usize = 1;
    /// Operands follow. Without this they are the body's values, in order.
    pub const LISTS: usize = 2;
    pub const OPERATION_SHIFT: u32 = 2;
    /// The operation that keeps no value, since `KEEP` without `GIVES` would be 0.
    pub const DROP: usize = crate::format::operation::SMALL;
}
