//! Runs a line, and explains its errors under it.

use super::screen::{Screen, columns};
use super::tokens::{ends_line, keyword};
use crate::dispatch::{Bound, Dispatch, Explain, shared};
use crate::driver::Source;
use crate::error::ErrorKind;
use crate::expected::Rejection;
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
    let mut sink = Bound::<L, H, _>::new(handler, Entered { prompt, line });
    parser.reset();
    parser.driver.feed(line, shared(&mut sink));
    parser.driver.finish(shared(&mut sink));
}

pub(super) fn error(kind: ErrorKind, screen: &mut Screen<'_>) {
    screen.text("error: ");
    screen.line(kind.message());
}

fn explain(rejection: &Rejection<'_>, prompt: &str, line: &[u8], screen: &mut Screen<'_>) {
    let before = line.get(..rejection.error().at).unwrap_or(line);
    screen.blanks(columns(prompt.as_bytes()) + columns(before));
    screen.line("^");
    let count = rejection.expected().count();
    if count == 0 {
        return error(rejection.error().kind, screen);
    }
    for (index, token) in rejection.expected().enumerate() {
        screen.text(match index {
            0 => "error: expected ",
            _ if index + 1 == count => " or ",
            _ => ", ",
        });
        match (keyword(&token), token.name()) {
            (Some(text), _) => ["`", text, "`"].iter().for_each(|part| screen.text(part)),
            _ if ends_line(&token) => screen.text("end of line"),
            (_, Some(name)) if !token.is_literal() => screen.text(name),
            _ => {
                screen.text("#");
                screen.number(token.number().into());
            }
        }
    }
    screen.end_line();
}

/// A line, as it stands on the screen.
struct Entered<'a> {
    prompt: &'a str,
    line: &'a [u8],
}

impl<H: Write> Explain<H> for Entered<'_> {
    fn explain(&self, rejection: &Rejection<'_>, terminal: &mut H) {
        if rejection.error().kind != ErrorKind::Refused {
            explain(rejection, self.prompt, self.line, &mut Screen(terminal));
        }
    }
}
