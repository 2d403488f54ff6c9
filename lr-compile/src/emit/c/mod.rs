//! A grammar for C. `interface` is what firmware implements. `generic` joins that to the library
//! that runs any blob, and `tailored` to one that is built for this grammar.

mod action;
mod enums;
mod generic;
mod interface;
pub mod tailored;
mod text;
mod types;

pub use generic::write;
