//! One step of the lexer's DFA.
//!
//! A state in which tokens start or patterns spend their time is a *row*, with a cell for each class
//! of byte. Any other is a *node*, which lists the bytes on which it differs from some row, or a
//! *letter* of a keyword, which differs on one byte and is stored as just that. A cell is one byte,
//! so it reaches a node through a *gate*.

use super::{format1, half};
use crate::format::v2::{NODES, ROWS, node, target};
use crate::format::{Cells, Features, LexState, Match, PAGE};
use crate::tables::Tables;

/// Where a byte leads: a state, a match that takes it, or one of the constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Code(usize);

impl Code {
    /// The match ends before the byte.
    pub const STOP: Self = Self(target::STOP);
    /// The byte is skipped by itself, and the lexer stays where it is.
    pub const BLANK: Self = Self(target::BLANK);
    /// Only [`search`] can tell.
    pub const ASK: Self = Self(target::ASK);
    /// Not looked up yet. No cell leads to [`LexState::UNSET`].
    pub const UNKNOWN: Self = Self(LexState::UNSET.0);

    /// The next state, or else the match.
    #[inline(always)]
    pub fn onward<T: Tables>(self, tables: &T) -> Result<LexState, Match> {
        match self.0 {
            _ if tables.is_format_1() => format1::onward(tables, self.0 - target::NODE),
            code if code < tables.shape().states.into() => Ok(LexState(code)),
            code @ ..target::NODE => Err(Match(link(tables, code))),
            state @ ..target::MATCH => Ok(LexState(state)),
            found => Err(Match(found - target::MATCH)),
        }
    }
}

/// The lexer's state for a mode that the parse tables or the framing name.
#[inline(always)]
pub fn mode<T: Tables>(tables: &T, number: usize) -> LexState {
    match tables.is_format_1() {
        true => format1::state(number),
        false => LexState(number),
    }
}

/// The mode in which a record starts. It is never [`LexState::UNSET`].
#[inline(always)]
pub fn first_mode<T: Tables>(tables: &T) -> LexState {
    match tables.is_format_1() {
        true => format1::first_mode(tables),
        false => LexState(link(tables, 0).max(1)),
    }
}

/// The cell for `byte`, if `state` is a row.
#[inline(always)]
fn cell<T: Tables>(tables: &T, state: LexState, byte: u8) -> Option<Code> {
    let shape = tables.shape();
    let row = state.0.wrapping_sub(shape.gates.into());
    // With more bits than a state has, that of a gate or a node gives a place past every row.
    if tables.is_format_1() || usize::BITS <= 16 && row > 0xFF {
        return None;
    }
    let class = tables.class(byte)?;
    let place = row
        .wrapping_mul(shape.classes.into())
        .wrapping_add(class.into());
    tables.table(ROWS).get(place).map(|&code| Code(code.into()))
}

/// Where `byte` leads, as far as a row or a letter tells.
#[inline(always)]
pub fn look_up<T: Tables>(tables: &T, state: LexState, byte: u8) -> Code {
    let by_letter = || letter(tables, state, byte).map_or(Code::ASK, |next| Code(next.0));
    cell(tables, state, byte).unwrap_or_else(by_letter)
}

/// The next state, if a row or a letter takes `byte` and the token goes on. Else the row's cell,
/// or [`Code::ASK`].
#[inline(always)]
pub fn quick_move<T: Tables>(tables: &T, state: LexState, byte: u8) -> Result<LexState, Code> {
    match cell(tables, state, byte) {
        Some(Code(code)) if code < tables.shape().states.into() => Ok(LexState(code)),
        Some(code) => Err(code),
        None => letter(tables, state, byte).ok_or(Code::ASK),
    }
}

/// The next state, if `state` is a letter that takes `byte`.
#[inline(always)]
fn letter<T: Tables>(tables: &T, LexState(state): LexState, byte: u8) -> Option<LexState> {
    let place = state.wrapping_sub(target::NODE);
    let &letter = (tables.table(NODES).get(place)).filter(|_| !tables.is_format_1())?;
    // As a signed number, a node's mark equals no byte.
    let (letter, byte) = (letter as i8 as usize, usize::from(byte));
    (letter == byte || tables.shape().folds && letter == lower(byte)).then_some(LexState(state + 1))
}

