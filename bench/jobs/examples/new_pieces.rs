//! Tables that are compiled in, fed in pieces.

#![no_std]

mod firmware;

entries!(Builtin, new, pieces);
