//! A flashed blob of any format, fed a byte a call.

#![no_std]

mod firmware;

entries!(Flashed, load, bytes);
