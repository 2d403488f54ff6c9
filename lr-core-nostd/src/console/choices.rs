//! The expected tokens, as they look to someone who types.

use super::text::{common, take_byte, take_text};
use crate::expected::Probe;
use crate::format::{Terminal, spelling};

const BEFORE_FIRST: Terminal = Terminal(usize::MAX);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A literal that can be typed.
    Keyword,
    EndOfLine,
    /// A token with a pattern, such as a number.
    Named,
    /// A literal that cannot be typed, or any token of stripped tables.
    Unnamed,
}

/// A cursor on the expected tokens that may be what starts with `typed`. Any token starts with
/// nothing.
///
/// Unlike [`Expected`](crate::Expected), it holds the current one in place and its name as bytes:
/// copies of an item, and the check of UTF-8, cost flash.
#[repr(C)]
pub(super) struct Choices<'a, 't, P> {
    pub kind: Kind,
    pub caseless: bool,
    /// Whether to stop at the tokens that are not expected, too.
    pub any: bool,
    pub terminal: Terminal,
    pub name: &'a [u8],
    typed: &'t [u8],
    names: &'a [u8],
    probe: &'a P,
}

impl<'a, 't, P: Probe> Choices<'a, 't, P> {
    /// A cursor before the first token.
    #[inline(never)]
    pub fn new(probe: &'a P, typed: &'t [u8]) -> Self {
        Self {
            kind: Kind::Keyword,
            caseless: false,
            any: false,
            terminal: BEFORE_FIRST,
            name: b"",
            typed,
            names: probe.names(),
            probe,
        }
    }

    /// Moves to the next token, or else returns `false`.
    #[inline(never)]
    pub fn advance(&mut self) -> bool {
        loop {
            self.terminal.0 = self.terminal.0.wrapping_add(1);
            if self.terminal.0 >= self.probe.terminals() {
                return false;
            }
            if self.read_name() && self.continues() && (self.any || self.probe.takes(self.terminal))
            {
                return true;
            }
        }
    }

    /// Returns `false` for a token that is never shown.
    fn read_name(&mut self) -> bool {
        // A token with no name is shown as a literal that cannot be typed is.
        let spelling = take_byte(&mut self.names).unwrap_or(spelling::LITERAL);
        self.name = take_text(&mut self.names).unwrap_or(b"\0");
        self.caseless = spelling == spelling::CASELESS;
        let literal = matches!(spelling, spelling::LITERAL | spelling::CASELESS);
        self.kind = if literal && !self.name.iter().any(u8::is_ascii_control) {
            Kind::Keyword
        } else if self.terminal == Terminal::END {
            Kind::EndOfLine
        } else if literal {
            Kind::Unnamed
        } else {
            Kind::Named
        };
        spelling != spelling::HIDDEN
    }

    #[inline(never)]
    fn continues(&self) -> bool {
        common(self.keyword(), self.typed, self.caseless) == self.typed.len()
    }

    /// Goes back before the first token.
    pub fn rewind(&mut self) {
        (self.terminal, self.names) = (BEFORE_FIRST, self.probe.names());
    }

    /// The name of a keyword, and nothing for any other token.
    #[inline(never)]
    pub fn keyword(&self) -> &'a [u8] {
        match self.kind {
            Kind::Keyword => self.name,
            _ => b"",
        }
    }
}
