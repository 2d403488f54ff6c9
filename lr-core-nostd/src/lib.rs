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
//! | `tables` | a set of tables, wherever they lie |
//! | `engine` | look-ups in the parse tables, one file for each layout |
//! | `lookup` | look-ups in the lexer, the forms and the rules |
//! | `load` | a blob opened and checked |
//! | `value` | numbers and text, as actions receive them |
//! | `driver` | the lexer's loop and the shift-reduce loop |
//! | `sources` | tables that are compiled in or flashed, with their memory |
//! | `parser` | the interface that firmware calls |
//! | `pull` | the same, for firmware that takes one command at a time |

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
mod dispatch;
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
mod load;
#[allow(missing_docs, reason = "what it shares with the compiler is hidden")]
mod lookup;
mod parser;
pub mod pull;
#[allow(missing_docs, reason = "what it shares with generated code is hidden")]
mod sources;
#[doc(hidden)]
pub mod survey;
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
pub use load::{Blob, Firmware, LoadError, Needs};
pub use parser::Parser;
pub use value::{Decimal, List, Text};
