//! The arguments of an action, read from the stack as they are asked for.

use super::{Slot, Source};
use crate::error::{ErrorKind, Limit};
use crate::format::{Features, operand, operation, tag};
use crate::lookup;
use crate::value::{FromValue, Value, Word};
use core::cell::Cell;

/// What a rule's program can read.
pub struct Handle<'a, W: Word> {
    /// The body's values, if they are the operands in order.
    in_order: &'a [Slot<W>],
    text: &'a [u8],
    /// [`Slot::at`] of the first argument that did not fit its type, and above it that [`Limit`]; or 0.
    misfit: Cell<u32>,
    /// Otherwise, finds an operand by its index.
    listed: Option<&'a dyn Operands<W>>,
}

pub trait Operands<W: Word> {
    fn get(&self, index: usize) -> Slot<W>;
}

/// The operands of a rule that lists them.
pub struct Listed<'a, T: Source> {
    pub tables: &'a T,
    pub values: &'a [Slot<T::Word>],
    /// Where the list starts in `Programs`.
    pub place: usize,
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

impl<T: Source> Listed<'_, T> {
    #[inline(always)]
    pub(super) fn operand(&self, index: usize) -> usize {
        lookup::operand(self.tables, self.place, index)
    }

    /// The result of `operation::COPY` or `operation::SCALE`.
    #[inline(always)]
    pub(super) fn compute(&self, operation: usize) -> Result<Value<T::Word>, ErrorKind> {
        let value = self.get(0).value(true);
        match T::LINKED.has(Features::DECIMALS) && operation == operation::SCALE {
            true => value
                .scaled(self.operand(1) as i32 - 128)
                .ok_or(ErrorKind::OutOfRange),
            false => Ok(value),
        }
    }
}

impl<T: Source> Operands<T::Word> for Listed<'_, T> {
    #[inline(never)]
    fn get(&self, index: usize) -> Slot<T::Word> {
        let operand = self.operand(index);
        let value = match operand.checked_sub(self.values.len()) {
            None => return self.values.get(operand).copied().unwrap_or(Slot::EMPTY),
            _ if operand >= operand::SMALL => Value::small((operand - operand::SMALL) as u32),
            Some(number) if T::LINKED.has(Features::CONSTANTS) && operand != operand::ABSENT => {
                match operand.checked_sub(operand::VARIANT) {
                    Some(entry) if !self.tables.is_format_1() => {
                        Value::small(self.tables.action(entry) as u32)
                    }
                    _ => {
                        let (magnitude, tag) = lookup::constant(self.tables, number);
                        Value::with_sign(T::Word::truncate(magnitude), tag)
                    }
                }
            }
            Some(_) => Value {
                tag: tag::ABSENT,
                ..Value::ZERO
            },
        };
        Slot::new(value, 0)
    }
}

impl<'a, W: Word> Handle<'a, W> {
    #[inline(always)]
    pub(super) fn new(values: &'a [Slot<W>], text: &'a [u8]) -> Self {
        Self {
            in_order: values,
            text,
            misfit: Cell::new(0),
            listed: None,
        }
    }

    #[inline(always)]
    pub(super) fn list(&mut self, listed: &'a dyn Operands<W>) {
        (self.in_order, self.listed) = (&[], Some(listed));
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

    /// The low bits of the offset of the argument that did not fit, and its type's range.
    #[inline(always)]
    pub(super) fn misfit(&self) -> Option<(u16, Limit)> {
        let misfit = self.misfit.get();
        (misfit != 0).then_some((misfit as u16, Limit((misfit >> 16) as u16)))
    }

    #[inline(always)]
    fn blame(&self, slot: Slot<W>, limit: Limit) {
        self.misfit
            .set(u32::from(slot.at()) | u32::from(limit.0) << 16);
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> Slot<W> {
        match (self.in_order.get(index), self.listed) {
            (Some(&slot), _) => slot,
            (None, Some(listed)) => listed.get(index),
            (None, None) => Slot::EMPTY,
        }
    }

    #[inline(always)]
    fn value(&self, index: usize) -> Value<W> {
        self.slot(index).value(true)
    }

    /// One copy for each type, where a copy for each argument would fill the flash.
    #[inline(never)]
    fn checked<V: FromValue<'a>>(&self, index: usize) -> V {
        let slot = self.slot(index);
        V::from_value(slot.value(true), self.text).unwrap_or_else(|| {
            if self.misfit.get() == 0 {
                self.blame(slot, V::LIMIT);
            }
            V::default()
        })
    }

    #[inline(never)]
    fn trusted<V: FromValue<'a>>(&self, index: usize) -> V {
        V::from_fitting(self.value(index), self.text)
    }
}

