//! This crate is only its manifest.
//!
//! Each board's macros want other features of `syn`, and for each set of them Cargo would build
//! `lr-compile` again. A build that selects this package too always gets their union.

#![no_std]
