//! Programs that print what the runtime makes of numbers and lengths that do not fit a 16-bit
//! `usize`. `cargo xtask avr` runs each under qemu, and compares that with its file in `expected`.
//!
//! There are several because the chip has 8 KiB of RAM, and all constants are in it.

#![no_std]

pub mod board;
pub mod device;
pub mod flash;
pub mod print;

pub mod link {
    include!(env!("LR_GENERATED"));
}

const _: () = assert!(usize::BITS == 16);
