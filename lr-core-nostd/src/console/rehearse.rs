//! Parses with no handler, to learn what the grammar makes of some text.

use crate::driver::{Accepted, Args, Piece, Profile, Refusal, Sink};
use crate::error::ErrorKind;
use crate::expected::Rejection;
use crate::parser::Parser;
use crate::tables::Tables;
use crate::value::{Value, Word};

struct Muted {
    valid: bool,
}

/// Leaves the parser after `text` and `more`, with their last token ended, so that its expected
/// tokens are those that may follow. Returns whether there was no error.
pub(super) fn start<L: Profile, T: Tables>(
    parser: &mut Parser<L, T>,
    text: &[u8],
    more: &[u8],
) -> bool {
    let mut muted = Muted { valid: true };
    parser.reset();
    for part in [text, more] {
        parser.driver.feed(part, &mut muted);
    }
    parser.driver.flush(&mut muted);
    muted.valid
}

impl<W: Word> Sink<W> for Muted {
    fn call(&mut self, _: usize, _: Args<'_, W>) -> Result<Value<W>, ErrorKind> {
        Ok(Value::ZERO)
    }

    fn piece(&mut self, _: usize, _: Piece<'_>) -> Result<(), Refusal> {
        Ok(())
    }

    fn rule(&mut self, _: u16) {}

    fn accepted(&mut self, _: Accepted) {}

    fn rejected(&mut self, _: &Rejection<'_>) {
        self.valid = false;
    }
}