#[inline(always)]
fn lower(symbol: usize) -> usize {
    match symbol.wrapping_sub(b'A'.into()) {
        ..26 => symbol + 0x20,
        _ => symbol,
    }
}

#[inline(always)]
fn link<T: Tables>(tables: &T, code: usize) -> usize {
    Cells::new(tables.table(NODES), true).get(code)
}

/// The match that ends in the row `state`.
#[inline(always)]
pub fn outcome_of_row<T: Tables>(tables: &T, state: LexState) -> Match {
    Match(link(tables, state.0))
}

/// The match if the input ends in `state`.
#[inline(always)]
pub fn outcome<T: Tables>(tables: &T, state: LexState) -> Match {
    let shape = tables.shape();
    match (shape.gates.into()..shape.states.into()).contains(&state.0) {
        true => outcome_of_row(tables, state),
        // The end of the input has no class and no edge.
        false => search(tables, state, PAGE).1,
    }
}

/// Where `symbol` leads from a node, or from a letter that does not take it, and the match that
/// ends there.
#[inline(never)]
pub fn search<T: Tables>(
    tables: &T,
    LexState(mut state): LexState,
    symbol: usize,
) -> (Code, Match) {
    if tables.is_format_1() {
        let (cell, found) = format1::step(tables, LexState(state), symbol.try_into().ok());
        return (
            cell.map_or(Code::STOP, |cell| Code(cell.saturating_add(target::NODE))),
            found,
        );
    }
    if state < target::NODE {
        state = link(tables, state);
    }
    let bytes = tables.table(NODES).get(state.wrapping_sub(target::NODE)..);
    let Some(bytes @ &[mark, row, low, high, ..]) = bytes else {
        return (Code::STOP, Match::FAIL);
    };
    let (mut row, mut found) = (
        LexState(row.into()),
        Match(u16::from_le_bytes([low, high]).into()),
    );
    let shares = T::LINKED.has(Features::WORDS);
    if shares {
        found.0 &= !node::SHARED;
    }
    if mark < node::MARK && !shares {
        row = row_of_run(bytes);
        found = outcome_of_row(tables, row);
    } else if mark < node::MARK {
        let end = end_of_run(bytes);
        row = LexState(end.get(node::ROW).map_or(0, |&row| row.into()));
        let shared = half(end, node::ROW + 1).checked_sub(node::SHARED);
        found = shared.map_or_else(|| outcome_of_row(tables, row), Match);
    } else if mark > node::MARK {
        let folds = tables.shape().folds && mark & node::FOLDED != 0;
        let code = edge(bytes, if folds { lower(symbol) } else { symbol });
        if code != Code::ASK {
            return (code, found);
        }
    }
    let code = symbol
        .try_into()
        .ok()
        .and_then(|byte| cell(tables, row, byte));
    (code.unwrap_or(Code::STOP), found)
}

/// A letter has the row of the node that its run ends in.
#[inline(never)]
fn row_of_run(mut bytes: &[u8]) -> LexState {
    while let &[first, second, ..] = bytes {
        if first >= node::MARK {
            return LexState(second.into());
        }
        bytes.split_off_first();
    }
    LexState::UNSET
}

/// That whole node, where a letter may share its match too.
#[inline(never)]
fn end_of_run(mut bytes: &[u8]) -> &[u8] {
    while let [..node::MARK, rest @ ..] = bytes {
        bytes = rest;
    }
    bytes
}

/// Where the edge for `symbol` leads from the node that opens `bytes`, or else [`Code::ASK`].
#[inline(never)]
fn edge(bytes: &[u8], symbol: usize) -> Code {
    let Some((&[mark, ..], edges)) = bytes.split_first_chunk::<{ node::HEADER }>() else {
        return Code::ASK;
    };
    let edges = edges.as_chunks::<{ node::EDGE }>().0;
    let candidates = match mark {
        node::FULL if symbol < PAGE => edges.get(symbol..),
        _ => edges.get(..(mark & node::COUNT).into()),
    };
    let Some(candidates) = candidates else {
        return Code::ASK;
    };
    for &[first, last, low, high] in candidates {
        if symbol <= last.into() {
            if symbol < first.into() {
                break;
            }
            return Code(u16::from_le_bytes([low, high]).into());
        }
    }
    Code::ASK
}
