//! Prints a grammar in another notation.
