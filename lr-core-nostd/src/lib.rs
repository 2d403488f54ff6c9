//! Runs the tables that `lr-compile` packs.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "update")]
pub mod update;
