//! Compiles a grammar into tables for `lr-core-nostd`. The library is for build scripts: see
//! [`Build`]. With `default-features = false` it leaves out the command line and its dependencies.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod automaton;
mod bounds;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg_attr(
    not(feature = "cli"),
    allow(dead_code, reason = "only commands read all figures")
)]
mod compile;
#[cfg(feature = "cli")]
mod convert;
mod diagnostic;
#[cfg(feature = "cli")]
mod diff;
mod emit;
mod explain;
#[cfg(feature = "cli")]
mod explore;
#[cfg(feature = "cli")]
mod flash;
#[cfg(feature = "cli")]
mod generate;
mod grammar;
mod lexer;
#[cfg(feature = "cli")]
mod library;
mod limits;
mod machine;
mod pack;
mod partition;
mod precedence;
mod read;
#[cfg(feature = "cli")]
mod run;

pub use compile::{Build, Error, Tuning};
pub use grammar::{Format, Method};
