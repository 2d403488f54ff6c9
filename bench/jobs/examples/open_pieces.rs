//! A flashed blob, fed in pieces.

#![no_std]

mod firmware;

entries!(Opened, open, pieces);
