//! What the examples in the runtime's documentation take for granted: the modules of the grammars
//! on its first page, a handler, and some flash. This crate's own doctests are the guide's programs.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod flash;
mod handler;
mod uploads;

use std::pin::pin;
use std::task::{Context, Waker};

pub use flash::{Flash, erased};
pub use handler::Device;
pub use uploads::{HELLO, public_key, sign, slots, slots_on_trial, slots_with_lamp, upload};

/// Runs a future that never has to wait.
pub fn run_at_once(future: impl Future<Output = ()>) {
    let mut context = Context::from_waker(Waker::noop());
    assert!(pin!(future).poll(&mut context).is_ready());
}

macro_rules! modules {
    ($($name:ident),*) => {$(
        #[doc = concat!("Generated from `", stringify!($name), ".lr`.")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

modules!(dimmer, lamp, setting);

// A fragment on these pages is fenced as `rs`, since `--include-ignored` would run `rust,ignore`.
macro_rules! pages {
    ($($name:ident = $file:literal),*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../docs/guide/", $file))]
        mod $name {}
    )*};
}

pages!(
    async_firmware = "async.md",
    binary = "binary.md",
    shell = "shell.md"
);
