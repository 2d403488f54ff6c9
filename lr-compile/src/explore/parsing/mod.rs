//! The two parsers side by side, with unknowns in place of values.
//!
//! A [`Pair`] holds only the top of each stack, above a point where both had just finished a token.
//! A reduction that needs more is left waiting, until the graph supplies what can lie beneath.

mod moves;
mod reduce;
mod room;
mod values;

use std::rc::Rc;

use lr_core_nostd::format::State;
use lr_core_nostd::survey::{self, Rest, lexer};

pub use moves::{Machines, Outcome, Trail};

use super::lexing::{FollowId, ReadingId, Words};
use super::range::Range;
use super::rules::Term;
use super::tables::Tables;
use super::{NEW, OLD};
use room::{Moment, Room};

/// A reason why the new blob may treat an input otherwise. One doubt stands for one cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Doubt {
    /// In this state of the old parser, the new blob may not take this terminal.
    Token(usize, usize),
    /// This rule of the old blob may give other calls, or take values that the new one refuses.
    Rule(usize),
    /// The new blob's text buffer may have less room.
    Text,
    /// Its stack may overflow first.
    Stack,
}

/// Something that the old parser can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Goal {
    Action(usize),
    /// In a state.
    Rule(usize, usize),
    /// A list that this rule fills.
    Full(usize),
    /// From a state, on a token as it is read.
    Shift(usize, ReadingId),
    /// From a state, on a head.
    Goto(usize, usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Phase {
    #[default]
    Waiting,
    /// A token has come.
    Entering,
    /// Reducing with it as the look-ahead.
    Shifting,
    /// Reducing after it.
    Settling,
    Accepted,
    /// It ended a record that had nothing else.
    Blank,
}

/// The top of one parser's stack.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Side {
    phase: Phase,
    state: usize,
    /// The state under each symbol.
    under: Vec<usize>,
    /// For a list that is being read, its bytes; for options, those given. Each has its symbol.
    tallies: Vec<(u32, usize)>,
    /// Whether the last token was a word, which may need a blank after it.
    after_word: bool,
    /// Each value, and the symbol that has it.
    values: Vec<(Term, usize)>,
    /// The value of the token in hand.
    in_hand: Option<Term>,
    /// Whether a unit has been committed, and the next has yet to start.
    resumed: bool,
    path: Path,
}

/// Where the next unit goes on from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Path {
    state: usize,
    under: Vec<usize>,
    values: usize,
}

/// A call that one parser has made, and that the other must make too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Call {
    side: usize,
    label: Rc<str>,
    arguments: Vec<Term>,
    result: Term,
    /// Set if it takes room in the text buffer.
    moment: Option<Moment>,
    /// Whether it concerns the token in hand, so that the other parser cannot make it later.
    is_urgent: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pair {
    /// The old parser, and the new one unless it has been given up.
    sides: Vec<Side>,
    reading: Option<ReadingId>,
    pub follow: FollowId,
    /// For each unknown, the values that each parser has so far let through.
    unknowns: Vec<[Range; 2]>,
    owed: Vec<Call>,
    room: Room,
    /// The tokens for which one parser has been behind the other.
    lag: u8,
    /// Whether the two checksums may have come to differ.
    sums_differ: bool,
    /// Whether both parsers have made their reductions, and are about to shift the token in hand.
    is_poised: bool,
}

impl Pair {
    pub fn start(old: &Tables<'_>, new: Option<&Tables<'_>>) -> Self {
        Self {
            sides: vec![Side::default(); 1 + usize::from(new.is_some())],
            follow: Words::ANY,
            sums_differ: new.is_some_and(|new| new.checksums() != old.checksums()),
            ..Self::default()
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.sides.iter().all(|side| side.phase == Phase::Waiting)
    }

    pub fn state(&self) -> State {
        State(self.sides[OLD].state)
    }

    /// The symbols that each side holds.
    pub fn depths(&self) -> [usize; 2] {
        [OLD, NEW].map(|which| self.sides.get(which).map_or(0, |side| side.under.len()))
    }

    /// The mode that a waiting side's lexer is in.
    pub fn mode(&self, which: usize, tables: &Tables<'_>) -> Option<usize> {
        let (side, blob) = (self.sides.get(which)?, &tables.blob);
        Some(match survey::rest(blob, State(side.state)) {
            Rest::Wait(mode) if side.state != 0 || side.resumed => lexer::mode(blob, mode).0,
            _ => lexer::first_mode(blob).0,
        })
    }

    /// The same parsers with nothing of their stacks, if what they do next depends on nothing else.
    pub fn top(&self) -> Option<Self> {
        let is_free = |side: &Side| side.phase == Phase::Waiting && !side.resumed;
        let is_between = self.lag == 0 && self.sides.iter().all(is_free);
        if !(is_between || self.is_poised) || self.is_in_path() || self.sides[OLD].under.is_empty()
        {
            return None;
        }
        let top = |side: &Side| Side {
            phase: side.phase,
            state: side.state,
            after_word: side.after_word,
            in_hand: (side.in_hand.as_ref()).map(|term| match term {
                Term::Unknown(_) => Term::Unknown(0),
                other => other.clone(),
            }),
            ..Side::default()
        };
        Some(Self {
            sides: self.sides.iter().map(top).collect(),
            reading: self.reading,
            follow: self.follow,
            unknowns: Vec::from_iter(self.unknown_in_hand().map(|it| self.unknowns[it])),
            room: self.room.top(),
            sums_differ: self.sums_differ,
            ..Self::default()
        })
    }

    /// Whether a push would overwrite the path, which a top knows nothing of.
    fn is_in_path(&self) -> bool {
        self.sides
            .iter()
            .any(|side| side.under.len() < side.path.under.len())
    }

    fn unknown_in_hand(&self) -> Option<usize> {
        match self.sides[OLD].in_hand {
            Some(Term::Unknown(number)) => Some(number),
            _ => None,
        }
    }

    /// `upper`, which grew from this pair's [`top`](Self::top), with this pair beneath it.
    pub fn beneath(&self, upper: &Self) -> Self {
        let mut pair = upper.clone();
        let (count, depths) = (self.unknowns.len(), self.depths());
        for term in pair.terms() {
            if let Term::Unknown(number) = term {
                *number += count;
            }
        }
        pair.unknowns.splice(..0, self.unknowns.iter().copied());
        // The top has taken over the token in hand.
        if let Some(number) = self.unknown_in_hand() {
            pair.unknowns[number] = [Range::WHOLE; 2];
        }
        pair.room.lay_on(&self.room, depths);
        for call in &mut pair.owed {
            (call.moment.iter_mut()).for_each(|it| it.lay_on(&self.room, call.side));
        }
        for (side, lower) in pair.sides.iter_mut().zip(&self.sides) {
            (side.values.iter_mut()).for_each(|value| value.1 += lower.under.len());
            side.values.splice(..0, lower.values.iter().cloned());
            (side.tallies.iter_mut()).for_each(|tally| tally.1 += lower.under.len());
            side.tallies.splice(..0, lower.tallies.iter().copied());
            side.under.splice(..0, lower.under.iter().copied());
            side.path = lower.path.clone();
        }
        pair
    }
}
