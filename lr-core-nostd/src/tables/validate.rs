//! Checks that a blob's tables agree with each other.
//!
//! The driver's safety does not rest on this: no read of a table can fail, and reductions are
//! counted. These checks turn an ill-made blob away at load, while the old one still works.

use super::outline::Outline;
use super::{Tables, is_paged};
use crate::engine;
use crate::format::layouts::comb::RULE_ALIGNMENT;
use crate::format::layouts::dense::{LEX_SCALE, PARSE_SCALE};
use crate::format::records::{form, framing};
use crate::format::{Cells, Features, MOST_TERMINALS, PAGE, Section};

/// A section's own cells, which its window may exceed.
#[inline(always)]
fn own<'a, T: Tables>(tables: &T, outline: Outline<'a>, section: Section) -> Cells<'a> {
    let wide = !is_paged(T::LINKED) && tables.wide() >> section as u32 & 1 != 0;
    Cells::new(outline.section(section), wide, false)
}

#[inline(always)]
pub(super) fn is_sound<T: Tables>(tables: &T, outline: Outline<'_>) -> bool {
    let classes = outline.section(Section::Classes).len();
    let pages_fit = match is_paged(tables.features()) {
        true => tables.wide() == 0 && classes >= PAGE,
        false => !(1..PAGE).contains(&classes),
    };
    let long_enough = tables.uses(Features::LONG) || !tables.uses(Features::DECIMALS);
    pages_fit
        && long_enough
        && tables.cells(Section::Framing).get(framing::TERMINALS) <= MOST_TERMINALS
        && engine::has_one_layout(tables)
        && parser_is_sound(tables, outline)
        && lexer_is_sound(tables, outline)
}

#[inline(always)]
fn parser_is_sound<T: Tables>(tables: &T, outline: Outline<'_>) -> bool {
    let dense = engine::is_dense(tables);
    if !dense && !engine::has_layout(tables, Features::COMB) {
        return engine::is_sound(tables);
    }
    let rules = own(tables, outline, Section::Programs)
        .len()
        .div_ceil(RULE_ALIGNMENT);
    let checks = own(tables, outline, Section::ParseCheck).len();
    let next = own(tables, outline, Section::ParseNext);
    let states = next.len() / if dense { PARSE_SCALE } else { 1 };
    states <= checks && names_only(next, states, rules, 0)
}

#[inline(always)]
fn lexer_is_sound<T: Tables>(tables: &T, outline: Outline<'_>) -> bool {
    let matches = form::LISTED + own(tables, outline, Section::Forms).len() / 2;
    let checks = own(tables, outline, Section::LexCheck).len();
    let next = own(tables, outline, Section::LexNext);
    match engine::is_dense(tables) {
        true => names_only(next, next.len() / LEX_SCALE, matches, next.codes()),
        false => next.len() <= checks && names_only(next, next.len(), matches, 0),
    }
}

/// Whether every cell names one of `states`, one of `outcomes`, or a reserved code. The outcomes
/// have a second series that starts `lower` cells before the first.
#[inline(always)]
fn names_only(cells: Cells<'_>, states: usize, outcomes: usize, lower: usize) -> bool {
    for index in 0..cells.len() {
        let sound = match cells.get(index) {
            cell if cell < cells.states() - lower => cell < states,
            cell if cell < cells.states() => cell + lower - cells.states() < outcomes,
            cell => cell - cells.states() < outcomes || cell >= cells.none() - 1,
        };
        if !sound {
            return false;
        }
    }
    true
}
