//! `lr-core-nostd` as a static library for C and C++. `include/lr_core.h` is generated from this
//! crate, comments included, and `docs/reference/c.md` is its manual.
//!
//! Built as it is, this is the `generic` library, which runs any blob. `lr-compile library` builds
//! it `tailored` to one grammar instead. The other modules serve both.

#![cfg_attr(any(tailored, target_os = "none"), no_std)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]
#![allow(non_camel_case_types, reason = "the names are the header's")]
#![allow(
    clippy::missing_safety_doc,
    reason = "one rule covers every function: a pointer is null, or valid for what it is said to be"
)]
#![cfg_attr(tailored, allow(dead_code, reason = "each grammar uses a part"))]

/// Every symbol of a tailored library starts with its grammar's name, so that several link together.
#[cfg(tailored)]
macro_rules! symbol {
    ($($part:expr),*) => {
        concat!(env!("LR_PREFIX"), "_", $($part),*)
    };
}

mod flash;
#[cfg(not(tailored))]
mod generic;
mod guard;
mod pointers;
mod rejection;
mod status;
/// cbindgen:ignore
#[cfg(tailored)]
mod tailored;
mod value;

pub use flash::*;
#[cfg(not(tailored))]
pub use generic::*;
pub use rejection::*;
pub use status::*;
pub use value::*;

/// The language demands one. Only a check of a signature has a path to it.
#[cfg(any(tailored, target_os = "none"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
