//! Runs a rule's program on its handle.

use super::{Args, Profile, Sink, Slot};
use crate::engine::Rule;
use crate::error::ErrorKind;
use crate::format::records::program::{self, operation, tag, then};
use crate::format::{Features, Section};
use crate::tables::{Folded, Tables};
use crate::value::{Value, Word};

/// What a program can read.
pub(super) struct Handle<'a, W> {
    /// The stack from the rule's first symbol up.
    pub body: &'a [Slot<W>],
    pub text: &'a [u8],
    /// The bytes of `text` that belong to values.
    pub kept: usize,
}

/// Returns the head's value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn execute<P: Profile, T: Tables>(
    tables: &T,
    rule: Rule,
    Handle { body, text, kept }: Handle<'_, P::Word>,
    sink: &mut impl Sink<P::Word>,
) -> Result<Value<P::Word>, ErrorKind> {
    let folded = Folded(tables);
    let (programs, at) = (folded.cells(Section::Programs), rule.program);
    let mut args = Args::new(
        body,
        rule.length,
        programs,
        at + program::OPERANDS,
        text,
        T::LINKED,
    );
    if !P::FAST {
        args.read_ahead();
    }
    let tags = T::LINKED.has(Features::TAGS);
    Ok(match programs.get(at + program::OPERATION) {
        call @ operation::CALL.. => sink.call(tables.action(call - operation::CALL), args)?,
        operation::SMALL => Value::small(args.operand(0) as u32),
        operation::COPY => args.value(0)?,
        // Absent text still marks where the text of later symbols starts.
        operation::ABSENT if tags => Value {
            tag: tag::ABSENT,
            ..Value::text(kept, 0)
        },
        operation::SCALE if T::LINKED.has(Features::DECIMALS) => args
            .value(0)?
            .scaled(args.operand(1) as i32 - 128)
            .ok_or(ErrorKind::OutOfRange)?,
        _ => body.first().map_or(Value::ZERO, |slot| slot.value(tags)),
    })
}

#[inline(always)]
fn then<T: Tables>(tables: &T, rule: Rule) -> usize {
    Folded(tables)
        .cells(Section::Programs)
        .get(rule.program + program::THEN)
}

/// Whether the rule completes its record, or its unit.
#[inline(always)]
pub(super) fn completes<T: Tables>(tables: &T, rule: Rule) -> bool {
    then(tables, rule) == then::ACCEPT
}

/// Where the text starts that the rule is finished with, if there is any.
#[inline(always)]
pub(super) fn released<T: Tables, W: Word>(
    tables: &T,
    rule: Rule,
    body: &[Slot<W>],
) -> Option<usize> {
    let position = then(tables, rule).checked_sub(then::RELEASE)?;
    Some(body.get(position)?.value(false).text_start())
}
