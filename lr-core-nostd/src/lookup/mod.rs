//! Typed views of everything in the tables but the parser's own: the lexer, forms, rules and framing.
//!
//! They read format 2. `format1` translates the older records into the same ones as they are asked
//! for, so that the driver knows one format.

mod form;
mod format1;
mod framing;
pub mod lexer;
mod rule;
mod step;

pub use form::Form;
pub use framing::{Checksum, Framing};
pub use rule::{Rule, constant, operand};
pub use step::RuleStep;

/// The little-endian number at `place`, or 0 past the end.
#[inline(always)]
fn half(record: &[u8], place: usize) -> usize {
    match record.get(place..).and_then(<[u8]>::first_chunk) {
        Some(&bytes) => u16::from_le_bytes(bytes).into(),
        None => 0,
    }
}
