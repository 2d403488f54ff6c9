//! Compares the two parsers' calls, and keeps only as much of their values as that needs.

use std::rc::Rc;

use super::room::Moment;
use super::{Call, Pair};
use crate::explore::range::Range;
use crate::explore::rules::Term;
use crate::explore::{NEW, OLD};

/// How many values keep their ranges. Each that may also be a constant doubles the pairs.
const MOST_SHARP: usize = 2;

impl Pair {
    pub(super) fn terms(&mut self) -> impl Iterator<Item = &mut Term> {
        let held = self.sides.iter_mut().flat_map(|side| {
            let values = side.values.iter_mut().map(|value| &mut value.0);
            values.chain(&mut side.in_hand)
        });
        let owed = self.owed.iter_mut();
        held.chain(owed.flat_map(|call| call.arguments.iter_mut().chain([&mut call.result])))
    }

    pub(super) fn unknown(&mut self, ranges: [Range; 2]) -> Term {
        self.unknowns.push(ranges);
        Term::Unknown(self.unknowns.len() - 1)
    }

    /// Holds a value to a range on one side. Returns whether it may pass.
    pub(super) fn restrict(&mut self, which: usize, term: &Term, range: Range) -> bool {
        // An unknown may be absent, and then it passes even an empty range.
        if let &Term::Unknown(number) = term {
            let known = &mut self.unknowns[number][which];
            *known = known.and(range);
        }
        !matches!(term, &Term::Number(number, _) if !range.contains(number))
    }

    /// Whether this side's next call is one that the other has already made.
    pub(super) fn is_behind(&self, side: usize) -> bool {
        self.owed.first().is_some_and(|call| call.side != side)
    }

    /// Notes a call. Gives its result, and the other parser's moment if that came first. `None` if
    /// the other parser made a different one.
    pub(super) fn call(
        &mut self,
        side: usize,
        label: Rc<str>,
        arguments: Vec<Term>,
        moment: Option<Moment>,
    ) -> Option<(Term, Option<Moment>)> {
        if self.sides.len() == 1 {
            return Some((Term::Nothing, None));
        } else if self.is_behind(side) {
            let theirs = self.owed.remove(0);
            let is_same = theirs.label == label
                && theirs.arguments == arguments
                && !arguments.contains(&Term::Nothing);
            return is_same.then_some((theirs.result, theirs.moment));
        }
        let result = self.unknown([Range::WHOLE; 2]);
        self.owed.push(Call {
            side,
            label,
            arguments,
            result: result.clone(),
            moment,
            is_urgent: false,
        });
        Some((result, None))
    }

    /// Whether the new parser has let through every value that the old one has.
    pub(super) fn takes_every_value(&self) -> bool {
        self.unknowns.iter().all(|it| it[NEW].covers(it[OLD]))
    }

    /// Forgets the range of a value that both parsers take, so that the ways to get it are one.
    pub(super) fn blur(&mut self, term: &Term) {
        if let &Term::Unknown(number) = term
            && !self.owed.iter().any(|call| call.arguments.contains(term))
            && let ranges = &mut self.unknowns[number]
            && ranges[NEW].covers(ranges[OLD])
        {
            *ranges = [Range::WHOLE; 2];
        }
    }

    /// Brings the values into one form, so that pairs with the same future are equal. Returns false
    /// if a value that has been used up may have been refused by the new parser alone.
    pub(super) fn simplify(&mut self) -> bool {
        if self.sides.len() == 1 {
            self.terms().for_each(|term| *term = Term::Nothing);
            (self.unknowns, self.owed, self.room) = Default::default();
            (self.lag, self.sums_differ) = (0, false);
            return true;
        }
        self.pair_constants();
        let older = self.sides[OLD].values.iter().rev().skip(MOST_SHARP);
        Vec::from_iter(older.map(|value| value.0.clone()))
            .iter()
            .for_each(|term| self.blur(term));
        self.room.simplify();

        let ranges = std::mem::take(&mut self.unknowns);
        let mut used = Vec::new();
        for term in self.terms() {
            if let Term::Unknown(number) = term {
                let place = used.iter().position(|used| used == number);
                used.extend(place.is_none().then_some(*number));
                *number = place.unwrap_or(used.len() - 1);
            }
        }
        self.unknowns = used.iter().map(|&number| ranges[number]).collect();
        let mut all = ranges.iter().enumerate();
        all.all(|(number, it)| it[NEW].covers(it[OLD]) || used.contains(&number))
    }

    /// A constant that both sides hold might as well be any value that they share.
    fn pair_constants(&mut self) {
        for ours in (0..self.sides[OLD].values.len()).rev() {
            let term = &self.sides[OLD].values[ours].0;
            if !matches!(term, Term::Nothing | Term::Unknown(_))
                && let Some(theirs) = (self.sides[NEW].values.iter()).rposition(|it| it.0 == *term)
            {
                let shared = self.unknown([Range::WHOLE; 2]);
                self.sides[OLD].values[ours].0 = shared.clone();
                self.sides[NEW].values[theirs].0 = shared;
            }
        }
    }
}
