//! A grammar for C. `interface` is what firmware implements, and `generic` joins that to the
//! library that runs any blob.

mod action;
mod enums;
mod generic;
mod interface;
mod text;
mod types;

pub use generic::write;
