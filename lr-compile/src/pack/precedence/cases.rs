//! For each operand, the runs of positions above which it makes the parser do the same.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::positions::{Habit, Operand, Position, Rest};

pub struct Case {
    /// The position after the run.
    pub end: usize,
    pub habit: Habit,
}

pub struct Cases {
    /// Those with no operand come first, so that the start state is 0.
    pub list: Vec<Case>,
    ranges: BTreeMap<Operand, Range<usize>>,
}

impl Cases {
    pub fn new(positions: &[Position]) -> Self {
        let operands: BTreeSet<_> = positions
            .iter()
            .flat_map(|position| position.above.keys())
            .collect();
        let (mut list, mut ranges) = (Vec::<Case>::new(), BTreeMap::new());
        for operand in operands {
            let first = list.len();
            for (end, position) in (1..).zip(positions) {
                // Where the operand never lies, any case will do.
                let Some(&(_, habit)) = position.above.get(operand) else {
                    continue;
                };
                match list[first..]
                    .last_mut()
                    .and_then(|last| Some((shared(last.habit, habit)?, last)))
                {
                    Some((habit, last)) => *last = Case { end, habit },
                    None => list.push(Case { end, habit }),
                }
            }
            ranges.insert(*operand, first..list.len());
        }
        Self { list, ranges }
    }

    /// Empty for the head of a rule that completes a record, which never lies on the stack.
    pub fn of(&self, operand: Operand) -> Range<usize> {
        self.ranges.get(&operand).cloned().unwrap_or_default()
    }

    /// The case that `operand` makes above `position`.
    pub fn at(&self, operand: Operand, position: usize) -> usize {
        let cases = self.of(operand);
        cases.start + self.list[cases].partition_point(|case| case.end <= position)
    }
}

/// A habit that serves for both.
fn shared(one: Habit, other: Habit) -> Option<Habit> {
    let serves = |a: Habit, b: Habit| {
        a == b
            || a.reduction == b.reduction
                && matches!((a.rest, b.rest), (Rest::Waits(_), Rest::Passes))
    };
    serves(one, other)
        .then_some(one)
        .or(serves(other, one).then_some(other))
}
