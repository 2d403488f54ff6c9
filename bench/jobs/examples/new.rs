//! Tables that are compiled in, fed a byte a call.

#![no_std]

mod firmware;

entries!(Builtin, new, bytes);
