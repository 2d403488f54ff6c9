//! Runs the tables that `lr-compile` packs: in place, a byte at a time, with no allocator, no
//! recursion and no panic.
//!
//! A build script turns a grammar into a module, with a [`Parser`] that is sized for it and a typed
//! `Actions` trait. The [`untyped`] module runs any blob without generated code.
//!
//! ```lr
//! # lamp.lr
//! %ignore-case
//! %skip   " "
//! %token  INT  /[0-9]+/  as u8 in 1..=4
//! %record command "\n"
//! command : "led" index=INT on=("on" => true | "off" => false) => led(index, on) ;
//! ```
//!
//! ```
//! # use lr_doctests::lamp;
//! struct Leds([bool; 4]);
//!
//! impl lamp::Actions for Leds {
//!     fn led(&mut self, index: u8, on: bool) {
//!         self.0[usize::from(index) - 1] = on;
//!     }
//! }
//!
//! let (mut parser, mut leds) = (lamp::Parser::new(), Leds([false; 4]));
//! parser.feed(b"led 2 on\nled 3 on now\nled 9 on\n", &mut leds);
//! assert_eq!(leds.0, [false, true, false, false]);
//! ```
//!
//! # The examples
//!
//! The examples in this crate use the module `lamp` from above, and two more. One has frames that
//! a silence ends, and the other takes its tokens from the firmware's own lexer.
//!
//! ```lr
//! # dimmer.lr
//! %record frame silence
//! frame : "\x01" level=u16be => level(level) ;
//! ```
//!
//! ```lr
//! # setting.lr
//! %token NAME   as text(8)
//! %token NUMBER as u32
//! setting : name=NAME value=NUMBER => set(name, value) ;
//! ```
//!
//! `Device` is a handler for all three. It notes its `calls` and `errors`, and what a console writes
//! to its `screen`. The examples of updates have 4 KiB of `Flash` for each slot. There, `slots()`
//! gives two empty ones, `upload` writes and commits a table, and `sign` signs one for `public_key()`.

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
