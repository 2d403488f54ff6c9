//! Runs the lexer's DFA over bytes.
//!
//! It is a comb like the parser's, and a state's number is the place of its row:
//!
//! | Cell | `check` | `next` |
//! |---|---|---|
//! | `state` | `states() + match`, for input that ends here | a state whose row it shares, or itself |
//! | `state + class` | `class`, if the cell is this row's | a state, or `states() + match` |
//!
//! The dense layout has no `check`. Its row starts at `LEX_SCALE * state`, with the match for input
//! that ends here. Each class has a cell, which may also be `states() - codes() + match`: a match
//! that ends before the byte.
//!
//! A match in `next` takes the byte and ends the token, so a terminator waits for nothing.

use super::Lexeme;
use crate::engine::{self, layouts::dense::LEX_SCALE};
use crate::format::records::form;
use crate::format::{PAGE, Section};
use crate::tables::Tables;
use core::slice::Iter;

/// Where a run of the DFA stopped.
pub(super) enum Run {
    /// This match took the last byte read.
    Took(usize),
    /// This match ended before the next byte.
    Ended(usize),
    /// The input ran out in this state.
    Hungry(usize),
}

/// The match if the token ends in `state`.
#[inline(always)]
pub(super) fn outcome<T: Tables>(tables: &T, state: usize) -> usize {
    let (section, scale) = match engine::is_dense(tables) {
        true => (Section::LexNext, LEX_SCALE),
        false => (Section::LexCheck, 1),
    };
    let cells = tables.cells(section);
    cells
        .get(cells.place(state) * scale)
        .wrapping_sub(cells.states())
}

/// The state that `byte` leads to, or the match that ends with it or before it.
#[inline(always)]
fn step<T: Tables>(tables: &T, state: usize, byte: u8) -> Result<usize, Run> {
    let (check, next) = (
        tables.cells(Section::LexCheck),
        tables.cells(Section::LexNext),
    );
    let classes: &[u8; PAGE] = tables
        .table(Section::Classes)
        .first_chunk()
        .unwrap_or(&[0; PAGE]);
    let class = classes
        .get(usize::from(byte))
        .map_or(0, |&class| usize::from(class));
    let mut cell = state + class;
    if engine::is_dense(tables) {
        cell = state * LEX_SCALE + class;
    } else if check.get(cell) != class {
        cell = next.get(state) + class;
        if check.get(cell) != class {
            return Err(Run::Ended(outcome(tables, state)));
        }
    }
    match next.get(cell) {
        to if to < next.states() - ended(tables) => Ok(to),
        to if to < next.states() => Err(Run::Ended(to + ended(tables) - next.states())),
        to => Err(Run::Took(to - next.states())),
    }
}

/// Runs the DFA from `state`, and leaves `bytes` after what it took.
#[inline(always)]
pub(super) fn run<T: Tables>(tables: &T, state: usize, bytes: &mut Iter<'_, u8>) -> Run {
    let mut state = tables.cells(Section::LexNext).place(state);
    loop {
        let Some(&byte) = bytes.clone().next() else {
            return Run::Hungry(state);
        };
        match step(tables, state, byte) {
            Ok(to) => state = to,
            Err(Run::Took(found)) => {
                bytes.next();
                return Run::Took(found);
            }
            Err(ended) => return ended,
        }
        bytes.next();
    }
}

/// Passes over single bytes that are skipped, and finds a match that is not empty and ends in this chunk.
#[inline(always)]
pub(super) fn whole_match<T: Tables>(
    tables: &T,
    mode: usize,
    lexeme: &mut Lexeme<'_>,
) -> Option<usize> {
    loop {
        match run(tables, mode, &mut lexeme.after) {
            Run::Took(form::SKIP) => {
                // Not truly rare, but so marked it leaves the best registers to the loop.
                super::rarely();
                lexeme.skip()
            }
            Run::Took(found) => return Some(found),
            Run::Ended(found) if lexeme.len() > 0 => return Some(found),
            _ => return None,
        }
    }
}

/// How many cells below `states()` are for matches that take no byte.
#[inline(always)]
fn ended<T: Tables>(tables: &T) -> usize {
    let next = tables.cells(Section::LexNext);
    if engine::is_dense(tables) {
        next.codes()
    } else {
        0
    }
}
