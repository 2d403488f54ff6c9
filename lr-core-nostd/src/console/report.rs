//! Runs a line, and explains its errors under it.

use super::choices::{Choices, Kind};
use super::rehearse::{feed, reset};
use super::screen::Screen;
use super::text::{columns, common, head, is_alphanumeric, tail};
use crate::dispatch::{Bound, Dispatch, Explain, Listener};
use crate::driver::{Driver, Source};
use crate::error::{Error, ErrorKind, Limit};
use crate::expected::Probe;
use crate::format::Features;
use crate::parser::Parser;
use crate::sources::Profile;
use core::fmt::Write;

/// The line is a whole input, so the grammar's choice of terminator does not matter.
pub(super) fn run<L: Profile + Dispatch<H>, T: Source<Word = L::Word>, H: Write>(
    parser: &mut Parser<L, T>,
    prompt: &str,
    line: &[u8],
    handler: &mut H,
) {
    let entered = Entered { prompt, line };
    let sink = &mut Bound::<L, H, T>::new(handler);
    sink.listener = Listener::Both(&entered);
    reset(parser);
    feed(&mut parser.driver, line, sink);
    parser.finish_into(sink);
}

pub(super) fn error(kind: ErrorKind, screen: &mut impl Screen) {
    screen.text("error: ");
    screen.line(kind.message());
}

fn explain(
    fault: Error,
    limit: Limit,
    parser: &Driver<impl Source>,
    entered: &Entered<'_>,
    screen: &mut impl Screen,
) {
    let (before, rest) = (head(entered.line, fault.at), tail(entered.line, fault.at));
    screen.blanks(columns(entered.prompt.as_bytes()) + columns(before));
    screen.line("^");
    screen.text("error: ");
    if fault.kind == ErrorKind::Syntax {
        if is_unclosed(parser, limit, rest) {
            return screen.line("this string has no closing quote");
        } else if expected(parser, cut_keyword(parser, rest), screen) {
            return screen.end_line();
        }
    }
    screen.text(fault.kind.message());
    if fault.kind == ErrorKind::OutOfRange
        && let Some((least, most)) = parser.range(limit)
    {
        screen.text(": expected ");
        screen.number(least);
        screen.text(" to ");
        screen.number(most);
    }
    screen.end_line();
}

/// Whether the lexer failed on a token that runs from a quote to the end of the line. Where the parser
/// has refused a whole token, the limit is that token's.
fn is_unclosed(parser: &Driver<impl Source>, limit: Limit, rest: &[u8]) -> bool {
    matches!(rest, [b'"' | b'\'', ..])
        && limit != Limit::TOKEN
        && parser.token_length() == rest.len()
}

/// The word that opens `rest`, if it is only the start of expected keywords. Otherwise nothing.
fn cut_keyword<'a>(parser: &Driver<impl Source>, rest: &'a [u8]) -> &'a [u8] {
    if !parser.tables().uses(Features::WORDS) {
        return b"";
    }
    // Twice the length that is shared, and one more for a whole keyword.
    let (choices, mut best) = (&mut Choices::new(parser, b""), 0);
    while choices.advance() {
        let shared = common(choices.keyword(), rest, choices.caseless);
        best = best.max(shared << 1 | usize::from(shared == choices.name.len()));
    }
    let end = best >> 1;
    let is_cut =
        best & 1 == 0 && is_alphanumeric(rest, end.wrapping_sub(1)) && !is_alphanumeric(rest, end);
    head(rest, if is_cut { end } else { 0 })
}

/// Lists the expected tokens that start with `typed`. Returns whether there are any.
fn expected(parser: &Driver<impl Source>, typed: &[u8], screen: &mut impl Screen) -> bool {
    let choices = &mut Choices::new(parser, typed);
    let mut count = 0usize;
    while choices.advance() {
        count += 1;
    }
    if count == 0 {
        return false;
    }
    choices.rewind();
    let mut separator = "expected ";
    if !typed.is_empty() {
        screen.between(b"``", typed);
        separator = " is only the start of ";
    }
    while choices.advance() {
        screen.text(separator);
        count = count.wrapping_sub(1);
        separator = if count == 1 { " or " } else { ", " };
        match choices.kind {
            Kind::Keyword => screen.between(b"``", choices.name),
            Kind::EndOfLine => screen.text("end of line"),
            Kind::Named => screen.between(b"<>", choices.name),
            Kind::Unnamed => {
                screen.byte(b'#');
                screen.number(choices.terminal.0 as i64);
            }
        }
    }
    true
}

/// A line, as it stands on the screen.
pub(super) struct Entered<'a> {
    pub prompt: &'a str,
    pub line: &'a [u8],
}

impl<H: Write, T: Source> Explain<H, T> for Entered<'_> {
    fn explain(&self, fault: Error, limit: Limit, parser: &Driver<T>, terminal: &mut H) {
        if fault.kind != ErrorKind::Refused {
            explain(fault, limit, parser, self, terminal);
        }
    }
}
