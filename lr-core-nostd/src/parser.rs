//! The interface that firmware calls.

use crate::driver::{Accepted, Args, Driver, Memory, Piece, Profile, Refusal, Sink, Step};
use crate::error::ErrorKind;
use crate::expected::{Expected, Rejection};
use crate::generated::{Dispatch, Slot, TakesBytes, TakesTokens};
use crate::tables::{Builtin, Flashed, Language, LoadError, Tables};
use crate::value::Value;
use core::marker::PhantomData;
use heapless::Vec;

/// A push parser. Its whole state is this one value, and `size_of` it is all the RAM that it
/// holds between calls.
///
/// Generated code names it as `Parser`, with the language `L` filled in; `T` says whether the
/// tables are compiled in or flashed. [`untyped::Parser`](crate::untyped::Parser) runs any blob.
/// Each method that takes a `handler` calls its actions before it returns.
pub struct Parser<L: Profile, T> {
    pub(crate) driver: Driver<L, T>,
}

impl<L, W, const STACK: usize, const TEXT: usize> Parser<L, Builtin<L>>
where
    L: Language<Word = W, Stack = Vec<Slot<W>, STACK>, Text = Vec<u8, TEXT>>,
{
    /// A parser on the tables that are compiled in.
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            driver: Driver::new(Builtin::NEW, Memory::new(Vec::new(), Vec::new())),
        }
    }
}

impl<L, W, const STACK: usize, const TEXT: usize> Default for Parser<L, Builtin<L>>
where
    L: Language<Word = W, Stack = Vec<Slot<W>, STACK>, Text = Vec<u8, TEXT>>,
{
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, L, W, const STACK: usize, const TEXT: usize> Parser<L, Flashed<'a, L>>
where
    L: Language<Word = W, Stack = Vec<Slot<W>, STACK>, Text = Vec<u8, TEXT>>,
{
    /// A parser on the blob at the start of `bytes`, which is checked once and then read in place.
    #[inline(always)]
    pub fn load(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Ok(Self {
            driver: Driver::new(Flashed::load(bytes)?, Memory::new(Vec::new(), Vec::new())),
        })
    }
}

impl<L: Profile, T: Tables> Parser<L, T> {
    /// Parses the next piece of the input. How the input is cut makes no difference.
    #[inline(always)]
    pub fn feed<H>(&mut self, bytes: &[u8], handler: &mut H)
    where
        L: Dispatch<H> + TakesBytes,
    {
        self.driver.feed(bytes, &mut Bound::<L, H>::new(handler));
    }

    /// Parses the next token of the firmware's own lexer. `at` is where errors will say it was.
    pub fn push<H>(&mut self, token: L::Token<'_>, at: usize, handler: &mut H)
    where
        L: Dispatch<H> + TakesTokens,
    {
        let (terminal, value, text) = L::split(token);
        self.driver.push(
            terminal.into(),
            value,
            text,
            at,
            &mut Bound::<L, H>::new(handler),
        );
    }

    /// Ends the input, which ends the last record. The parser is then as new.
    pub fn finish<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.finish(&mut Bound::<L, H>::new(handler));
    }

    /// As [`finish`](Self::finish), for pushed tokens: errors will say that the end was `at`.
    pub fn finish_at<H>(&mut self, at: usize, handler: &mut H)
    where
        L: Dispatch<H> + TakesTokens,
    {
        self.driver.end(at, &mut Bound::<L, H>::new(handler));
    }

    /// Drops a half-received record or payload as [`ErrorKind::Incomplete`]: call it when the line
    /// has been idle too long. The next byte starts a new record. Between records it does nothing.
    pub fn abandon<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.abandon(&mut Bound::<L, H>::new(handler));
    }

    /// Says that bytes were lost here. The record is rejected as [`ErrorKind::Overrun`], and
    /// parsing resumes past the next terminator.
    pub fn overrun<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.overrun(&mut Bound::<L, H>::new(handler));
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

/// A handler, with the language that knows its actions.
pub(crate) struct Bound<'a, L, H> {
    handler: &'a mut H,
    language: PhantomData<L>,
}

impl<'a, L, H> Bound<'a, L, H> {
    #[inline(always)]
    pub(crate) fn new(handler: &'a mut H) -> Self {
        Self {
            handler,
            language: PhantomData,
        }
    }
}

impl<L: Dispatch<H>, H> Sink<L::Word> for Bound<'_, L, H> {
    #[inline(always)]
    fn call(
        &mut self,
        action: usize,
        args: Args<'_, L::Word>,
    ) -> Result<Value<L::Word>, ErrorKind> {
        L::call(self.handler, action, args)
    }

    #[inline(always)]
    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        L::piece(self.handler, action, piece)
    }

    #[inline(always)]
    fn rule(&mut self, number: u16) {
        L::rule(self.handler, number);
    }

    #[inline(always)]
    fn accepted(&mut self, accepted: Accepted) {
        L::accepted(self.handler, accepted);
    }

    #[inline(always)]
    fn rejected(&mut self, rejection: &Rejection<'_>) {
        L::rejected(self.handler, rejection);
    }

    #[inline(always)]
    fn step(&mut self, step: Step) {
        L::step(self.handler, step);
    }

    #[inline(always)]
    fn traces(&self) -> bool {
        L::traces(self.handler)
    }
}
