//! What the driver tells the code that it serves.

use super::Slot;
use crate::error::ErrorKind;
use crate::expected::Rejection;
use crate::format::records::program::CONSTANT_CELLS;
use crate::format::{Cells, Features};
use crate::value::{FromValue, Value, Word};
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
    /// The length of the whole payload.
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

/// The arguments of one call of an action.
#[derive(Clone, Copy)]
pub struct Args<'a, W = u64> {
    /// The stack from the rule's first symbol up, and the rule's length.
    body: &'a [Slot<W>],
    length: usize,
    programs: Cells<'a>,
    operands: Cells<'a>,
    text: &'a [u8],
    linked: Features,
    /// The first two, if they were read before the action was chosen, which saves code in each.
    first: Option<[Value<W>; 2]>,
}

impl<'a, W: Word> Args<'a, W> {
    #[inline(always)]
    pub(super) fn new(
        body: &'a [Slot<W>],
        length: usize,
        programs: Cells<'a>,
        operands: usize,
        text: &'a [u8],
        linked: Features,
    ) -> Self {
        Self {
            body,
            length,
            programs,
            operands: programs.onward(operands),
            text,
            linked,
            first: None,
        }
    }

    #[inline(always)]
    pub(super) fn read_ahead(&mut self) {
        // A rule may have fewer operands, and reading a constant by mistake would be slow.
        if !self.linked.has(Features::CONSTANTS) {
            let value = |index| self.value(index).unwrap_or(Value::ZERO);
            self.first = Some([value(0), value(1)]);
        }
    }

    /// Argument `index` as a number, `bool`, `char`, [`Decimal`](crate::Decimal) or
    /// [`Text`](crate::Text), or an `Option` of one. The action's declaration says which.
    #[inline(always)]
    pub fn get<V: FromValue<'a>>(&self, index: usize) -> Result<V, ErrorKind> {
        V::from_value(self.value(index)?, self.text).ok_or(ErrorKind::OutOfRange)
    }

    /// The number in argument `index`, if that is a [`Value::placeholder`].
    #[doc(hidden)]
    pub fn placeholder(&self, index: usize) -> Option<u32> {
        self.value(index).ok()?.as_placeholder()
    }

    #[inline(always)]
    pub(super) fn operand(&self, index: usize) -> usize {
        self.operands.get(index)
    }

    #[inline(always)]
    pub(super) fn value(&self, index: usize) -> Result<Value<W>, ErrorKind> {
        if let Some(&value) = self.first.as_ref().and_then(|first| first.get(index)) {
            return Ok(value);
        }
        let operand = self.operand(index);
        if self.linked.has(Features::CONSTANTS) && operand >= self.length {
            return Ok(constant(self.programs, operand - self.length));
        }
        let slot = self.body.get(operand).ok_or(ErrorKind::OutOfRange)?;
        Ok(slot.value(self.linked.has(Features::TAGS)))
    }
}

#[inline(never)]
fn constant<W: Word>(programs: Cells<'_>, number: usize) -> Value<W> {
    let at = number * CONSTANT_CELLS;
    Value {
        magnitude: W::truncate(programs.number(at, 8)),
        tag: programs.number(at + 8, 2) as u16,
    }
}

/// The driver's side of a handler.
pub trait Sink<W> {
    fn call(&mut self, action: usize, args: Args<'_, W>) -> Result<Value<W>, ErrorKind>;
    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal>;
    fn rule(&mut self, number: u16);
    fn accepted(&mut self, accepted: Accepted);
    fn rejected(&mut self, rejection: &Rejection<'_>);
    #[inline(always)]
    fn step(&mut self, _: Step) {}
    /// Whether `step` must hear of every move, which rules out the short cut.
    #[inline(always)]
    fn traces(&self) -> bool {
        false
    }
}
