//! What the example devices in `src/bin` share: a board, and its serial port.
//!
//! The target chooses the board. On the host it is standard input and output, so
//! `cargo run -p firmware-example --bin console` needs no emulator.

#![cfg_attr(target_os = "none", no_std)]
#![deny(unsafe_code)]
#![warn(missing_docs)]

#[allow(unsafe_code)]
pub mod board;
mod inbox;
pub mod serial;
#[cfg(all(feature = "async", target_os = "none", target_arch = "arm"))]
pub mod tasks;

/// Makes `$run`, a `fn(board::Resources) -> !`, the program's entry point.
#[macro_export]
macro_rules! entry {
    ($run:path) => {
        #[unsafe(export_name = "main")]
        extern "C" fn entry() -> ! {
            $run($crate::board::start())
        }
    };
}
