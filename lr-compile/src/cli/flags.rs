//! The flags that choose how tables are built, for `#[command(flatten)]`.

use std::num::NonZeroU16;
use std::path::Path;

use super::Failure;
use crate::compile::Options;
use crate::grammar::{Format, Layout, Method};

#[derive(clap::Args, Clone, Copy)]
pub struct MethodFlag {
    /// How to build the tables [default: the grammar's own choice, else lalr]
    #[arg(long, value_name = "M")]
    method: Option<Method>,
}

impl MethodFlag {
    pub fn options(self) -> Options {
        Options {
            method: self.method,
            ..Options::default()
        }
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct TableFlags {
    #[command(flatten)]
    method: MethodFlag,
    /// The layout of LR tables, in place of the grammar's %tables
    #[arg(long, value_enum, value_name = "LAYOUT")]
    tables: Option<Layout>,
    /// Stack entries for a grammar that nests, in place of its %stack
    #[arg(long, value_name = "N")]
    stack: Option<NonZeroU16>,
    /// The blob's format [default: the newest, or for `flash` the newest that the device reads]
    #[arg(long, value_enum, value_name = "N")]
    format: Option<Format>,
}

impl TableFlags {
    pub fn options(self) -> Options {
        Options {
            layout: self.tables,
            format: self.format,
            stack: self.stack.map(|entries| entries.get().into()),
            ..self.method.options()
        }
    }
}

/// Refuses flags that could have no effect on the blob at `path`.
pub fn refuse_for_blob(options: Options, path: &Path) -> Result<(), Failure> {
    let given = [
        ("--method", options.method.is_some()),
        ("--tables", options.layout.is_some()),
        ("--stack", options.stack.is_some()),
        ("--format", options.format.is_some()),
        ("--strip", options.strip),
    ];
    match given.into_iter().find(|flag| flag.1) {
        None => Ok(()),
        Some((flag, _)) => Err(Failure::Usage(format!(
            "{flag} needs a grammar, and {} is not one: a grammar's name ends in .lr, .y, .yy or .bnf",
            path.display()
        ))),
    }
}
