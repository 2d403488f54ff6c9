//! The steps that a rule takes before its program, for what a context-free grammar cannot say.
//!
//! A step is a code, one byte more, and then some 16-bit words. A *depth* counts values from the top
//! of the stack, and so can reach under the rule's own.

/// In place of a rule's operation: steps start at byte [`START`] of its record.
pub const OPERATION: usize = 0x3FFF;
pub const START: usize = 6;

/// Ends the steps. A record with the rule's own program follows.
pub const THEN: u8 = 0;
/// Ends the steps, and the rule leaves the values as they are.
pub const DONE: u8 = 1;
/// A depth; operands for the least and the most that the integer there may be.
pub const RANGE: u8 = 2;
/// A depth; an operand for the factor.
pub const MULTIPLY: u8 = 3;
/// A depth; the operand to put there.
pub const STORE: u8 = 4;
/// One of [`option`]; two words with a bit for each option. It is always a rule's first step.
pub const OPTION: u8 = 5;
/// The bytes of an item; the bytes of a full list. The body's values are the first items.
pub const NEW_LIST: u8 = 6;
/// The same, where the body's first value is the list and the others are added to it.
pub const EXTEND_LIST: u8 = 7;
/// A length; that many bytes of text.
pub const TEXT: u8 = 8;
/// A depth. The decimal there becomes the nearest integer.
pub const ROUND: u8 = 9;
/// A width; the first bit in the token in hand, with the flags of [`bits`].
pub const BITS: u8 = 10;
/// The depth of a count; its factor, or 0 for no count; a signed offset; one of [`region`]. It opens a
/// region of that many bytes.
pub const BOUND: u8 = 11;

/// How a bit field is read.
pub mod bits {
    /// The lowest bit of the first byte comes first.
    pub const LITTLE_ENDIAN: usize = 0x4000;
    pub const SIGNED: usize = 0x8000;
}

/// How a region ends.
pub mod region {
    /// With its frame. Its length is only a limit.
    pub const OPEN: u8 = 1;
    pub const EXACT: u8 = 2;
    /// Whatever its rule needs past its end reads as zeros.
    pub const PADDED: u8 = 3;
}

/// What a step does with the set of options that have been given.
pub mod option {
    pub const CLEAR: u8 = 0;
    pub const ADD: u8 = 1;
    /// A syntax error if it has any of these.
    pub const FORBID: u8 = 2;
    /// A syntax error unless it has all of these.
    pub const REQUIRE: u8 = 3;
}

/// The bytes of an item of a list: its word, lowest byte first, and for a decimal its tag.
pub const DECIMAL_ITEM: usize = 10;
pub const TEXT_ITEM: usize = 4;
pub const VARIANT_ITEM: usize = 2;
