//! Runs the steps that a rule takes before its program.

use super::args::{Listed, Operands};
use super::blame::Blame;
use super::{Driver, Memory, Sink, Slot, Source};
use crate::error::{ErrorKind, Limit};
use crate::format::{Features, step};
use crate::lookup::RuleStep;
use crate::value::{Decimal, FromValue, Value, Word};

/// Why a step failed.
pub(super) type Fault = (ErrorKind, Blame);

pub(super) const ILL_MADE: Fault = (ErrorKind::Tables, Blame::TOKEN);

impl<T: Source> Driver<T> {
    /// Takes the steps of a rule whose body has so many `values`. Returns the step that ends them.
    #[inline(never)]
    pub(super) fn run_steps<S: Sink<T> + ?Sized>(
        &mut self,
        mut step: RuleStep,
        values: usize,
        sink: &mut S,
    ) -> Option<RuleStep> {
        // Past the section's end is a `THEN`, so this ends.
        while step.code > step::DONE {
            match self.take_step(step, values) {
                Ok(bytes) => step = RuleStep::at(&self.tables, step.after(bytes)),
                Err((kind, blame)) => return self.stop_for(kind, blame, sink).and(None),
            }
        }
        Some(step)
    }

    /// Returns how many bytes follow the step's first two.
    #[inline(always)]
    fn take_step(&mut self, step: RuleStep, values: usize) -> Result<usize, Fault> {
        let is = |code: u8, feature| {
            T::STEPS >> code & 1 != 0 && Self::links(feature) && step.code == code
        };
        if is(step::RANGE, Features::STEPS) {
            self.check_range(step).map(|()| 4)
        } else if is(step::MULTIPLY, Features::STEPS) {
            let factor = self.operand(step, 0, 0).value(false).word;
            let slot = self.at_depth(step.detail)?;
            let mut value = slot.value(true);
            // The host's stand-in for an action's result must stay as it is.
            if !(T::TRACES && value.is_absent()) {
                value.word = T::Word::truncate(value.word.into().wrapping_mul(factor.into()));
                slot.replace(Slot::new(value, slot.at()));
            }
            Ok(2)
        } else if is(step::ROUND, Features::DECIMALS) {
            let slot = self.at_depth(step.detail)?;
            let (value, at) = (slot.value(true), slot.at());
            match Decimal::from_fitting(value, &[]).round_to(0) {
                _ if value.is_absent() => {}
                Some(integer) => slot.replace(Slot::new(Value::new(integer), at)),
                None => return Err((ErrorKind::OutOfRange, self.blame(at, Limit::UNKNOWN))),
            }
            Ok(0)
        } else if is(step::STORE, Features::OPTIONS) {
            let value = self.operand(step, 0, values);
            self.at_depth(step.detail)?.replace(value);
            Ok(2)
        } else if is(step::OPTION, Features::OPTIONS) {
            let outcome = self.take_option(step).map(|()| 4);
            outcome.ok_or((ErrorKind::Syntax, Blame::TOKEN))
        } else if is(step::NEW_LIST, Features::LISTS) || is(step::EXTEND_LIST, Features::LISTS) {
            self.gather(step, values).map(|()| 2)
        } else if is(step::TEXT, Features::LISTS) {
            self.supply_text(step, values).map(|()| step.detail.into())
        } else if is(step::BITS, Features::FRAMES) {
            let value = self.bit_field(step.detail, step.word(&self.tables, 0));
            self.put_first(value, values).map(|()| 2)
        } else if is(step::BOUND, Features::FRAMES) {
            self.open_region(step).map(|()| 6)
        } else {
            Err(ILL_MADE)
        }
    }

    #[inline(always)]
    fn check_range(&mut self, step: RuleStep) -> Result<(), Fault> {
        let slot = *self.at_depth(step.detail)?;
        let (value, range) = (
            slot.value(true),
            self.number(step, 0)..=self.number(step, 1),
        );
        match value.is_absent() || range.contains(&value.signed()) {
            true => Ok(()),
            false => Err((
                ErrorKind::OutOfRange,
                self.blame(slot.at(), Limit::of_step(step.place)),
            )),
        }
    }

    #[inline(never)]
    pub(super) fn at_depth(&mut self, depth: u8) -> Result<&mut Slot<T::Word>, Fault> {
        let mut from_top = self.memory.values_mut().iter_mut().rev();
        from_top.nth(depth.into()).ok_or(ILL_MADE)
    }

    /// The operand in word `index` of a step, where the body has so many `values`.
    #[inline(never)]
    fn operand(&self, step: RuleStep, index: usize, values: usize) -> Slot<T::Word> {
        let all = self.memory.values();
        let listed = Listed {
            tables: &self.tables,
            values: all.get(all.len().wrapping_sub(values)..).unwrap_or(&[]),
            place: step.after(0),
        };
        listed.get(index)
    }

    /// The constant in word `index` of a step.
    #[inline(never)]
    pub(super) fn number(&self, step: RuleStep, index: usize) -> Option<i64> {
        self.operand(step, index, 0).value(true).signed()
    }

    /// Makes `value` the first of the body's `values`, even if it had none.
    #[inline(never)]
    pub(super) fn put_first(&mut self, value: Value<T::Word>, values: usize) -> Result<(), Fault> {
        let Some(depth) = values.checked_sub(1) else {
            return self.push_value(value).map_err(|kind| (kind, Blame::TOKEN));
        };
        let first = self.at_depth(depth as u8)?;
        first.replace(Slot::new(value, first.at()));
        Ok(())
    }
}
