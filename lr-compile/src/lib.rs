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
#[cfg(feature = "cli")]
mod flash;
mod grammar;
mod limits;
mod pack;
mod precedence;
mod read;
