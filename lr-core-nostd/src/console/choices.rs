//! The expected tokens, as they look to someone who types.

use super::text::{common, tail, take_number, take_text, take_until};
use crate::driver::{Driver, Source};
use crate::expected::Probe;
use crate::format::{Section, State, Terminal, spelling};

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
pub(super) struct Choices<'a, 't, T: Source> {
    pub kind: Kind,
    pub caseless: bool,
    pub terminal: Terminal,
    /// A literal's text. For another token, its label in the rule, or else its own name.
    pub name: &'a [u8],
    typed: &'t [u8],
    names: &'a [u8],
    driver: &'a Driver<T>,
}

impl<'a, 't, T: Source> Choices<'a, 't, T> {
    /// A cursor before the first token.
    #[inline(never)]
    pub fn new(driver: &'a Driver<T>, typed: &'t [u8]) -> Self {
        Self {
            kind: Kind::Keyword,
            caseless: false,
            terminal: BEFORE_FIRST,
            name: b"",
            typed,
            names: driver.names(),
            driver,
        }
    }

    /// Moves to the next token, or else returns `false`.
    #[inline(never)]
    pub fn advance(&mut self) -> bool {
        loop {
            self.terminal.0 = self.terminal.0.wrapping_add(1);
            if self.terminal.0 >= self.driver.terminals() {
                return false;
            }
            if self.read_name()
                && common(self.keyword(), self.typed, self.caseless) == self.typed.len()
                && let Some(state) = self.driver.taker(self.terminal)
                && (self.kind != Kind::Named || self.read_label(state))
            {
                return true;
            }
        }
    }

    /// Returns `false` for a token that is never shown.
    fn read_name(&mut self) -> bool {
        let spelling = take_number(&mut self.names) as u8;
        self.name = take_text(&mut self.names);
        self.caseless = spelling == spelling::CASELESS;
        let literal = matches!(spelling, spelling::LITERAL | spelling::CASELESS);
        self.kind = if literal && !self.name.iter().any(u8::is_ascii_control) {
            Kind::Keyword
        } else if self.terminal == Terminal::END {
            Kind::EndOfLine
        } else if literal || self.name.is_empty() {
            Kind::Unnamed
        } else {
            Kind::Named
        };
        spelling != spelling::HIDDEN
    }

    /// Takes the label that the token has in `state` for its name. Returns `false` if an earlier token
    /// has stood for the same label.
    #[inline(never)]
    fn read_label(&mut self, state: State) -> bool {
        let (mut rest, mut listed) = (self.names, 0usize);
        for _ in self.terminal.0 + 1..self.driver.terminals() {
            take_number(&mut rest);
            take_text(&mut rest);
        }
        while !rest.is_empty() {
            listed = listed.wrapping_add(take_number(&mut rest));
            let (terminal, place) = (take_number(&mut rest), take_number(&mut rest));
            if (listed, terminal) == (state.0, self.terminal.0) {
                let help = self.driver.tables().table(Section::Help);
                self.name = take_until(&mut tail(help, place), b'>');
                return !self.name.is_empty();
            }
        }
        true
    }

    /// Goes back before the first token.
    pub fn rewind(&mut self) {
        (self.terminal, self.names) = (BEFORE_FIRST, self.driver.names());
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
