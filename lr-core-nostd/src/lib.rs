//! Runs the tables that `lr-compile` packs: in place, a byte at a time, with no allocator, no
//! recursion and no panic.
//!
//! Most firmware lets a build script generate a [`Parser`] sized for its grammar and a typed
//! `Actions` trait. The [`untyped`] module runs any blob without generated code.
//!
//! The layers, from the bottom up:
//!
//! | Layer | Job |
//! |---|---|
//! | `format` | the one definition of the blob, shared with the compiler |
//! | `tables` | a blob opened and checked, or tables compiled in |
//! | `engine` | look-ups in the parse tables, one file for each layout |
//! | `value` | numbers and text, as actions receive them |
//! | `driver` | the lexer's loop and the shift-reduce loop |
//! | `parser` | the interface that firmware calls |

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(
    not(test),
    deny(
        clippy::indexing_slicing,
        clippy::panic,
        clippy::unwrap_used,
        clippy::expect_used
    )
)]

#[cfg(feature = "console")]
pub mod console;
#[allow(missing_docs, reason = "what it shares with generated code is hidden")]
mod driver;
#[allow(missing_docs, reason = "what it shares with the compiler is hidden")]
mod engine;
mod error;
mod expected;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod generated;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
mod io;
mod parser;
#[allow(missing_docs, reason = "what it shares with generated code is hidden")]
mod tables;
pub mod untyped;
#[cfg(feature = "update")]
pub mod update;
mod value;
mod width;

pub use driver::{Accepted, Piece, Refusal};
pub use error::{Error, ErrorKind};
pub use expected::{Expected, Rejection, Token};
pub use format::Features;
pub use parser::Parser;
pub use tables::{Blob, Firmware, LoadError, Needs};
pub use value::{Decimal, Text};
