//! The console language.

mod digest;

pub use digest::Digest;

include!(concat!(env!("OUT_DIR"), "/console.rs"));
