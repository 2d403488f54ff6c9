//! The records and codes that every format has in common.

/// The cells of the `Framing` section.
pub mod framing {
    pub const TERMINALS: usize = 0;
    /// The lexer's state that looks for the terminator after an error.
    pub const RECOVERY_MODE: usize = 1;
    pub const ERROR_TOKEN: usize = 2;
    /// The token that separates the nodes of a header path, or 0.
    pub const PATH_TOKEN: usize = 3;
    /// How many tokens are commit points, and how many start a unit that ignores the path.
    pub const COMMIT_COUNT: usize = 4;
    pub const GLOBAL_COUNT: usize = 5;
    /// The checksum: one of `sum`, its width in bits, then four cells each for its polynomial,
    /// its first value and its final xor.
    pub const SUM_KIND: usize = 6;
    pub const SUM_BITS: usize = 7;
    pub const SUM_POLYNOMIAL: usize = 8;
    pub const SUM_INITIAL: usize = 12;
    pub const SUM_FINAL_XOR: usize = 16;
    /// The commit tokens, then the global ones. From format 2 on, a bit for each terminal that has
    /// a value follows, eight to a cell.
    pub const LISTS: usize = 20;

    /// Some features have cells that are counted back from the section's end.
    pub mod tail {
        /// One of [`ending`](super::ending), and above it, if a region ends with its frame, one more
        /// than the bytes that follow that region.
        pub const ENDING: usize = 0;
        pub const TRAILER_SHIFT: u32 = 4;
        /// The byte that opens a frame of hex pairs, or 0.
        pub const OPENER: usize = 1;
        /// The terminal that stands for the end of a region.
        pub const CLOSE: usize = 2;
        /// One more than the kinds of the second and the third checksum, in four bits each.
        pub const MORE_SUMS: usize = 3;
        /// For each terminal in turn, the bits of [`role`](super::role). Before these in the section
        /// lie the third checksum and the second, in cells like those of the first.
        pub const ROLES: usize = 4;
    }

    pub const SUM_CELLS: usize = LISTS - SUM_KIND;
    pub const MOST_SUMS: usize = 3;

    /// What ends a record that no token does.
    pub mod ending {
        pub const SILENCE: usize = 1;
        pub const COBS: usize = 2;
        pub const SLIP: usize = 3;
        pub const HDLC: usize = 4;
        pub const HEX: usize = 5;
    }

    /// What is special about a terminal.
    pub mod role {
        /// It is a word to the token after it.
        pub const WORD: usize = 1;
        /// It needs a blank between it and a word before it.
        pub const SPACED: usize = 2;
        /// No blank may stand before it.
        pub const GLUED: usize = 4;
        /// From this bit on, one for each checksum that goes on where the token restarts another.
        pub const KEEPS_SUM: usize = 8;
    }

    pub mod sum {
        pub const XOR: usize = 0;
        pub const ADD: usize = 1;
        pub const SUBTRACT: usize = 2;
        pub const CRC: usize = 3;
        /// Least significant bit first. The polynomial and first value are stored reflected.
        pub const REFLECTED_CRC: usize = 4;
        /// A sum of the bytes, and above it a sum of those sums, each modulo 256.
        pub const FLETCHER_256: usize = 5;
        pub const FLETCHER_255: usize = 6;

        /// In the limit of a checksum's form: its low byte is added to the sum before the check.
        pub const MIXES: usize = 0x100;
        /// Above that is the number of the checksum.
        pub const NUMBER_SHIFT: u32 = 9;
    }
}

/// The kinds of form.
pub mod kind {
    pub const PLAIN: u8 = 0;
    pub const SKIP: u8 = 1;
    pub const TEXT: u8 = 2;
    pub const INTEGER: u8 = 3;
    pub const DECIMAL: u8 = 4;
    pub const CHECKSUM: u8 = 5;
    pub const PAYLOAD: u8 = 6;
    /// A decimal number, whose value is the bits of the nearest `f32` or `f64`.
    pub const FLOAT: u8 = 7;
    /// An integer or a float whose bytes are in one of the orders of [`packing`](super::packing).
    pub const FIELD: u8 = 8;
    /// The first byte of a payload that goes on to the end of its region.
    pub const REST: u8 = 9;

    /// Whether such a form has work to do before its token is shifted.
    pub const fn prepares(kind: u8, flags: u8) -> bool {
        matches!(kind, SKIP | PAYLOAD | REST)
            || flags & (super::flag::SYNC | super::flag::RESTARTS_SUM) != 0
    }
}

/// How the bytes of a raw field make its value.
pub mod packing {
    pub const BIG_ENDIAN: u8 = 0;
    pub const LITTLE_ENDIAN: u8 = 1;
    /// Seven bits to a byte, lowest first.
    pub const VARINT: u8 = 2;
}

/// In place of a payload's action: its bytes are passed over, and it has no value.
pub const NO_ACTION: u16 = u16::MAX;

/// The flags of a form.
pub mod flag {
    pub const ESCAPES: u8 = 1;
    pub const CODE_ESCAPES: u8 = 2;
    pub const UPPER: u8 = 4;
    /// For a text.
    pub const TRIM: u8 = 8;
    /// For an integer, from format 2 on: a negative one may be one past its bits.
    pub const SIGNED: u8 = 8;
    pub const LITTLE_ENDIAN: u8 = 16;
    pub const RANGED: u8 = 32;
    /// The checksum starts afresh after this token.
    pub const RESTARTS_SUM: u8 = 64;
    /// Found after an error: a payload to drain, or else the start of a record.
    pub const SYNC: u8 = 128;
}

/// How a rule makes the value of its head.
pub mod operation {
    /// The first value of the body stays where it is.
    pub const KEEP: usize = 0;
    /// The first operand's value.
    pub const COPY: usize = 1;
    /// A number below 256.
    pub const SMALL: usize = 2;
    pub const ABSENT: usize = 3;
    /// Adds the second operand, less 128, to the first's exponent.
    pub const SCALE: usize = 4;
    /// Plus the number of an action, whose arguments are the operands.
    pub const CALL: usize = 5;
}

/// An operand below the number of the body's values is one of those. Any other, less that number,
/// is one of the constants that open the `Programs` section.
pub mod operand {
    /// A constant is a magnitude of eight cells and a tag of two.
    pub const CONSTANT_CELLS: usize = 10;
    /// From format 2 on, plus an entry of `Signatures`: that value of an enum, as the firmware numbers it.
    pub const VARIANT: usize = 0x4000;
    /// From format 2 on, this is an absent value, and those after it are the numbers from 0.
    pub const ABSENT: usize = 0x7FFF;
    pub const SMALL: usize = 0x8000;
}

/// The bits of a value's tag. The rest are a decimal's exponent.
pub mod tag {
    pub const ABSENT: u16 = 1;
    pub const NEGATIVE: u16 = 2;
    pub const EXPONENT_SHIFT: u32 = 2;
}

/// An action's entry in `Signatures`: the CRC of `name(type,type)result`, with its low bit
/// replaced by `EARLY`.
pub mod signature {
    /// The action may run before its record is known to be valid.
    pub const EARLY: u32 = 1;
}

/// The first field of an entry in `Names`.
pub mod spelling {
    /// A token known by its name.
    pub const NAMED: u8 = 0;
    pub const LITERAL: u8 = 1;
    /// A literal that matches in either case.
    pub const CASELESS: u8 = 2;
    /// A token that input never holds, such as yacc's `error`.
    pub const HIDDEN: u8 = 3;
}
