//! The forms and rules of format 1, as records of format 2.

use crate::engine::{self, compact};
use crate::format::layouts::RULE_ALIGNMENT;
use crate::format::v1::{form as details, program};
use crate::format::v2::{form, rule};
use crate::format::{Features, Head, MOST_LOOK_BACK, Match, RuleId, Section, Terminal, flag, kind};
use crate::tables::Tables;

/// The match that the tables number so. A form's number is that of its entry.
pub fn found<T: Tables>(tables: &T, number: usize) -> Match {
    let entry = match number {
        details::FAIL => return Match::FAIL,
        details::SKIP => return Match::SKIP,
        details::RESUME => return Match::RESUME,
        details::FIRST..details::LISTED => return Match(number - details::FIRST),
        _ => number - details::LISTED,
    };
    let forms = tables.cells(Section::Forms);
    let listed = forms.onward(entry.wrapping_mul(2));
    let cells = match listed.get(1) {
        0 => return Match(listed.get(0).min(Match::FORM - 1)),
        place => forms.onward(place),
    };
    let prepares = kind::prepares(
        cells.get(details::KIND) as u8,
        cells.get(details::FLAGS) as u8,
    );
    Match::of_form(
        entry,
        cells.get(details::BACK_UP).min(MOST_LOOK_BACK),
        prepares,
    )
}

#[inline(always)]
pub fn terminal<T: Tables>(tables: &T, found: Match) -> Terminal {
    Terminal(tables.cells(Section::Forms).get(2 * found.form()))
}

/// The record of a match's details, but for its terminal.
#[inline(never)]
pub fn form<T: Tables>(tables: &T, found: Match) -> [u8; form::SIZE] {
    let forms = tables.cells(Section::Forms);
    let place = forms.get(2 * found.form() + 1);
    let cells = forms.onward(place);
    let mut record = [0; form::SIZE];
    // A field's high byte is written before the field that owns that place.
    const FIELDS: [(u8, u8); 7] = [
        (form::KIND as u8, details::KIND as u8),
        (form::FLAGS as u8, details::FLAGS as u8),
        (form::FRONT as u8, details::FRONT as u8),
        (form::BACK as u8, details::BACK as u8),
        (form::BASE as u8, details::BASE as u8),
        (form::BITS as u8, details::LIMIT as u8),
        (form::LIMIT as u8, details::LIMIT as u8),
    ];
    for &(field, cell) in &FIELDS {
        put(&mut record, field.into(), cells.get(cell.into()));
    }
    record[form::TOP_BIT] = record[form::BITS].min(32).wrapping_sub(1);
    record[form::CHECKED] = record[form::FLAGS] & flag::RANGED;
    match record[form::KIND] {
        kind::PAYLOAD => put(&mut record, form::LIMIT, cells.get(details::ACTION)),
        kind::CHECKSUM => record[form::CHECKED] = 1,
        kind::DECIMAL => record[form::BITS] = 64,
        _ => {}
    }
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
