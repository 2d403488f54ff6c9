//! Prints a grammar in another notation.

pub mod operator;
