//! Operator-precedence tables (Floyd, 1963), with the checks that make them exact.
//!
//! A state is a *position*, which is the top terminal and its place in a handle, and a *case*,
//! which is the operand, if any, that lies above that terminal. Each way to take a terminal is an
//! *entry*. Where f of the position exceeds g of the entry, the handle on the stack ends first.
//! Otherwise the entry's *guard* checks what the functions cannot: that the right operand is
//! there, and that the handle may stand at this position.
//! `docs/internals/precedence-tables.md` has the details.

use super::{Action, Rest};
use crate::format::layouts::precedence::{
    case, entry, guard, header, outcome, position, reduction,
};
use crate::format::{Cells, Head, RuleId, Section, State, Terminal, framing};
use crate::tables::Tables;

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
        // An ill-made lexer can give any number for a terminal.
        let place = record.wrapping_mul(FIRST).wrapping_add(cell);
        self.0.get(place.wrapping_add(header::SIZE))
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

/// The two halves of a state.
#[derive(Clone, Copy)]
struct Pair {
    position: usize,
    case: usize,
}

impl States<'_> {
    #[inline(always)]
    fn position_bits(self) -> usize {
        self.header(header::POSITION_BITS) % 16
    }

    #[inline(always)]
    fn pack(self, Pair { position, case }: Pair) -> State {
        State((case << self.position_bits() | position) & 0xFFFF)
    }

    #[inline(always)]
    fn unpack(self, State(state): State) -> Pair {
        let case = state >> self.position_bits();
        let position = state ^ case << self.position_bits();
        Pair { position, case }
    }

    /// The rule that ends the handle on the stack, or turns its operand into another.
    #[inline(always)]
    fn reduction(self, state: Pair) -> Option<RuleId> {
        match self.second(state.case, case::REDUCTION) {
            reduction::OWN => Some(RuleId(self.first(state.position, position::RULE))),
            other => other.checked_sub(reduction::RULE).map(RuleId),
        }
    }
}

#[inline]
pub fn action<T: Tables>(tables: &T, state: State, terminal: Terminal) -> Action {
    let (terminals, states) = (terminals(tables), states(tables));
    let state = states.unpack(state);
    let f = states.first(state.position, position::F);
    let mut entry = terminal.0;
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
                outcome::REDUCE => Action::Reduce(RuleId(target)),
                outcome::REDUCE_OWN => {
                    Action::Reduce(RuleId(states.first(state.position, position::RULE)))
                }
                shift => Action::Shift(states.pack(Pair {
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
pub fn goto<T: Tables>(tables: &T, state: State, head: Head) -> State {
    let states = states(tables);
    let position = states.unpack(state).position;
    let mut case = head.0;
    while states.second(case, case::END) <= position && case < states.header(header::SECOND_RECORDS)
    {
        case += 1;
    }
    states.pack(Pair { position, case })
}

#[inline]
pub fn rest<T: Tables>(tables: &T, state: State) -> Rest {
    let states = states(tables);
    let state = states.unpack(state);
    match states.second(state.case, case::MODE) {
        mode if mode != states.0.none() => Rest::Wait(mode),
        _ => Rest::Reduce(states.reduction(state).unwrap_or(RuleId(0))),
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
