//! Parses with no handler, to learn what the grammar makes of some text.

use crate::dispatch::shared;
use crate::driver::{Accepted, Driver, Handle, Piece, Refusal, Sink, Source};
use crate::error::{Error, ErrorKind};
use crate::parser::Parser;
use crate::sources::Profile;
use crate::value::Value;

struct Muted {
    valid: bool,
}

/// Leaves the parser after `text` and `more`, with their last token ended, so that its expected
/// tokens are those that may follow. Returns whether there was no error.
pub(super) fn start<L: Profile, T: Source<Word = L::Word>>(
    parser: &mut Parser<L, T>,
    text: &[u8],
    more: &[u8],
) -> bool {
    let mut muted = Muted { valid: true };
    parser.reset();
    for part in [text, more] {
        parser.driver.feed(part, shared(&mut muted));
    }
    parser.driver.flush(shared(&mut muted));
    muted.valid
}

impl<T: Source> Sink<T> for Muted {
    fn call(&mut self, _: usize, _: &Handle<'_, T::Word>) -> Result<Value<T::Word>, ErrorKind> {
        Ok(Value::ZERO)
    }

    fn piece(&mut self, _: usize, _: Piece<'_>) -> Result<(), Refusal> {
        Ok(())
    }

    fn rule(&mut self, _: u16) {}

    fn accepted(&mut self, _: Accepted) {}

    fn rejected(&mut self, _: Error, _: &Driver<T>) {
        self.valid = false;
    }
}
