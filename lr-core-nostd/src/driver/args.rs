//! The arguments of an action, read from the stack as they are asked for.

use super::{Slot, Source};
use crate::error::ErrorKind;
use crate::format::{Cells, Features, Section, operand, tag};
use crate::lookup::Rule;
use crate::value::{FromValue, Value, Word};
use core::cell::Cell;

/// What a rule's program can read.
pub struct Handle<'a, W: Word> {
    /// Those of the rule's body.
    values: &'a [Slot<W>],
    operands: Cells<'a>,
    constants: Cells<'a>,
    text: &'a [u8],
    /// The low bits of the offset at which an error is reported.
    blamed: Cell<u16>,
}

/// The arguments of one call of an action.
#[derive(Clone, Copy)]
pub struct Args<'a, W: Word = u64> {
    handle: &'a Handle<'a, W>,
    /// These three are constants, so the code that they rule out folds away.
    lists_operands: bool,
    narrows: bool,
    tags: bool,
}

impl<'a, W: Word> Handle<'a, W> {
    #[inline(always)]
    pub(super) fn new<T: Source>(
        tables: &'a T,
        rule: Rule<'_>,
        values: &'a [Slot<W>],
        text: &'a [u8],
        here: u16,
    ) -> Self {
        let none = Cells::new(&[], false);
        Self {
            values,
            operands: if T::LISTS_OPERANDS {
                rule.operands(tables)
            } else {
                none
            },
            constants: if T::LISTS_OPERANDS {
                tables.cells(Section::Programs)
            } else {
                none
            },
            text,
            blamed: Cell::new(here),
        }
    }

    #[inline(always)]
    pub fn args<T: Source>(&self) -> Args<'_, W> {
        Args {
            handle: self,
            lists_operands: T::LISTS_OPERANDS,
            narrows: T::NARROWS,
            tags: T::LINKED.has(Features::TAGS),
        }
    }

    #[inline(always)]
    pub(super) fn blamed(&self) -> u16 {
        self.blamed.get()
    }

    #[inline(always)]
    fn operand(&self, index: usize) -> usize {
        match index < self.operands.len() {
            true => self.operands.get(index),
            false => index,
        }
    }

    #[inline(always)]
    fn listed(&self, index: usize) -> Value<W> {
        let operand = self.operand(index);
        match self.values.get(operand) {
            Some(slot) => slot.value(true),
            None => self.constant(operand),
        }
    }

    #[inline(never)]
    fn constant(&self, operand: usize) -> Value<W> {
        if let Some(small) = operand.checked_sub(operand::SMALL) {
            return Value::small(small as u32);
        } else if operand == operand::ABSENT {
            return Value {
                tag: tag::ABSENT,
                ..Value::ZERO
            };
        }
        let at = (operand - self.values.len()).wrapping_mul(operand::CONSTANT_CELLS);
        Value {
            magnitude: W::truncate(self.constants.long(at)),
            tag: self.constants.word(at.wrapping_add(8), 2) as u16,
        }
    }

    /// One copy for each type, where a copy for each argument would fill the flash.
    #[inline(never)]
    fn get<V: FromValue<'a>>(&self, index: usize) -> Option<V> {
        let typed = V::from_value(self.listed(index), self.text);
        if typed.is_none() {
            self.blame(self.operand(index));
        }
        typed
    }

    #[inline]
    fn blame(&self, operand: usize) {
        if let Some(slot) = self.values.get(operand) {
            self.blamed.set(slot.at);
        }
    }
}

impl<'a, W: Word> Args<'a, W> {
    /// Argument `index` as a number, `bool`, `char`, [`Decimal`](crate::Decimal) or
    /// [`Text`](crate::Text), or an `Option` of one. The action's declaration says which.
    ///
    /// If the value does not fit and the action passes this error on, it is reported at the
    /// argument's own token.
    #[inline(always)]
    pub fn get<V: FromValue<'a>>(&self, index: usize) -> Result<V, ErrorKind> {
        let typed = match self.lists_operands || self.narrows {
            true => self.handle.get(index),
            false => (self.value(index)).and_then(|value| V::from_value(value, self.handle.text)),
        };
        typed.ok_or(ErrorKind::OutOfRange)
    }

    /// The error for argument `index`, where the caller has narrowed it further itself.
    #[doc(hidden)]
    pub fn out_of_range(&self, index: usize) -> ErrorKind {
        self.handle.blame(self.handle.operand(index));
        ErrorKind::OutOfRange
    }

    /// The number in argument `index`, if that is a [`Value::placeholder`].
    #[doc(hidden)]
    pub fn placeholder(&self, index: usize) -> Option<u32> {
        self.value(index)?.as_placeholder()
    }

    #[inline(always)]
    pub(super) fn value(&self, index: usize) -> Option<Value<W>> {
        match self.lists_operands {
            true => Some(self.handle.listed(index)),
            false => (self.handle.values.get(index)).map(|slot| slot.value(self.tags)),
        }
    }

    /// The result of `operation::SCALE`.
    #[inline(always)]
    pub(super) fn scaled(&self) -> Result<Value<W>, ErrorKind> {
        let power = self.handle.operand(1) as i32 - 128;
        let value = self.value(0).filter(|_| self.lists_operands);
        value
            .and_then(|value| value.scaled(power))
            .ok_or(ErrorKind::OutOfRange)
    }
}
