//! Runs a line, and explains its errors under it.

use super::choices::{Choices, Kind};
use super::rehearse::{feed, reset};
use super::screen::Screen;
use super::text::{columns, head};
use crate::dispatch::{Bound, Dispatch, Explain, Listener};
use crate::driver::{Driver, Source};
use crate::error::{Error, ErrorKind, Limit};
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
    parser: &Driver<impl Source>,
    prompt: &str,
    line: &[u8],
    screen: &mut impl Screen,
) {
    let before = head(line, fault.at);
    screen.blanks(columns(prompt.as_bytes()) + columns(before));
    screen.line("^");
    let choices = &mut Choices::new(parser, b"");
    let mut count = 0usize;
    while fault.kind == ErrorKind::Syntax && choices.advance() {
        count += 1;
    }
    if count == 0 {
        return error(fault.kind, screen);
    }
    choices.rewind();
    let mut separator = "error: expected ";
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
    screen.end_line();
}

/// A line, as it stands on the screen.
pub(super) struct Entered<'a> {
    pub prompt: &'a str,
    pub line: &'a [u8],
}

impl<H: Write, T: Source> Explain<H, T> for Entered<'_> {
    fn explain(&self, fault: Error, _: Limit, parser: &Driver<T>, terminal: &mut H) {
        if fault.kind != ErrorKind::Refused {
            explain(fault, parser, self.prompt, self.line, terminal);
        }
    }
}
