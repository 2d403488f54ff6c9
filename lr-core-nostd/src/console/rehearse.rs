//! Parses with the handler muted, to learn what the grammar makes of some text.

use crate::dispatch::{Bound, Dispatch, Listener};
use crate::driver::{Driver, Sink, Source};
use crate::parser::Parser;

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
    parser.reset();
    feed(&mut parser.driver, text, sink);
    feed(&mut parser.driver, more, sink);
    parser.driver.flush(sink);
    matches!(sink.listener, Listener::Muted)
}

/// The console's one copy of the driver's entry.
#[inline(never)]
pub(super) fn feed<T: Source>(driver: &mut Driver<T>, text: &[u8], sink: &mut impl Sink<T>) {
    driver.feed(text, sink);
}
