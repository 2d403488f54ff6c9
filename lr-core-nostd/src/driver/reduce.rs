//! One reduction: runs the rule's program, and replaces the handle by its head.

use super::shift_reduce::Stop;
use super::{Driver, Handle, Memory, Sink, Slot, Source, Step};
use crate::engine;
use crate::error::ErrorKind;
use crate::format::{Features, RuleId, State, operation, tag};
use crate::lookup::Rule;
use crate::value::Value;

impl<T: Source> Driver<T> {
    /// Returns the state on top of the head.
    #[inline(never)]
    pub(super) fn reduce<S: Sink<T> + ?Sized>(
        &mut self,
        state: State,
        id: RuleId,
        sink: &mut S,
    ) -> Result<State, Stop> {
        let mut scratch = None;
        let rule = Rule::read(&self.tables, id, &mut scratch).ok_or(ErrorKind::Tables)?;
        // An empty rule's head needs an entry. Any other takes that of its first symbol.
        if Self::links(Features::EMPTY_RULES)
            && rule.length() == 0
            && !(self.memory).set_state(self.depth, state, self.tables.limits().0)
        {
            return Err(ErrorKind::StackFull.into());
        }
        if self.tables.uses(Features::REPORTS) {
            if rule.operation() != 0 {
                sink.rule(rule.operation() as u16);
            }
        } else {
            let base = self.memory.values().len().wrapping_sub(rule.values());
            let values = self.memory.values().get(base..).ok_or(ErrorKind::Tables)?;
            let value = match self.evaluate(rule, values, sink) {
                Ok(value) => value,
                Err((kind, at)) => {
                    let back = (self.offset as u16).wrapping_sub(at);
                    self.offset = self
                        .offset
                        .wrapping_sub(usize::from(back) * usize::from(T::NARROWS));
                    return Err(kind.into());
                }
            };
            if rule.completes() {
                Self::trace(sink, Step::reduce(id, None));
                return Err(Stop::Accept);
            }
            if let Some(text) = rule.release().and_then(|index| values.get(index)) {
                self.kept = text.value(false).text_start().min(self.kept);
            }
            // A value that is passed on still points at its own token.
            let source = match rule.operation() {
                operation::COPY | operation::SCALE if T::NARROWS && T::LISTS_OPERANDS => {
                    rule.operands(&self.tables).get(0)
                }
                _ => 0,
            };
            let at = values.get(source).map_or(self.here(), |slot| slot.at);
            self.memory
                .truncate_values(base + usize::from(value.is_none() && rule.gives()));
            if let Some(value) = value.filter(|_| rule.gives()) {
                let slot = Slot::new(value, if T::NARROWS { at } else { 0 });
                (self.memory.push_value(slot).then_some(())).ok_or(ErrorKind::StackFull)?;
            }
        }
        let first = self.depth.wrapping_sub(rule.length());
        let under = self.memory.state(first).ok_or(ErrorKind::Tables)?;
        self.depth = first + 1;
        let to = engine::goto(&self.tables, under, rule.head());
        Self::trace(sink, Step::reduce(id, Some(to)));
        Ok(to)
    }

    /// The head's value, or `None` if that is the first of `values`. An error comes with the low bits
    /// of its offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evaluate<S: Sink<T> + ?Sized>(
        &self,
        rule: Rule<'_>,
        values: &[Slot<T::Word>],
        sink: &mut S,
    ) -> Result<Option<Value<T::Word>>, (ErrorKind, u16)> {
        let tags = Self::links(Features::TAGS);
        let value = match rule.operation() {
            operation::KEEP if values.is_empty() && self.tables.is_format_1() => Value::ZERO,
            operation::KEEP => return Ok(None),
            operation::SMALL => Value::small(rule.small().into()),
            // Absent text still marks where the text of later symbols starts.
            operation::ABSENT if tags => Value {
                tag: tag::ABSENT,
                ..Value::text(self.kept, 0)
            },
            operation => {
                let handle =
                    Handle::new(&self.tables, rule, values, self.memory.text(), self.here());
                let args = handle.args::<T>();
                let value = match operation.checked_sub(operation::CALL) {
                    Some(action) => sink.call(self.tables.action(action), &handle),
                    None if Self::links(Features::DECIMALS) && operation == operation::SCALE => {
                        args.scaled()
                    }
                    None => args.value(0).ok_or(ErrorKind::OutOfRange),
                };
                value.map_err(|kind| (kind, handle.blamed()))?
            }
        };
        Ok(Some(value))
    }
}
