//! Checks that a blob's tables agree with each other.
//!
//! The driver's safety does not rest on this: no read of a table can fail, and reductions are
//! counted. These checks turn an ill-made blob away at load, while the old one still works.

use super::{LoadError, Outline};
use crate::engine::{self, compact, precedence};
use crate::format::layouts::{DENSE_SCALE, RULE_ALIGNMENT};
use crate::format::v2::{self, NODES, ROWS, Shape, target};
use crate::format::{Cells, Features, MOST_CAPACITY, MOST_TERMINALS, PAGE, Section, v1};
use crate::lookup::Framing;
use crate::tables::{Links, Tables};
use core::marker::PhantomData;

/// A blob's tables as the driver `D` would read them.
struct Unchecked<'a, D> {
    outline: Outline<'a>,
    features: Features,
    wide: u32,
    driver: PhantomData<D>,
}

impl<D: Links> Links for Unchecked<'_, D> {
    const LINKED: Features = D::LINKED;
    const FORMATS: [u8; 2] = D::FORMATS;
}

impl<D: Links> Tables for Unchecked<'_, D> {
    #[inline(always)]
    fn version(&self) -> u8 {
        self.outline.version()
    }

    #[inline(always)]
    fn features(&self) -> Features {
        self.features
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        self.wide
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        self.outline.section(section)
    }
}

/// The blob must need no feature that `D` lacks.
#[inline(always)]
pub(super) fn check<D: Links>(outline: Outline<'_>) -> Result<(), LoadError> {
    let header = outline.header();
    let tables = &Unchecked::<D> {
        outline,
        features: header.features,
        wide: header.wide,
        driver: PhantomData,
    };
    let sound = header.stack | header.text <= MOST_CAPACITY
        && header.values <= header.stack
        && (tables.uses(Features::LONG) || !tables.uses(Features::DECIMALS))
        && header
            .features
            .among(Features::LAYOUTS)
            .bits()
            .is_power_of_two()
        && Framing::of(tables).terminals() <= MOST_TERMINALS
        && parser_is_sound(tables)
        && match tables.is_format_1() {
            true => format_1_is_sound(tables),
            false => widths_are_sound(tables) && lexer_is_sound(tables),
        };
    sound.then_some(()).ok_or(LoadError::Structure)
}

#[inline(always)]
fn parser_is_sound<T: Tables>(tables: &T) -> bool {
    if engine::has_layout(tables, Features::COMPACT) {
        return compact::is_sound(tables);
    } else if engine::has_layout(tables, Features::PRECEDENCE) {
        return precedence::is_sound(tables);
    }
    let rules = tables
        .cells(Section::Programs)
        .len()
        .div_ceil(RULE_ALIGNMENT);
    let next = tables.cells(Section::ParseNext);
    let dense = engine::has_layout(tables, Features::DENSE);
    let states = next.len() / if dense { DENSE_SCALE } else { 1 };
    // From format 2 on, a comb's default may be a rule's bare number.
    let bare = if tables.is_format_1() { 0 } else { rules };
    states <= tables.cells(Section::ParseCheck).len()
        && names_only(next, states.max(bare), rules, 0)
}

#[inline(always)]
fn widths_are_sound<T: Tables>(tables: &T) -> bool {
    let parser = tables.wide() & !v2::WIDE_FRAMING;
    parser == v2::WIDE_COMB || parser & !v2::WIDE_COMB == 0 && !tables.uses(Features::COMB)
}

/// Whether there is a row for each row's code, and a link for every code in a row.
#[inline(always)]
fn lexer_is_sound<T: Tables>(tables: &T) -> bool {
    let (classes, rows) = (tables.table(Section::Classes), tables.table(ROWS));
    let links = tables.table(NODES).len() / 2;
    let Some((classes, &shape)) = classes.split_last_chunk() else {
        return classes.is_empty();
    };
    let shape = Shape::from_bytes(shape);
    let count = usize::from(shape.states.wrapping_sub(shape.gates));
    let is_code = |&code: &u8| usize::from(code) < links || usize::from(code) >= target::ASK;
    classes.len() == PAGE
        && rows.len() == count * usize::from(shape.classes)
        && classes.iter().all(|&class| class < shape.classes)
        && rows.iter().all(is_code)
}

fn format_1_is_sound<D: Links>(tables: &Unchecked<'_, D>) -> bool {
    let dense = engine::has_layout(tables, Features::DENSE);
    let classes = tables.table(Section::Classes).len();
    // The first release's driver relies on these.
    let has_window = |&section: &Section| {
        let (start, _) = tables.outline.extent(section);
        tables.outline.bytes().len().saturating_sub(start) >= v1::window(section, dense)
    };
    let pages_fit = match tables.features.has(Features::LARGE) {
        true => !(1..PAGE).contains(&classes),
        false => {
            let mut sections = Section::ALL.iter().take(Section::TABLES);
            tables.wide == 0 && classes >= PAGE && sections.all(has_window)
        }
    };
    let matches = v1::form::LISTED + tables.cells(Section::Forms).len() / 2;
    let next = tables.cells(Section::LexNext);
    pages_fit
        && tables.features.without(Features::OF_FORMAT_1).is_empty()
        && match dense {
            true => names_only(next, next.len() / v1::LEX_SCALE, matches, next.codes()),
            false => {
                next.len() <= tables.cells(Section::LexCheck).len()
                    && names_only(next, next.len(), matches, 0)
            }
        }
}

/// Whether every cell names one of `states`, one of `outcomes`, or a reserved code. The outcomes
/// have a second series that starts `lower` cells before the first.
#[inline]
fn names_only(cells: Cells<'_>, states: usize, outcomes: usize, lower: usize) -> bool {
    (0..cells.len()).all(|index| match cells.get(index) {
        cell if cell < cells.states() - lower => cell < states,
        cell if cell < cells.states() => cell + lower - cells.states() < outcomes,
        cell => cell - cells.states() < outcomes || cell >= cells.none() - 1,
    })
}
