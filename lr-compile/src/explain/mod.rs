//! Shows the work of the other stages, and changes nothing.
//!
//! Build scripts get only what warnings and errors need. The rest serves the command line.

#[cfg(feature = "cli")]
pub mod classify;
pub mod conflicts;
#[cfg(feature = "cli")]
pub mod dot;
#[cfg(feature = "cli")]
pub mod grid;
pub mod idle;
#[cfg(feature = "cli")]
pub mod items;
#[cfg(feature = "cli")]
mod keys;
#[cfg(feature = "cli")]
pub mod precedence;
#[cfg(feature = "cli")]
pub mod report;
#[cfg(feature = "cli")]
pub mod sets;
#[cfg(feature = "cli")]
pub mod table;
pub mod too_large;
#[cfg(feature = "cli")]
pub mod trace;
pub mod tree;
pub mod words;
