//! Operator-precedence tables (Floyd, 1963), with the checks that make them exact.
//!
//! A state is a *position*, which is the top terminal and its place in a handle, and a *case*,
//! which is the operand, if any, that lies above that terminal. Each way to take a terminal is an
//! *entry*. Where f of the position exceeds g of the entry, the handle on the stack ends first.
//! Otherwise the entry's *guard* checks what the functions cannot: that the right operand is
//! there, and that the handle may stand at this position. `docs/precedence.md` has the details.

use super::{Action, Rest};
use crate::format::records::framing;
use crate::format::{Cells, Section};
use crate::tables::Tables;
use layout::{case, entry, guard, header, outcome, position, reduction};

pub use super::comb::rule;

/// `ParseCheck` holds a header, the entries and the guards, and `ParseNext` a header, the
/// positions and the cases. Each module gives the places of one record's cells.
pub mod layout {
    /// The cells that open each section.
    pub mod header {
        /// The number of entries, or of positions.
        pub const FIRST_RECORDS: usize = 0;
        /// The number of guards, or of cases.
        pub const SECOND_RECORDS: usize = 1;
        /// In `ParseNext`, how far a state's case is shifted above its position; else 0.
        pub const POSITION_BITS: usize = 2;
        /// Cells in a header.
        pub const SIZE: usize = 3;
    }

    /// One way to take a terminal. Entry `t` is the first for terminal `t`.
    pub mod entry {
        /// The function g of this use of the terminal.
        pub const G: usize = 0;
        /// The number of its guard.
        pub const GUARD: usize = 1;
        /// The position to shift to, or the rule to reduce by.
        pub const TARGET: usize = 2;
        /// Cells in an entry.
        pub const SIZE: usize = 3;
    }

    /// Where an entry applies, and what it does. Most operators share one guard.
    pub mod guard {
        /// The first case, and the one after the last.
        pub const CASES: usize = 0;
        /// The first position, and the one after the last.
        pub const POSITIONS: usize = 2;
        /// See [`super::outcome`].
        pub const OUTCOME: usize = 4;
        /// A later entry for the same terminal, or 0.
        pub const NEXT_ENTRY: usize = 5;
        /// Cells in a guard.
        pub const SIZE: usize = 6;
    }

    /// What an entry does.
    pub mod outcome {
        /// Rejects the terminal, as `%nonassoc` does.
        pub const ERROR: usize = 0;
        /// Accepts the input.
        pub const ACCEPT: usize = 1;
        /// Reduces by the entry's target.
        pub const REDUCE: usize = 2;
        /// Reduces by the position's rule.
        pub const REDUCE_OWN: usize = 3;
        /// Shifts to the entry's target, in the case that is added to this.
        pub const SHIFT: usize = 4;
    }

    /// A terminal at its place in a handle. Position 0 is the bottom of the stack.
    pub mod position {
        /// The function f of the terminal.
        pub const F: usize = 0;
        /// The rule whose last terminal it is.
        pub const RULE: usize = 1;
        /// Cells in a position.
        pub const SIZE: usize = 2;
    }

    /// An operand, or none, above a run of positions. The cases of one operand are consecutive,
    /// and a rule's head is the first of them.
    pub mod case {
        /// The position after the run.
        pub const END: usize = 0;
        /// What happens when no entry applies: see [`super::reduction`].
        pub const REDUCTION: usize = 1;
        /// The lexer's mode, or none if the reduction needs no look-ahead.
        pub const MODE: usize = 2;
        /// Cells in a case.
        pub const SIZE: usize = 3;
    }

    /// The rule that a case reduces by.
    pub mod reduction {
        /// None: the terminal is an error.
        pub const NONE: usize = 0;
        /// That of the position.
        pub const OWN: usize = 1;
        /// The rule that is added to this.
        pub const RULE: usize = 2;
    }
}

/// A section: its header, records of `FIRST` cells each, then records of `SECOND` cells each.
#[derive(Clone, Copy)]
struct Records<'a, const FIRST: usize, const SECOND: usize>(Cells<'a>);

impl<const FIRST: usize, const SECOND: usize> Records<'_, FIRST, SECOND> {
    #[inline(always)]
    fn header(self, cell: usize) -> usize {
        self.0.get(cell)
    }

    #[inline(always)]
    fn first(self, record: usize, cell: usize) -> usize {
        self.0.get(header::SIZE + record * FIRST + cell)
    }

    #[inline(always)]
    fn second(self, record: usize, cell: usize) -> usize {
        self.first(self.header(header::FIRST_RECORDS), record * SECOND + cell)
    }
}

