//! Where each field of a section's records lies, and what its values mean.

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
    /// The commit tokens, then the global ones.
    pub const LISTS: usize = 20;

    pub mod sum {
        pub const XOR: usize = 0;
        pub const ADD: usize = 1;
        pub const SUBTRACT: usize = 2;
        pub const CRC: usize = 3;
        /// Least significant bit first. The polynomial and first value are stored reflected.
        pub const REFLECTED_CRC: usize = 4;
    }
}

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
    /// A whole token of at most this many bytes needs only its value read: it fits the buffer and its
    /// limit, needs no edit, and if an integer with no sign, is in range. It may be 0.
    pub const QUICK: usize = 7;
    /// Details end here unless they need what follows. The action that takes a payload's pieces.
    pub const ACTION: usize = 8;
    /// With `flag::RANGED`: the least and the most, as `i64`s of eight cells each.
    pub const RANGE: usize = 9;

    pub mod kind {
        pub const PLAIN: usize = 0;
        pub const SKIP: usize = 1;
        pub const TEXT: usize = 2;
        pub const INTEGER: usize = 3;
        pub const DECIMAL: usize = 4;
        pub const CHECKSUM: usize = 5;
        pub const PAYLOAD: usize = 6;
    }

    pub mod flag {
        pub const ESCAPES: usize = 1;
        pub const CODE_ESCAPES: usize = 2;
        pub const UPPER: usize = 4;
        pub const TRIM: usize = 8;
        pub const LITTLE_ENDIAN: usize = 16;
        pub const RANGED: usize = 32;
        /// The checksum starts afresh after this token.
        pub const RESTARTS_SUM: usize = 64;
        /// Found after an error: a payload to drain, or else the start of a record.
        pub const SYNC: usize = 128;
    }
}

/// A rule's program in the `Programs` section: what follows it, its operation, its operands.
///
/// An operand below the rule's length is a position in its body. Any other, less that length,
/// is the number of a constant; the constants open the section.
pub mod program {
    pub const THEN: usize = 0;
    pub const OPERATION: usize = 1;
    pub const OPERANDS: usize = 2;

    /// A constant is a magnitude of eight cells and a tag of two.
    pub const CONSTANT_CELLS: usize = 10;

    pub mod then {
        pub const NOTHING: usize = 0;
        /// The record, or its unit, is complete.
        pub const ACCEPT: usize = 1;
        /// Plus a position: the text there and all later text is finished with.
        pub const RELEASE: usize = 2;
    }

    pub mod operation {
        /// The first value of the body stays where it is.
        pub const KEEP: usize = 0;
        pub const COPY: usize = 1;
        /// The operand is the value itself.
        pub const SMALL: usize = 2;
        pub const ABSENT: usize = 3;
        /// Adds the second operand, less 128, to the first's exponent.
        pub const SCALE: usize = 4;
        /// Plus the number of an action, whose arguments are the operands.
        pub const CALL: usize = 5;
    }

    /// The bits of a value's tag. The rest are a decimal's exponent.
    pub mod tag {
        pub const ABSENT: u16 = 1;
        pub const NEGATIVE: u16 = 2;
        pub const EXPONENT_SHIFT: u32 = 2;
    }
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
