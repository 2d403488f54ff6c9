//! What the Rust contestants share: the board's interface, and the work that each action does.

#![no_std]

pub mod board;
pub mod console;
pub mod flashed;
