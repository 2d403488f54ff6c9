//! Runs a line, and explains its errors under it.

use super::screen::{Screen, columns};
use super::tokens::{ends_line, keyword};
use crate::driver::{Accepted, Args, Piece, Profile, Refusal, Sink};
use crate::error::ErrorKind;
use crate::expected::Rejection;
use crate::generated::Dispatch;
use crate::parser::Parser;
use crate::tables::Tables;
use crate::value::Value;
use core::fmt::Write;
use core::marker::PhantomData;

/// The line is a whole input, so the grammar's choice of terminator does not matter.
pub(super) fn run<L: Profile + Dispatch<H>, T: Tables, H: Write>(
    parser: &mut Parser<L, T>,
    prompt: &str,
    line: &[u8],
    handler: &mut H,
) {
    let mut sink = Reporter::<L, H> {
        handler,
        prompt,
        line,
        language: PhantomData,
    };
    parser.reset();
    parser.driver.feed(line, &mut sink);
    parser.driver.finish(&mut sink);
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

struct Reporter<'a, L, H> {
    handler: &'a mut H,
    prompt: &'a str,
    line: &'a [u8],
    language: PhantomData<L>,
}

impl<L: Dispatch<H>, H: Write> Sink<L::Word> for Reporter<'_, L, H> {
    fn call(
        &mut self,
        action: usize,
        args: Args<'_, L::Word>,
    ) -> Result<Value<L::Word>, ErrorKind> {
        L::call(self.handler, action, args)
    }

    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        L::piece(self.handler, action, piece)
    }

    fn rule(&mut self, number: u16) {
        L::rule(self.handler, number);
    }

    fn accepted(&mut self, accepted: Accepted) {
        L::accepted(self.handler, accepted);
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        if rejection.error().kind != ErrorKind::Refused {
            explain(rejection, self.prompt, self.line, &mut Screen(self.handler));
        }
        L::rejected(self.handler, rejection);
    }
}
