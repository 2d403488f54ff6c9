//! What the driver tells the code that it serves.

use super::{Driver, Handle, Pause, Source};
use crate::error::{Error, ErrorKind, Limit};
use crate::format::{RuleId, State, Terminal};
use crate::value::Value;
use core::fmt;

/// What an action returns to refuse a value. The record is rejected as
/// [`ErrorKind::Refused`](crate::ErrorKind::Refused); the handler keeps any reason itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Refusal;

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ErrorKind::Refused.fmt(f)
    }
}

impl core::error::Error for Refusal {}

impl From<Refusal> for ErrorKind {
    fn from(_: Refusal) -> Self {
        Self::Refused
    }
}

/// A valid record, or a valid unit of one up to a commit point. Whatever its actions staged may
/// now take effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Accepted {
    /// Where the record starts.
    pub record: usize,
    /// Whether the record ends here. It is false at a commit point.
    pub last: bool,
}

/// Part of a counted payload, straight from the bytes that were fed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Piece<'a> {
    /// Never empty.
    pub bytes: &'a [u8],
    /// How many bytes of the payload came before these.
    pub offset: u32,
    /// The length of the whole payload, or its limit where only the end of the frame will tell.
    pub total: u32,
}

/// One move of the driver, in the tables' own numbers, for `lr-compile parse --trace`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The lexer found a token of `length` bytes.
    Token {
        terminal: usize,
        at: usize,
        length: usize,
    },
    Shift {
        terminal: usize,
        to: usize,
    },
    /// `to` is `None` for a rule that completes the record.
    Reduce {
        rule: usize,
        to: Option<usize>,
    },
    /// Recovery by yacc's `error` token took a symbol off the stack.
    Pop,
    /// The same recovery dropped the look-ahead.
    Discard,
}

impl Step {
    #[inline(always)]
    pub(super) fn token(Terminal(terminal): Terminal, at: usize, length: usize) -> Self {
        Self::Token {
            terminal,
            at,
            length,
        }
    }

    #[inline(always)]
    pub(super) fn shift(Terminal(terminal): Terminal, State(to): State) -> Self {
        Self::Shift { terminal, to }
    }

    #[inline(always)]
    pub(super) fn reduce(RuleId(rule): RuleId, to: Option<State>) -> Self {
        let to = to.map(|state| state.0);
        Self::Reduce { rule, to }
    }
}

/// The driver's side of a handler.
pub trait Sink<T: Source> {
    fn call(
        &mut self,
        action: usize,
        handle: &Handle<'_, T::Word>,
    ) -> Result<Value<T::Word>, ErrorKind>;
    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal>;
    fn rule(&mut self, number: u16);
    fn accepted(&mut self, accepted: Accepted);
    /// `driver` can tell what was expected. Code for that is linked only if the sink asks.
    fn rejected(&mut self, error: Error, limit: Limit, driver: &Driver<T>);
    #[inline(always)]
    fn step(&mut self, _: Step) {}
    /// `Some` stops the driver before its next move.
    #[inline(always)]
    fn pause(&mut self) -> Option<&mut Pause> {
        None
    }
}
