//! LR tables laid out for size. `docs/internals/compact-tables.md` gives every bit.
//!
//! A terminal usually does the same in every state that takes it, and states take the same few
//! sets of terminals. So an action is found in three steps:
//!
//! 1. the state's exceptions, overlaid by row displacement (Tarjan and Yao, 1979);
//! 2. one of the terminal's few usual actions, if its class is in the state's set;
//! 3. the state's default.
//!
//! A goto is its nonterminal's exception for the state, or else its usual target. A state that only
//! reduces has no cell anywhere: its number is that of its rule, after those of the other states.

use super::{Action, Rest};
use crate::format::layouts::compact::{self as layout, Constant, Table};
use crate::format::{Head, RuleId, Section, State, Terminal};
use crate::tables::Tables;
use crate::width::saturate;

/// Constants, a directory, and tables of pairs, with no padding between them.
#[derive(Clone, Copy)]
struct Stream<'a> {
    bytes: &'a [u8],
    constants: u32,
}

/// Where a table lies, in bits, and the widths of a pair's fields.
#[derive(Clone, Copy)]
struct Extent {
    start: u32,
    end: u32,
    widths: (u32, u32),
}

impl<'a> Stream<'a> {
    #[inline(always)]
    fn parser<T: Tables>(tables: &'a T) -> Self {
        Self {
            bytes: tables.table(Section::ParseCheck),
            constants: layout::CONSTANTS,
        }
    }

    #[inline(always)]
    fn links<T: Tables>(tables: &'a T) -> Self {
        Self {
            bytes: tables.table(Section::ParseNext),
            constants: 0,
        }
    }

    /// The `width` bits from bit `at`, least significant first. Past the end are zeros.
    fn read(self, at: u32, width: u32) -> u32 {
        let word = match *self.bytes.get(saturate(at >> 3)..).unwrap_or_default() {
            [a, b, c, d, ..] => [a, b, c, d],
            [a, b, c] => [a, b, c, 0],
            [a, b] => [a, b, 0, 0],
            [a] => [a, 0, 0, 0],
            [] => [0; 4],
        };
        (u32::from_le_bytes(word) >> (at & 7)) & !u32::MAX.wrapping_shl(width)
    }

    /// The bits of an offset or a constant, and the bits of a width.
    #[inline(always)]
    fn field_sizes(self) -> (u32, u32) {
        let first = u32::from(self.bytes.first().copied().unwrap_or(0));
        (
            first & ((1 << layout::OFFSET_FIELD) - 1),
            first >> layout::OFFSET_FIELD,
        )
    }

    #[inline(always)]
    fn constant(self, constant: Constant) -> u32 {
        let (offset, _) = self.field_sizes();
        self.read(8 + constant as u32 * offset, offset)
    }

    /// The directory alternates offsets and widths, so a table's end is the next one's start.
    #[inline(always)]
    fn extent(self, table: u32) -> Extent {
        let (offset, width) = self.field_sizes();
        let at = 8 + self.constants * offset + table * (offset + 2 * width);
        let widths = self.read(at + offset, 2 * width);
        Extent {
            start: self.read(at, offset),
            end: self.read(at + offset + 2 * width, offset),
            widths: (widths & ((1 << width) - 1), widths >> width),
        }
    }

    /// Past a table's end every pair is zeros, so those that it would end with are left out.
    fn pair(self, table: u32, index: u32) -> (u32, u32) {
        let Extent { start, end, widths } = self.extent(table);
        let at = start.wrapping_add(index.wrapping_mul(widths.0 + widths.1));
        if at >= end {
            return (0, 0);
        }
        let second = at.wrapping_add(widths.0);
        (self.read(at, widths.0), self.read(second, widths.1))
    }

    /// The value that the row at `base` has for `key`, if the cell there bears `mark`; else 0.
    /// Rows run backwards from their base, so base 0 is the row with no cell.
    #[inline(always)]
    fn exception(self, table: Table, base: u32, key: u32, mark: u32) -> u32 {
        if base <= key {
            return 0;
        }
        match self.pair(table as u32, base - key - 1) {
            (check, value) if check == mark => value,
            _ => 0,
        }
    }

    /// The terminal's usual action if it is in `set`; else 0.
    #[inline(always)]
    fn usual_action(self, set: u32, terminal: u32) -> u32 {
        let Some(set) = set.checked_sub(1) else {
            return 0;
        };
        // The table runs on into the next layer, where an unknown terminal would find a cell.
        if terminal >= self.constant(Constant::Terminals) {
            return 0;
        }
        let (class, code) = self.pair(Table::Terminals as u32, terminal);
        let row = set.wrapping_mul(self.constant(Constant::Classes));
        match self.pair(Table::Members as u32, row.wrapping_add(class)) {
            (0, _) => 0,
            (1, _) => code,
            (layer, _) => {
                let row = (layer - 1).wrapping_mul(self.constant(Constant::Terminals));
                self.pair(Table::Terminals as u32, row.wrapping_add(terminal))
                    .1
            }
        }
    }

