//! What only format 1 has. `docs/internals/blob-1.md` gives the details.

use super::{PAGE, Section, layouts::DENSE_SCALE};

/// A dense lexer numbers a state by the place of its row over this.
pub const LEX_SCALE: usize = 16;

/// The `Forms` section: for each match of the lexer from `LISTED` on, its terminal and the place
/// of its details, or 0 where it has none; then the details.
pub mod form {
    /// No token matches.
    pub const FAIL: usize = 0;
    pub const SKIP: usize = 1;
    /// The terminator, found after an error.
    pub const RESUME: usize = 2;
    /// Plus a terminal below `DIRECT`: that terminal, with no details.
    pub const FIRST: usize = 3;
    pub const DIRECT: usize = 24;
    /// The first match that the section lists.
    pub const LISTED: usize = FIRST + DIRECT;

    pub const KIND: usize = 0;
    /// Bytes before the value, and after it.
    pub const FRONT: usize = 1;
    pub const BACK: usize = 2;
    /// An integer's radix, with 0 for raw bytes, or a text's escape byte.
    pub const BASE: usize = 3;
    /// An integer's most bits, or a text's most bytes.
    pub const LIMIT: usize = 4;
    pub const FLAGS: usize = 5;
    /// Bytes that the lexer read past the token.
    pub const BACK_UP: usize = 6;
    /// A length up to which a token needs no check. A driver may ignore it, and this one does.
    pub const QUICK: usize = 7;
    /// Details end here unless they need what follows. The action that takes a payload's pieces.
    pub const ACTION: usize = 8;
    /// With `flag::RANGED`: the least and the most, as `i64`s of eight cells each.
    pub const RANGE: usize = 9;
}

/// A rule's program in the `Programs` section. Every symbol of a body has a value.
pub mod program {
    pub const THEN: usize = 0;
    pub const OPERATION: usize = 1;
    pub const OPERANDS: usize = 2;

    pub mod then {
        pub const NOTHING: usize = 0;
        /// The record, or its unit, is complete.
        pub const ACCEPT: usize = 1;
        /// Plus a position: the text there and all later text is finished with.
        pub const RELEASE: usize = 2;
    }
}

/// The most bytes of a table without the feature `large`.
pub const fn page(section: Section, dense: bool) -> usize {
    match section {
        Section::LexNext if dense => PAGE * LEX_SCALE,
        Section::ParseNext if dense => PAGE * DENSE_SCALE,
        _ => PAGE,
    }
}

/// Without the feature `large`, a blob goes on for this many bytes from the start of a table.
pub const fn window(section: Section, dense: bool) -> usize {
    page(section, dense)
        + match section {
            Section::LexCheck | Section::LexNext | Section::ParseCheck | Section::ParseNext => PAGE,
            Section::Forms | Section::Programs => 32,
            _ => 0,
        }
}
