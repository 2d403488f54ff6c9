//! What the Rust contestants share: the board's interface, the work that each action does, and the
//! lexer of the peers.

#![cfg_attr(target_os = "none", no_std)]

#[cfg_attr(not(target_os = "none"), path = "host.rs")]
pub mod board;
pub mod console;
pub mod flashed;
pub mod lexer;
