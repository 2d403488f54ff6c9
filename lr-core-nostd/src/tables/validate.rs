//! Checks that a blob's tables agree with each other.
//!
//! The driver's safety does not rest on this: no read of a table can fail, and reductions are
//! counted. These checks turn an ill-made blob away at load, while the old one still works.

use super::{LoadError, Tables, is_paged};
use crate::engine;
use crate::format::{Features, PAGE, Section};

/// `length` gives a section's own bytes, which its page may exceed.
#[inline(always)]
pub(super) fn structure<T: Tables>(
    tables: &T,
    length: &impl Fn(Section) -> usize,
) -> Result<(), LoadError> {
    let count = |section| match is_paged(T::LINKED) {
        true => length(section),
        false => tables.cells(section).len(),
    };
    let pages_fit = match is_paged(tables.features()) {
        true => tables.wide() == 0 && length(Section::Classes) >= PAGE,
        false => !(1..PAGE).contains(&length(Section::Classes)),
    };
    let parser = match engine::layout(tables) {
        // Rules start at every fourth cell of the programs.
        Some(engine::Layout::Comb) => {
            let rules = count(Section::Programs).div_ceil(4);
            comb(
                tables,
                [Section::ParseCheck, Section::ParseNext],
                rules,
                &count,
            )
        }
        Some(_) => engine::is_sound(tables),
        None => false,
    };
    let matches = count(Section::Forms) / 2 + crate::format::records::form::FIRST;
    let long_enough = tables.uses(Features::LONG) || !tables.uses(Features::DECIMALS);
    match pages_fit
        && long_enough
        && parser
        && comb(
            tables,
            [Section::LexCheck, Section::LexNext],
            matches,
            &count,
        ) {
        true => Ok(()),
        false => Err(LoadError::Structure),
    }
}

/// Whether every cell of a comb names one of its states, one of `outcomes`, or a reserved code.
fn comb<T: Tables>(
    tables: &T,
    [check, next]: [Section; 2],
    outcomes: usize,
    count: &impl Fn(Section) -> usize,
) -> bool {
    let (cells, length) = (tables.cells(next), count(next));
    let sound = |index| match cells.get(index).checked_sub(cells.states()) {
        None => cells.get(index) < length,
        Some(outcome) => outcome < outcomes || cells.get(index) >= cells.none() - 1,
    };
    length <= count(check) && (0..length).all(sound)
}
