//! The interface that firmware calls.

use crate::dispatch::{Bound, Dispatch, TakesBytes, TakesTokens};
use crate::driver::{Driver, Optional, Owned, Sink, Source};
use crate::expected::Expected;
use crate::format::Terminal;
use crate::load::LoadError;
use crate::sources::{Builtin, Flashed, Language, Opened, Profile};
use crate::value::Word;
use core::marker::PhantomData;

/// A push parser. Its whole state is this one value, and `size_of` it is all the RAM that it
/// holds between calls.
///
/// Generated code names it as `Parser`, with the language `L` filled in; `T` says whether the
/// tables are compiled in or flashed. [`untyped::Parser`](crate::untyped::Parser) runs any blob.
/// Each method that takes a `handler` calls its actions before it returns.
pub struct Parser<L: Profile, T: Source> {
    pub(crate) driver: Driver<T>,
    language: PhantomData<L>,
}

impl<L, W: Word, P: Optional, const D: usize, const V: usize, const X: usize> Parser<L, Builtin<L>>
where
    L: Language<Word = W, BuiltinMemory = Owned<W, P, D, V, X>>,
{
    /// A parser on the tables that are compiled in.
    #[inline(always)]
    pub const fn new() -> Self {
        Self::with(Builtin::NEW, Owned::new())
    }
}

impl<L, W: Word, P: Optional, const D: usize, const V: usize, const X: usize> Default
    for Parser<L, Builtin<L>>
where
    L: Language<Word = W, BuiltinMemory = Owned<W, P, D, V, X>>,
{
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, L, W: Word, P: Optional, const D: usize, const V: usize, const X: usize>
    Parser<L, Opened<'a, L>>
where
    L: Language<Word = W, OpenedMemory = Owned<W, P, D, V, X>>,
{
    /// A parser on the blob at the start of `bytes`, which is checked once and then read in place.
    ///
    /// It refuses format 1. `Opened::FIRMWARE` says what it takes.
    #[inline(always)]
    pub fn open(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Ok(Self::with(Opened::load(bytes)?, Owned::new()))
    }
}

impl<'a, L, W: Word, P: Optional, const D: usize, const V: usize, const X: usize>
    Parser<L, Flashed<'a, L>>
where
    L: Language<Word = W, FlashedMemory = Owned<W, P, D, V, X>>,
{
    /// As `open`, and it takes format 1 too, for more flash, RAM and time. `FIRMWARE` says what it takes.
    #[inline(always)]
    pub fn load(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Ok(Self::with(Flashed::load(bytes)?, Owned::new()))
    }
}

impl<L: Profile, T: Source<Word = L::Word>> Parser<L, T> {
    #[inline(always)]
    pub(crate) const fn with(tables: T, memory: T::Memory) -> Self {
        Self {
            driver: Driver::new(tables, memory),
            language: PhantomData,
        }
    }

    #[inline(always)]
    fn sink<H>(handler: &mut H) -> Bound<'_, L, H, T> {
        Bound::new(handler)
    }

    /// Parses the next piece of the input. How the input is cut makes no difference.
    #[inline(always)]
    pub fn feed<H>(&mut self, bytes: &[u8], handler: &mut H)
    where
        L: Dispatch<H> + TakesBytes,
    {
        self.driver.feed(bytes, &mut Self::sink(handler));
    }

    /// Parses the next token of the firmware's own lexer. `at` is where errors will say it was.
    pub fn push<H>(&mut self, token: L::Token<'_>, at: usize, handler: &mut H)
    where
        L: Dispatch<H> + TakesTokens,
    {
        let (terminal, value, text) = L::split(token);
        self.driver.push(
            Terminal(terminal.into()),
            value,
            text,
            at,
            &mut Self::sink(handler),
        );
    }

    /// Ends the input, which ends the last record. The parser is then as new.
    pub fn finish<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.finish_into(&mut Self::sink(handler));
    }

    /// The console ends each line here too.
    #[cfg_attr(feature = "console", inline(never))]
    #[cfg_attr(not(feature = "console"), inline(always))]
    pub(crate) fn finish_into(&mut self, sink: &mut impl Sink<T>) {
        self.driver.finish(sink);
    }

    /// As [`finish`](Self::finish), for pushed tokens: errors will say that the end was `at`.
    pub fn finish_at<H>(&mut self, at: usize, handler: &mut H)
    where
        L: Dispatch<H> + TakesTokens,
    {
        self.driver.end(at, &mut Self::sink(handler));
    }

    /// Drops a half-received record or payload as [`Incomplete`](crate::ErrorKind::Incomplete): call it when the line
    /// has been idle too long. The next byte starts a new record. Between records it does nothing.
    pub fn abandon<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.abandon(&mut Self::sink(handler));
    }

    /// Says that the line has been quiet for as long as the protocol puts between frames. With
    /// `%record RULE silence` this ends the record; otherwise it is [`abandon`](Self::abandon).
    pub fn silence<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.silence(&mut Self::sink(handler));
    }

    /// Says that bytes were lost here. The record is rejected as [`Overrun`](crate::ErrorKind::Overrun), and
    /// parsing resumes past the next terminator.
    pub fn overrun<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.overrun(&mut Self::sink(handler));
    }

    /// Makes the parser as new, and calls nothing.
    pub fn reset(&mut self) {
        self.driver.reset();
    }

    /// Whether the parser is between records, which is when its tables may be replaced.
    pub fn is_idle(&self) -> bool {
        self.driver.is_idle()
    }

    /// The tokens that may follow the last whole token. While skipping after an error, none.
    pub fn expected(&self) -> Expected<'_> {
        Expected::new(&self.driver)
    }
}