/// It takes no [`Handle`], which can then stay in registers.
#[inline(never)]
fn from_slot<'a, V: FromValue<'a>, W: Word>(slot: Option<&Slot<W>>, text: &'a [u8]) -> V {
    slot.map_or_else(V::default, |slot| V::from_fitting(slot.value(true), text))
}

impl<'a, W: Word> Args<'a, W> {
    /// Argument `index` as a number, `bool`, `char`, [`Decimal`](crate::Decimal),
    /// [`Text`](crate::Text) or [`Items`](crate::untyped::Items), or an `Option` of one. The action's
    /// declaration says which. An enum is a `u16`: the place of its value among the declarations.
    ///
    /// If the value does not fit and the action passes this error on, it is reported at the
    /// argument's own token.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, ErrorKind, LoadError};
    /// # use lr_doctests::lamp;
    /// # use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Value};
    /// struct Note(String);
    ///
    /// impl Handler for Note {
    ///     fn call(&mut self, _action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
    ///         self.0 = format!("LED {} is lit: {}", args.get::<u8>(0)?, args.get::<bool>(1)?);
    ///         Ok(Value::ZERO)
    ///     }
    /// }
    ///
    /// # let (mut stack, mut text) = ([Slot::EMPTY; 16], [0; 32]);
    /// # let mut parser = Parser::with_memory(Blob::open(lamp::BLOB)?, &mut stack, &mut text)?;
    /// let mut note = Note(String::new());
    /// parser.feed(b"led 2 on\n", &mut note);
    /// assert_eq!(note.0, "LED 2 is lit: true");
    /// # Ok::<(), LoadError>(())
    /// ```
    #[inline]
    pub fn get<V: FromValue<'a>>(&self, index: usize) -> Result<V, ErrorKind> {
        let exists = index < self.handle.in_order.len() || self.handle.listed.is_some();
        let typed = V::from_value(self.handle.value(index), self.handle.text);
        typed
            .filter(|_| exists)
            .ok_or_else(|| self.misses(index, V::LIMIT))
    }

    /// As `get`, for generated code, which reads every argument and then calls [`Self::check`] once.
    #[doc(hidden)]
    #[inline(always)]
    pub fn read<V: FromValue<'a>>(&self, index: usize) -> V {
        if self.narrows && V::MAY_NOT_FIT {
            self.handle.checked(index)
        } else if self.lists_operands {
            self.handle.trusted(index)
        } else if !V::IS_SMALL {
            from_slot(self.handle.in_order.get(index), self.handle.text)
        } else {
            let slot = self.handle.in_order.get(index);
            V::from_fitting(
                slot.map_or(Value::ZERO, |slot| slot.value(self.tags)),
                self.handle.text,
            )
        }
    }

    /// Runs `call` in a frame of its own, so that the arguments of several actions do not add up on
    /// the call stack.
    #[doc(hidden)]
    #[inline(always)]
    pub fn out_of_line<R>(self, call: impl FnOnce(Self) -> R) -> R {
        // As separate numbers, the constants are still seen to be such.
        #[inline(never)]
        fn run<'a, W: Word, R>(
            handle: &'a Handle<'a, W>,
            lists_operands: bool,
            narrows: bool,
            tags: bool,
            call: impl FnOnce(Args<'a, W>) -> R,
        ) -> R {
            call(Args {
                handle,
                lists_operands,
                narrows,
                tags,
            })
        }
        run(
            self.handle,
            self.lists_operands,
            self.narrows,
            self.tags,
            call,
        )
    }

    /// Whether every argument that was read fitted its type.
    #[doc(hidden)]
    #[inline(always)]
    pub fn check(&self) -> Result<(), ErrorKind> {
        match self.narrows && self.handle.misfit.get() != 0 {
            true => Err(ErrorKind::OutOfRange),
            false => Ok(()),
        }
    }

    /// The error for argument `index`, where the caller has narrowed it further itself.
    #[doc(hidden)]
    pub fn out_of_range(&self, index: usize) -> ErrorKind {
        self.misses(index, Limit::UNKNOWN)
    }

    fn misses(&self, index: usize, limit: Limit) -> ErrorKind {
        self.handle.blame(self.handle.slot(index), limit);
        ErrorKind::OutOfRange
    }

    /// Argument `index` as it lies on the stack.
    #[inline(always)]
    pub(crate) fn value(&self, index: usize) -> Value<W> {
        self.handle.value(index)
    }

    /// The number in argument `index`, if that is a [`Value::placeholder`].
    #[doc(hidden)]
    pub fn placeholder(&self, index: usize) -> Option<u32> {
        self.handle.value(index).as_placeholder()
    }
}
