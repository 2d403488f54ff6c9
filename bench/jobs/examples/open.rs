//! A flashed blob, fed a byte a call.

#![no_std]

mod firmware;

entries!(Opened, open, bytes);
