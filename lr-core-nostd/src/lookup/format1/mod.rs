//! Reads format 1, in the terms of format 2. Only firmware that may meet such a blob links this.

mod lexer;
mod records;

pub use lexer::{first_mode, onward, state, step};
pub use records::{form, reporting_rule, rule, terminal};
