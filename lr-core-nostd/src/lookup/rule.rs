//! A rule: what it takes off the stack, and what it does.

use super::{RuleStep, format1, half};
use crate::engine::{self, compact};
use crate::format::layouts::RULE_ALIGNMENT;
use crate::format::operand::CONSTANT_CELLS;
use crate::format::v2::rule;
use crate::format::{Features, Head, RuleId, Section, step};
use crate::tables::Tables;

pub type RuleRecord = [u8; rule::SIZE];

#[derive(Clone, Copy)]
pub struct Rule<'a> {
    record: &'a RuleRecord,
    /// Where it starts in `Programs`; in format 1, where its operands do.
    place: usize,
}

impl<'a> Rule<'a> {
    /// A rule that the tables hold in another shape is translated in `scratch`.
    #[inline(always)]
    pub fn read<T: Tables>(
        tables: &'a T,
        id: RuleId,
        scratch: &'a mut Option<RuleRecord>,
    ) -> Option<Self> {
        let is_compact = engine::has_layout(tables, Features::COMPACT);
        let (record, place) = if is_compact && tables.uses(Features::REPORTS) {
            let (length, head) = compact::rule(tables, id);
            let number = id.0 * usize::from(compact::program(tables, id) != 0);
            (format1::reporting_rule(length, head, number), 0)
        } else if tables.is_format_1() {
            format1::rule(tables, id)
        } else {
            let place = match is_compact {
                true => compact::program(tables, id),
                false => id.0.wrapping_mul(RULE_ALIGNMENT),
            };
            return Self::at(tables, place);
        };
        let record = scratch.insert(record);
        Some(Self { record, place })
    }

    /// The record of format 2 at `place` in `Programs`.
    #[inline(always)]
    pub fn at<T: Tables>(tables: &'a T, place: usize) -> Option<Self> {
        let record = tables.table(Section::Programs).get(place..)?;
        let record = record.first_chunk()?;
        Some(Self { record, place })
    }

    /// Its first step, if it has steps in place of a program.
    #[inline(always)]
    pub fn steps<T: Tables>(self, tables: &T) -> Option<RuleStep> {
        (T::LINKED.has(Features::STEPS)
            && self.operation() == step::OPERATION
            && tables.uses(Features::STEPS))
        .then(|| RuleStep::at(tables, self.place.wrapping_add(step::START)))
    }

    /// Whether it completes its record, or its unit. Then it has no length and no head.
    #[inline(always)]
    pub fn completes(self) -> bool {
        self.record[rule::LENGTH] == rule::COMPLETES
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        self.record[rule::LENGTH].into()
    }

    #[inline(always)]
    pub fn head(self) -> Head {
        Head(half(self.record, rule::HEAD))
    }

    /// Whether it does more than change the state.
    #[inline(always)]
    pub fn has_program(self) -> bool {
        half(self.record, rule::OPERATION) != 0
    }

    /// How many symbols of its body have a value.
    #[inline(always)]
    pub fn values(self) -> usize {
        self.record[rule::VALUES].into()
    }

    /// Whether its head has a value.
    #[inline(always)]
    pub fn gives(self) -> bool {
        usize::from(self.record[rule::OPERATION]) & rule::GIVES != 0
    }

    /// One of [`operation`](crate::format::operation). With `Features::REPORTS`, the number to
    /// report, or 0.
    #[inline(always)]
    pub fn operation(self) -> usize {
        half(self.record, rule::OPERATION) >> rule::OPERATION_SHIFT
    }

    /// The number of `operation::SMALL`.
    #[inline(always)]
    pub fn small(self) -> u8 {
        self.record[rule::SMALL]
    }

    /// The value whose text, and all later text, is finished with.
    #[inline(always)]
    pub fn release(self) -> Option<usize> {
        usize::from(self.record[rule::RELEASE]).checked_sub(1)
    }

    /// Where its operands start, unless they are the body's values in order.
    #[inline(always)]
    pub fn operands<T: Tables>(self, tables: &T) -> Option<usize> {
        if tables.is_format_1() {
            return Some(self.place);
        }
        let lists = usize::from(self.record[rule::OPERATION]) & rule::LISTS != 0;
        lists.then(|| {
            self.place
                + if self.completes() {
                    rule::HEAD
                } else {
                    rule::SIZE
                }
        })
    }
}

/// Operand `index` of the list at `place`.
#[inline(always)]
pub fn operand<T: Tables>(tables: &T, place: usize, index: usize) -> usize {
    match tables.is_format_1() {
        true => tables
            .cells(Section::Programs)
            .get(place.wrapping_add(index)),
        false => half(
            tables.table(Section::Programs),
            place.wrapping_add(index.wrapping_mul(2)),
        ),
    }
}

/// The magnitude and the tag of a constant.
#[inline(always)]
pub fn constant<T: Tables>(tables: &T, number: usize) -> (u64, u16) {
    let (cells, at) = (
        tables.cells(Section::Programs),
        number.wrapping_mul(CONSTANT_CELLS),
    );
    (cells.long(at), cells.long(at.wrapping_add(8)) as u16)
}
