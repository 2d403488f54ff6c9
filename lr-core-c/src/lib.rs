//! `lr-core-nostd` as a static library for C and C++. `include/lr_core.h` is generated from this
//! crate, comments included, and `docs/reference/c.md` is its manual.

#![cfg_attr(target_os = "none", no_std)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]
#![allow(non_camel_case_types, reason = "the names are the header's")]
#![allow(
    clippy::missing_safety_doc,
    reason = "one rule covers every function: a pointer is null, or valid for what it is said to be"
)]

mod firmware;
mod linked;
mod list;
mod parser;
mod pointers;
mod status;
mod storage;
mod value;

pub use firmware::*;
pub use list::*;
pub use parser::*;
pub use status::*;
pub use storage::{LR_PARSER_WORDS, LR_STACK_ENTRY_SIZE, lr_storage};
pub use value::*;

/// The language demands one. Nothing calls it, so the linker drops it.
#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
