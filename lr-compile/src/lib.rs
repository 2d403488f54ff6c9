//! Compiles a grammar into tables for `lr-core-nostd`.

#![forbid(unsafe_code)]
#![allow(dead_code)]

mod analysis;
mod automaton;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod convert;
mod diagnostic;
mod emit;
#[cfg(feature = "cli")]
mod explain;
mod grammar;
mod limits;
mod pack;
mod precedence;
mod read;
