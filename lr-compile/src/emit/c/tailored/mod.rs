//! The two ends of a library that is built for one grammar: the `header`, and the Rust `module`
//! that `lr-core-c/src/tailored` includes.

mod call;
mod header;
mod module;

use lr_core_nostd::format::CRC;
use lr_core_nostd::update::PublicKey;

use super::interface::Interface;
use crate::compile::Compiled;
use crate::grammar::Grammar;

/// What the library has besides its parser.
pub struct Parts {
    pub console: Option<Console>,
    /// Whether the firmware may hand the parser a blob.
    pub flashed: bool,
    pub updates: Option<Updates>,
    pub c_strings: bool,
    /// Whether a rejection can tell the expected tokens.
    pub lists_expected: bool,
}

pub struct Console {
    pub prompt: String,
    pub line: usize,
    pub history: usize,
}

pub struct Updates {
    pub write_size: usize,
    pub trials: bool,
    pub key: Option<PublicKey>,
}

pub struct Tailored<'a> {
    interface: Interface<'a>,
    parts: &'a Parts,
    pub module: String,
    /// Part of the constructors' symbols, so that a header links only with its own library.
    pub stamp: String,
}

impl<'a> Tailored<'a> {
    /// Every name starts as `name` does.
    pub fn new(grammar: &'a Grammar, compiled: &'a Compiled, name: &str, parts: &'a Parts) -> Self {
        let mut interface = Interface::new(grammar, compiled, name);
        interface.c_strings = parts.c_strings;
        let mut this = Self {
            module: module::write(&interface, parts),
            interface,
            parts,
            stamp: String::new(),
        };
        let whole = this.module.clone() + &this.part_names().join(" ");
        this.stamp = format!("{:08x}", CRC.checksum(whole.as_bytes()));
        this
    }

    pub fn prefix(&self) -> &str {
        &self.interface.prefix
    }

    /// The values of `cfg(part)` in `lr-core-c`.
    pub fn part_names(&self) -> Vec<&'static str> {
        let (parts, has_lexer) = (self.parts, self.interface.grammar.has_lexer());
        let updates = parts.updates.as_ref();
        let all = [
            ("bytes", has_lexer),
            ("tokens", !has_lexer),
            ("console", parts.console.is_some()),
            ("loader", parts.flashed || updates.is_some()),
            ("format-1", self.interface.compiled.blob().version() == 1),
            ("updates", updates.is_some()),
            ("trials", updates.is_some_and(|it| it.trials)),
            ("signatures", updates.is_some_and(|it| it.key.is_some())),
        ];
        all.iter().filter(|it| it.1).map(|it| it.0).collect()
    }

    /// The header, for a library whose parser has so many bytes.
    pub fn header(&self, parser_bytes: u64) -> String {
        self.interface.header(header::functions(self, parser_bytes))
    }
}
