//! Parses with the handler muted, to learn what the grammar makes of some text.

use crate::dispatch::{Bound, Dispatch, Listener};
use crate::driver::{Driver, Sink, Source};
use crate::parser::Parser;
use crate::sources::Profile;

/// Leaves the parser after `text` and `more`, with their last token ended, so that its expected
/// tokens are those that may follow. Returns whether there was no error.
#[inline(never)]
pub(super) fn start<L: Dispatch<H>, T: Source<Word = L::Word>, H>(
    parser: &mut Parser<L, T>,
    handler: &mut H,
    text: &[u8],
    more: &[u8],
) -> bool {
    let sink = &mut Bound::<L, H, T>::new(handler);
    sink.listener = Listener::Muted;
    reset(parser);
    feed(&mut parser.driver, text, sink);
    feed(&mut parser.driver, more, sink);
    parser.driver.flush(sink);
    matches!(sink.listener, Listener::Muted)
}

/// Leaves out the fast path of `Parser::feed`, which would cost flash to spare a typist nothing.
#[inline(never)]
pub(super) fn feed<T: Source>(driver: &mut Driver<T>, text: &[u8], sink: &mut impl Sink<T>) {
    for &byte in text {
        driver.feed_one(byte, sink);
    }
}

#[inline(never)]
pub(super) fn reset<L: Profile, T: Source<Word = L::Word>>(parser: &mut Parser<L, T>) {
    parser.reset();
}
