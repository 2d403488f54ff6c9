//! The console language for flashing. Built for speed, it has dense tables.

#[path = "console/digest.rs"]
#[expect(clippy::duplicate_mod, reason = "each parser has its own trait")]
mod digest;

pub use digest::Digest;

include!(concat!(env!("OUT_DIR"), "/flashed.rs"));
