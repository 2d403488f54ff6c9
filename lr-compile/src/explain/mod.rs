//! Shows the work of the other stages, and changes nothing.

#[cfg(feature = "cli")]
pub mod precedence;
