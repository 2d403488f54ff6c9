//! One step of the lexer's DFA.
//!
//! A state in which patterns spend their time is a *row*, with a cell for each class of byte. Any
//! other is a *node*, which lists the bytes on which it differs from some row, or a *letter* of a
//! keyword, which differs on one byte and is stored as just that. A cell is one byte, so it reaches a
//! node through a *gate*.

use super::{format1, half};
use crate::format::v2::{NODES, PLAIN_MATCH, ROWS, node, target};
use crate::format::{Cells, LexState, Match, Move};
use crate::tables::Tables;

/// A byte, or the end of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbol(usize);

impl Symbol {
    /// It has no class and no edge, so every match ends before it.
    pub const END: Self = Self(0x100);

    #[inline(always)]
    pub fn byte(self) -> u8 {
        self.0 as u8
    }
}

impl From<u8> for Symbol {
    #[inline(always)]
    fn from(byte: u8) -> Self {
        Self(byte.into())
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

/// The match of the end marker.
#[inline(always)]
pub fn end_marker<T: Tables>(tables: &T) -> Match {
    Match(match tables.is_format_1() {
        true => Match::FIRST_TOKEN,
        false => PLAIN_MATCH,
    })
}

/// The fast path: the next state, if this one is a row and `byte` leaves the token unfinished.
#[inline(always)]
pub fn within_token<T: Tables>(tables: &T, state: LexState, byte: u8) -> Option<LexState> {
    let code = cell(tables, state.0, byte.into())?;
    (code < tables.shape().states.into()).then_some(LexState(code))
}

/// `None` unless `code` is that of a row.
#[inline(always)]
fn cell<T: Tables>(tables: &T, code: usize, symbol: Symbol) -> Option<usize> {
    let (shape, class) = (tables.shape(), *tables.classes()?.get(symbol.0)?);
    // In 32 bits, the number of a gate or a node gives a place that is past every row.
    let row = (code as u32).wrapping_sub(shape.gates.into());
    let place = row.wrapping_mul(shape.classes.into());
    let place = usize::try_from(place.wrapping_add(class.into())).ok()?;
    tables.table(ROWS).get(place).map(|&code| code.into())
}

#[inline(always)]
fn link<T: Tables>(tables: &T, code: usize) -> usize {
    Cells::new(tables.table(NODES), true).get(code)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn step<T: Tables>(tables: &T, LexState(mut state): LexState, symbol: Symbol) -> Move {
    if tables.is_format_1() {
        return format1::step(tables, LexState(state), u8::try_from(symbol.0).ok());
    }
    let shape = tables.shape();
    if state < shape.gates.into() {
        state = link(tables, state);
    }
    let (mut row, mut own) = (state, None);
    if let Some(place) = state.checked_sub(target::NODE) {
        let bytes = tables.table(NODES).get(place..).unwrap_or(&[]);
        if is_letter(bytes, symbol, shape.folds) {
            return Move::To(LexState(state.wrapping_add(1)));
        }
        let Some((node, past_letters)) = Node::after_letters(bytes) else {
            return Move::Ended(Match::FAIL);
        };
        row = node.row();
        if !past_letters {
            own = Some(node.found());
            match node.edge(symbol) {
                None => {}
                Some(target::STOP) => return Move::Ended(node.found()),
                Some(to @ target::MATCH..) => return Move::Took(Match(to - target::MATCH)),
                Some(to) => return Move::To(LexState(to)),
            }
        }
    }
    match cell(tables, row, symbol) {
        Some(code) if code < shape.states.into() => Move::To(LexState(code)),
        None | Some(target::STOP) => Move::Ended(own.unwrap_or(Match(link(tables, row)))),
        Some(code) => Move::Took(Match(link(tables, code))),
    }
}

#[inline(always)]
fn is_letter(bytes: &[u8], Symbol(symbol): Symbol, folds: bool) -> bool {
    let upper = folds && symbol.wrapping_sub(b'A'.into()) < 26;
    let key = if upper { symbol | 0x20 } else { symbol };
    matches!(bytes, &[letter @ ..node::MARK, ..] if usize::from(letter) == key)
}

#[derive(Clone, Copy)]
struct Node<'a> {
    header: &'a [u8; node::HEADER],
    rest: &'a [u8],
}

impl<'a> Node<'a> {
    /// The first node in `bytes`, and whether letters came before it.
    #[inline(always)]
    fn after_letters(mut bytes: &'a [u8]) -> Option<(Self, bool)> {
        let mut past_letters = false;
        while let [..node::MARK, rest @ ..] = bytes {
            (bytes, past_letters) = (rest, true);
        }
        let (header, rest) = bytes.split_first_chunk()?;
        Some((Self { header, rest }, past_letters))
    }

    #[inline(always)]
    fn row(self) -> usize {
        self.header[1].into()
    }

    #[inline(always)]
    fn found(self) -> Match {
        Match(half(self.header, 2))
    }

    /// By bisection, so that a byte costs little more among many keywords than among few.
    #[inline(always)]
    fn edge(self, Symbol(symbol): Symbol) -> Option<usize> {
        let edges = self.rest.as_chunks::<{ node::EDGE }>().0;
        let (mut low, mut high) = match self.header[0] {
            node::FULL => (0, 0x100),
            mark => (0, usize::from(mark & !node::MARK)),
        };
        while low < high {
            let middle = (low + high) / 2;
            let edge = edges.get(middle)?;
            if symbol < edge[0].into() {
                high = middle;
            } else if symbol > edge[1].into() {
                low = middle + 1;
            } else {
                return Some(half(edge, 2));
            }
        }
        None
    }
}