/// Entries, then guards.
type Terminals<'a> = Records<'a, { entry::SIZE }, { guard::SIZE }>;
/// Positions, then cases.
type States<'a> = Records<'a, { position::SIZE }, { case::SIZE }>;

#[inline(always)]
fn terminals<T: Tables>(tables: &T) -> Terminals<'_> {
    Records(tables.cells(Section::ParseCheck))
}

#[inline(always)]
fn states<T: Tables>(tables: &T) -> States<'_> {
    Records(tables.cells(Section::ParseNext))
}

#[derive(Clone, Copy)]
struct State {
    position: usize,
    case: usize,
}

impl States<'_> {
    #[inline(always)]
    fn position_bits(self) -> usize {
        self.header(header::POSITION_BITS) % 16
    }

    #[inline(always)]
    fn pack(self, State { position, case }: State) -> usize {
        (case << self.position_bits() | position) & 0xFFFF
    }

    #[inline(always)]
    fn unpack(self, state: usize) -> State {
        let case = state >> self.position_bits();
        let position = state ^ case << self.position_bits();
        State { position, case }
    }

    /// The rule that ends the handle on the stack, or turns its operand into another.
    #[inline(always)]
    fn reduction(self, state: State) -> Option<usize> {
        match self.second(state.case, case::REDUCTION) {
            reduction::OWN => Some(self.first(state.position, position::RULE)),
            other => other.checked_sub(reduction::RULE),
        }
    }
}

#[inline]
pub fn action<T: Tables>(tables: &T, state: usize, terminal: usize) -> Action {
    let (terminals, states) = (terminals(tables), states(tables));
    let state = states.unpack(state);
    let f = states.first(state.position, position::F);
    let mut entry = terminal;
    loop {
        let guard = terminals.first(entry, entry::GUARD);
        let guard = |cell| terminals.second(guard, cell);
        let within = |range, value| guard(range) <= value && value < guard(range + 1);
        if f <= terminals.first(entry, entry::G)
            && within(guard::CASES, state.case)
            && within(guard::POSITIONS, state.position)
        {
            let target = terminals.first(entry, entry::TARGET);
            return match guard(guard::OUTCOME) {
                outcome::ERROR => Action::Error,
                outcome::ACCEPT => Action::Accept,
                outcome::REDUCE => Action::Reduce(target),
                outcome::REDUCE_OWN => Action::Reduce(states.first(state.position, position::RULE)),
                shift => Action::Shift(states.pack(State {
                    position: target,
                    case: shift - outcome::SHIFT,
                })),
            };
        }
        // A chain only goes forwards, so even an ill-made one ends.
        match guard(guard::NEXT_ENTRY) {
            next if next > entry => entry = next,
            _ => {
                return states
                    .reduction(state)
                    .map_or(Action::Error, Action::Reduce);
            }
        }
    }
}

#[inline]
pub fn goto<T: Tables>(tables: &T, state: usize, head: usize) -> usize {
    let states = states(tables);
    let position = states.unpack(state).position;
    let mut case = head;
    while states.second(case, case::END) <= position && case < states.header(header::SECOND_RECORDS)
    {
        case += 1;
    }
    states.pack(State { position, case })
}

#[inline]
pub fn rest<T: Tables>(tables: &T, state: usize) -> Rest {
    let states = states(tables);
    let state = states.unpack(state);
    match states.second(state.case, case::MODE) {
        mode if mode != states.0.none() => Rest::Wait(mode as u16),
        _ => Rest::Reduce(states.reduction(state).unwrap_or(0)),
    }
}

/// Whether every entry names a guard, an entry and a state that exist.
pub fn is_sound<T: Tables>(tables: &T) -> bool {
    let (terminals, states) = (terminals(tables), states(tables));
    let entries = terminals.header(header::FIRST_RECORDS);
    let positions = states.header(header::FIRST_RECORDS);
    let sound = |entry| {
        let guard = terminals.first(entry, entry::GUARD);
        let exists = |case| {
            case < states.header(header::SECOND_RECORDS)
                && terminals.first(entry, entry::TARGET) < positions
        };
        let shift = terminals
            .second(guard, guard::OUTCOME)
            .checked_sub(outcome::SHIFT);
        guard < terminals.header(header::SECOND_RECORDS)
            && terminals.second(guard, guard::NEXT_ENTRY) < entries
            && shift.is_none_or(exists)
    };
    let needed = tables.cells(Section::Framing).get(framing::TERMINALS);
    needed < entries && positions <= 1 << states.position_bits() && (0..entries).all(sound)
}
