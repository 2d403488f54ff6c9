//! Tests a grammar on the host, and firmware under qemu, with one [`Transcript`].
//!
//! ```no_run
//! use lr_harness::{Board, Compiler, Qemu, Transcript};
//!
//! let transcript = Transcript::read("tests/leds.transcript")?;
//! transcript.run_on_host(&Compiler::default(), "console.lr")?;
//!
//! let mut device = Qemu::new(Board::Microbit, "firmware.elf").prompt("> ").boot()?;
//! transcript.run(&mut device)?;
//! # anyhow::Ok(())
//! ```
//!
//! Every wait has a time limit and survives signals, and a [`Device`] ends its qemu when it is dropped.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(not(unix))]
compile_error!(
    "lr-harness and `cargo xtask` need Unix, for its pseudo-terminals and sockets. On Windows, \
     use WSL for them; `cargo build` builds lr-compile and lr-core-nostd without them."
);

mod compiler;
mod device;
mod escape;
mod exercise;
mod monitor;
mod port;
mod qemu;
mod transcript;

pub use compiler::{Compiler, Record};
pub use device::Device;
pub use exercise::{Exercise, Finding, Problem, Recording, Report};
pub use port::Port;
pub use qemu::{Board, Qemu};
pub use transcript::{Transcript, matches};