    #[inline(always)]
    fn default(self, state: u32) -> Action {
        outcome(self.pair(Table::Defaults as u32, state).0)
    }

    /// Whether a table lies within the bytes, and `sound` holds for all its pairs.
    fn all(self, table: u32, sound: &dyn Fn((u32, u32)) -> bool) -> bool {
        let Extent { start, end, widths } = self.extent(table);
        let size = widths.0 + widths.1;
        let fits = start <= end && saturate(end.div_ceil(8)) <= self.bytes.len();
        if !fits || widths.0.max(widths.1) > layout::MOST_BITS || (size == 0 && start < end) {
            return false;
        }
        let (mut at, mut index) = (start, 0_u32);
        while at < end && sound(self.pair(table, index)) {
            (at, index) = (at.saturating_add(size), index.wrapping_add(1));
        }
        at == end
    }
}

#[inline(always)]
fn outcome(code: u32) -> Action {
    match code {
        layout::ERROR => Action::Error,
        layout::ACCEPT => Action::Accept,
        _ => Action::Reduce(RuleId((code - layout::FIRST_REDUCTION) as usize)),
    }
}

pub fn action<T: Tables>(tables: &T, state: State, terminal: Terminal) -> Action {
    let (stream, state, terminal) = (Stream::parser(tables), state.0 as u32, terminal.0 as u32);
    if let Some(rule) = state.checked_sub(stream.constant(Constant::Rows)) {
        return Action::Reduce(RuleId(rule as usize));
    }
    let (set, base) = stream.pair(Table::States as u32, state);
    let code = match stream.exception(Table::Actions, base, terminal, terminal) {
        0 => stream.usual_action(set, terminal),
        code => code,
    };
    // Nothing leads to the start state, so its number stands for "no action".
    if code == 0 {
        return stream.default(state);
    }
    let states = stream.constant(Constant::States);
    code.checked_sub(states)
        .map_or(Action::Shift(State(code as usize)), outcome)
}

pub fn goto<T: Tables>(tables: &T, state: State, head: Head) -> State {
    let (stream, head) = (Stream::parser(tables), head.0 as u32);
    let (usual, base) = stream.pair(Table::Nonterminals as u32, head);
    match stream.exception(Table::Gotos, base, state.0 as u32, head) {
        0 => State(usual as usize),
        target => State(target as usize),
    }
}

pub fn rest<T: Tables>(tables: &T, state: State) -> Rest {
    let (stream, state) = (Stream::parser(tables), state.0 as u32);
    if let Some(rule) = state.checked_sub(stream.constant(Constant::Rows)) {
        return Rest::Reduce(RuleId(rule as usize));
    }
    if stream.pair(Table::States as u32, state) == (0, 0)
        && let Action::Reduce(rule) = stream.default(state)
    {
        return Rest::Reduce(rule);
    }
    Rest::Wait(Stream::links(tables).pair(layout::MODES, state).0 as usize)
}

/// The length and the head of a rule.
pub fn rule<T: Tables>(tables: &T, rule: RuleId) -> (usize, Head) {
    let (length, head) = Stream::parser(tables).pair(Table::Rules as u32, rule.0 as u32);
    (length as usize, Head(head as usize))
}

/// The place of a rule's program. Where rules only report, it is 1 for one that does.
pub fn program<T: Tables>(tables: &T, rule: RuleId) -> usize {
    Stream::links(tables)
        .pair(layout::PROGRAMS, rule.0 as u32)
        .0 as usize
}

/// Whether every table lies within its section, and every code names a state or an outcome.
pub fn is_sound<T: Tables>(tables: &T) -> bool {
    let (stream, links) = (Stream::parser(tables), Stream::links(tables));
    let rows = stream.constant(Constant::Rows);
    let states = stream.constant(Constant::States);
    // The stack holds a state in 16 bits.
    if rows == 0 || rows > states || states > 1 << 16 {
        return false;
    }
    let outcomes = layout::FIRST_REDUCTION + (states - rows);
    let is_action = |(_, code)| code < states + outcomes;
    stream.all(Table::States as u32, &|_| true)
        && stream.all(Table::Defaults as u32, &|(default, _)| default < outcomes)
        && stream.all(Table::Terminals as u32, &is_action)
        && stream.all(Table::Members as u32, &|_| true)
        && stream.all(Table::Actions as u32, &is_action)
        && stream.all(Table::Rules as u32, &|_| true)
        && stream.all(Table::Nonterminals as u32, &|(target, _)| target < states)
        && stream.all(Table::Gotos as u32, &|(_, target)| target < states)
        && links.all(layout::MODES, &|_| true)
        && links.all(layout::PROGRAMS, &|_| true)
}
