//! The library for one grammar, which has the driver that Rust firmware would have, and calls C's
//! functions directly.
//!
//! `lr-compile library` writes the module `grammar`, and chooses each `part`. The header that it
//! writes declares and explains these functions: see `lr-compile/src/emit/c/tailored`.

#[macro_use]
mod arguments;
mod callbacks;
#[cfg(part = "console")]
mod console;
mod feed;
#[cfg(part = "updates")]
mod slot;
#[cfg(not(part = "updates"))]
mod start;
mod state;
mod strings;
#[cfg(part = "updates")]
mod switch;
#[cfg(part = "updates")]
mod updates;

#[allow(
    warnings,
    clippy::undocumented_unsafe_blocks,
    reason = "it is generated"
)]
mod grammar {
    include!(env!("LR_MODULE"));
}
