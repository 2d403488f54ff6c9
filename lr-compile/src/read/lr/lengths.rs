//! Parses `within(LENGTH: ...)`.

use super::cursor::Cursor;
use super::mistake::Checked;
use super::scan::Kind;
use super::syntax::{Alternative, Atom, Element, Length, Repeat};
use crate::diagnostic::Span;
use crate::grammar::Joint;

const WITHIN: &str = "within(n - 2 in 0..=256: kind=u8 data=rest)";

/// No group has a colon, so `within` may still be the name of a rule.
pub fn comes_next(cursor: &Cursor<'_>) -> bool {
    let kinds = || (0..).map(|ahead| &cursor.token(ahead).kind);
    let in_length = |kind: &&Kind<'_>| {
        matches!(
            kind,
            Kind::Name(_) | Kind::Number(_) | Kind::Mark("+" | "-" | "*" | "..=")
        )
    };
    kinds().take(2).eq(&[Kind::Name("within"), Kind::Mark("(")])
        && kinds().skip(2).find(|kind| !in_length(kind)) == Some(&Kind::Mark(":"))
}

pub fn within(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Atom> {
    let start = cursor.advance();
    cursor.advance();
    let length = length(cursor)?;
    let opening = start.to(cursor.last_span());
    cursor.require(":", WITHIN)?;
    let inside = Atom::Group {
        alternatives: super::parse::alternatives(cursor, None, depth)?,
        optional: false,
    };
    cursor.require(")", WITHIN)?;
    let (span, closing) = (start.to(cursor.last_span()), cursor.last_span());
    let parts = [
        (Atom::Open(length), opening),
        (inside, span),
        (Atom::Close, closing),
    ];
    Ok(Atom::Group {
        alternatives: vec![Alternative {
            elements: parts.into_iter().map(bare).collect(),
            span,
            ..Alternative::default()
        }],
        optional: false,
    })
}

fn bare((atom, span): (Atom, Span)) -> Element {
    Element {
        joint: Joint::Usual,
        label: None,
        atom,
        atom_span: span,
        repeat: Repeat::Once,
        count: None,
        span,
    }
}

fn length(cursor: &mut Cursor<'_>) -> Checked<Length> {
    let most = i128::from(i16::MAX);
    let (count, offset) = if let Kind::Number(_) = cursor.peek() {
        (None, cursor.integer(0, most)?)
    } else {
        let name = cursor.name("a label, a number or `all`", WITHIN)?;
        let factor = if cursor.mark("*") {
            cursor.integer(1, most)?
        } else {
            1
        };
        let offset = match cursor.peek().clone() {
            Kind::Number(_) => cursor.integer(-most, -1)?,
            _ if cursor.mark("+") => cursor.integer(0, most)?,
            _ if cursor.mark("-") => -cursor.integer(0, most)?,
            _ => 0,
        };
        (Some((name, factor as u16)), offset)
    };
    Ok(Length {
        range: if count.is_some() {
            cursor.range(0, i32::MAX.into())?
        } else {
            None
        },
        count,
        offset: offset as i16,
        zeros: cursor.keyword("zeros"),
    })
}
