//! Runs a rule's program, which puts the value of its head in place of those of its body.

use super::args::Listed;
use super::blame::Blame;
use super::{Driver, Handle, Memory, Sink, Slot, Source, Step};
use crate::error::{ErrorKind, Limit};
use crate::format::{Features, RuleId, operation, step, tag};
use crate::lookup::Rule;
use crate::value::Value;

impl<T: Source> Driver<T> {
    #[inline(never)]
    pub(super) fn run_program<S: Sink<T> + ?Sized>(
        &mut self,
        id: RuleId,
        sink: &mut S,
    ) -> Option<()> {
        let mut scratch = None;
        let mut rule = Rule::read(&self.tables, id, &mut scratch);
        if let Some(first) = rule
            && let Some(steps) = first.steps(&self.tables)
        {
            let last = self.run_steps(steps, first.values(), sink)?;
            if last.code == step::DONE {
                return Some(());
            }
            rule = Rule::at(&self.tables, last.after(0));
        }
        let Some(rule) = rule else {
            return self.stop(ErrorKind::Tables, sink);
        };
        if self.tables.uses(Features::REPORTS) {
            sink.rule(rule.operation() as u16);
            return Some(());
        }
        let base = self.memory.values().len().wrapping_sub(rule.values());
        let Some(values) = self.memory.values().get(base..) else {
            return self.stop(ErrorKind::Tables, sink);
        };
        // The value whose token an error in the head's value will point at.
        let mut source = 0;
        let value = match rule.operation() {
            operation::SMALL => Value::small(rule.small().into()),
            // Absent text still marks where the text of later symbols starts.
            operation::ABSENT if Self::links(Features::TAGS) => Value {
                tag: tag::ABSENT,
                ..Value::text(self.kept, 0)
            },
            operation::KEEP => values.first().map_or(Value::ZERO, |first| {
                first.value(Self::links(Features::TAGS))
            }),
            operation => {
                let mut handle = Handle::new(values, self.memory.text());
                let place = rule.operands(&self.tables).filter(|_| T::LISTS_OPERANDS);
                let listed = Listed {
                    tables: &self.tables,
                    values,
                    place: place.unwrap_or(0),
                };
                if place.is_some() {
                    handle.list(&listed);
                }
                let outcome = match operation.checked_sub(operation::CALL) {
                    Some(action) => sink.call(self.tables.action(action), &handle),
                    None if T::LISTS_OPERANDS => {
                        source = listed.operand(0);
                        listed.compute(operation)
                    }
                    None => Err(ErrorKind::Tables),
                };
                match outcome {
                    Ok(value) => value,
                    Err(kind) => {
                        let blame = match handle.misfit() {
                            Some((at, limit)) if T::NARROWS => self.blame(at, limit),
                            _ => Blame::new(0, Limit::UNKNOWN),
                        };
                        return self.stop_for(kind, blame, sink);
                    }
                }
            }
        };
        if rule.completes() {
            Self::trace(sink, Step::reduce(id, None));
            return self.accept(sink);
        }
        if (Self::links(Features::TEXT.with(Features::LISTS)) || !T::LEXES || T::TRACES)
            && let Some(text) = rule.release().and_then(|index| values.get(index))
        {
            self.kept = text.value(false).text_start().min(self.kept);
        }
        let first = values.get(source).filter(|_| T::NARROWS);
        let (gives, head) = (
            rule.gives(),
            Slot::new(value, first.map_or(self.here(), Slot::at)),
        );
        self.memory.truncate_values(base);
        if gives && let Err(kind) = self.push_slot(head) {
            return self.stop(kind, sink);
        }
        Some(())
    }
}
