//! The forms and rules of format 1, as records of format 2.

use crate::engine::{self, compact};
use crate::format::layouts::RULE_ALIGNMENT;
use crate::format::v1::{form as details, program};
use crate::format::v2::{PLAIN_MATCH, form, rule};
use crate::format::{Features, Head, Match, RuleId, Section, Terminal, kind};
use crate::tables::Tables;

/// The plain match of a token's terminal, and its form if it has details.
#[inline(always)]
pub fn token<T: Tables>(tables: &T, Match(found): Match) -> (Match, Option<[u8; form::SIZE]>) {
    let (terminal, place) = match found.checked_sub(details::LISTED) {
        None => (found - Match::FIRST_TOKEN, 0),
        Some(listed) => {
            let entry = tables.cells(Section::Forms).onward(listed.wrapping_mul(2));
            (entry.get(0), entry.get(1))
        }
    };
    let form = (place != 0).then(|| form(tables, Terminal(terminal), place));
    (Match(PLAIN_MATCH.wrapping_add(terminal)), form)
}

#[inline(never)]
fn form<T: Tables>(tables: &T, terminal: Terminal, place: usize) -> [u8; form::SIZE] {
    let cells = tables.cells(Section::Forms).onward(place);
    let mut record = [0; form::SIZE];
    let limit = match cells.get(details::KIND) as u8 {
        kind::PAYLOAD => details::ACTION,
        _ => details::LIMIT,
    };
    // A field's high byte is written before the field that owns that place.
    const FIELDS: [(usize, usize); 7] = [
        (form::KIND, details::KIND),
        (form::FLAGS, details::FLAGS),
        (form::FRONT, details::FRONT),
        (form::BACK, details::BACK),
        (form::BASE, details::BASE),
        (form::BACK_UP, details::BACK_UP),
        (form::BITS, details::LIMIT),
    ];
    for &(field, cell) in &FIELDS {
        put(&mut record, field, cells.get(cell));
    }
    put(&mut record, form::TERMINAL, terminal.0);
    put(&mut record, form::LIMIT, cells.get(limit));
    put(&mut record, form::RANGE, place.wrapping_add(details::RANGE));
    record
}

/// The record, and the place of the rule's operands.
#[inline(never)]
pub fn rule<T: Tables>(tables: &T, id: RuleId) -> ([u8; rule::SIZE], usize) {
    let programs = tables.cells(Section::Programs);
    let ((length, head), place) = if engine::has_layout(tables, Features::COMPACT) {
        (compact::rule(tables, id), compact::program(tables, id))
    } else {
        let place = id.0.wrapping_mul(RULE_ALIGNMENT);
        let cells = programs.onward(place);
        ((cells.get(0), Head(cells.get(1))), place.wrapping_add(2))
    };
    let cells = programs.onward(place);
    if tables.uses(Features::REPORTS) {
        return (reporting_rule(length, head, cells.get(0)), 0);
    }
    let mut record = reporting_rule(length, head, cells.get(program::OPERATION));
    record[rule::VALUES] = length as u8;
    record[rule::OPERATION] |= rule::GIVES as u8;
    record[rule::SMALL] = cells.get(program::OPERANDS) as u8;
    match cells.get(program::THEN) {
        program::then::NOTHING => {}
        program::then::ACCEPT => record[rule::LENGTH] = rule::COMPLETES,
        release => record[rule::RELEASE] = (release - program::then::RELEASE + 1) as u8,
    }
    (record, place.wrapping_add(program::OPERANDS))
}

/// A rule that has no values, and reports `number` unless that is 0.
#[inline(always)]
pub fn reporting_rule(length: usize, head: Head, number: usize) -> [u8; rule::SIZE] {
    let mut record = [0; rule::SIZE];
    record[rule::LENGTH] = length as u8;
    put(
        &mut record,
        rule::OPERATION,
        number << rule::OPERATION_SHIFT,
    );
    put(&mut record, rule::HEAD, head.0);
    record
}

#[inline(always)]
fn put(record: &mut [u8], place: usize, number: usize) {
    if let Some(field) = record.get_mut(place..).and_then(<[u8]>::first_chunk_mut) {
        *field = (number as u16).to_le_bytes();
    }
}
