//! Joins the driver to a handler.

use crate::driver::{Accepted, Args, Driver, Handle, Piece, Refusal, Sink, Source, Step};
use crate::error::{Error, ErrorKind};
use crate::expected::Rejection;
use crate::sources::Profile;
use crate::value::Value;
use core::marker::PhantomData;

/// A language whose blob has a lexer.
pub trait TakesBytes {}

/// A language whose tokens come from the firmware's own lexer.
pub trait TakesTokens: Profile {
    type Token<'a>;
    /// The terminal, its value, and its text if its value is that.
    fn split<'a>(token: Self::Token<'a>) -> (u16, Value<Self::Word>, Option<&'a [u8]>);
}

/// Calls the methods of a handler `H` by number.
pub trait Dispatch<H>: Profile {
    fn call(
        handler: &mut H,
        action: usize,
        args: Args<'_, Self::Word>,
    ) -> Result<Value<Self::Word>, ErrorKind>;
    fn accepted(handler: &mut H, accepted: Accepted);
    fn rejected(handler: &mut H, rejection: &Rejection<'_>);

    #[inline(always)]
    fn piece(_: &mut H, _action: usize, _: Piece<'_>) -> Result<(), Refusal> {
        Err(Refusal)
    }

    #[inline(always)]
    fn rule(_: &mut H, _number: u16) {}

    #[inline(always)]
    fn step(_: &mut H, _: Step) {}
}

/// A handler, with the language that knows its actions, and someone who hears of each error first.
pub(crate) struct Bound<'a, L, H, E = Unheard> {
    handler: &'a mut H,
    explain: E,
    language: PhantomData<L>,
}

pub(crate) trait Explain<H> {
    fn explain(&self, rejection: &Rejection<'_>, handler: &mut H);
}

pub(crate) struct Unheard;

impl<H> Explain<H> for Unheard {
    #[inline(always)]
    fn explain(&self, _: &Rejection<'_>, _: &mut H) {}
}

impl<'a, L, H, E> Bound<'a, L, H, E> {
    #[inline(always)]
    pub(crate) fn new(handler: &'a mut H, explain: E) -> Self {
        Self {
            handler,
            explain,
            language: PhantomData,
        }
    }
}

/// The console drives a parser with sinks of its own. Through one `dyn` type, they and the
/// firmware's share one copy of the driver.
#[cfg(feature = "console")]
#[inline(always)]
pub(crate) fn shared<'a, T: Source>(sink: &'a mut impl Sink<T>) -> &'a mut (dyn Sink<T> + 'a) {
    sink
}

#[cfg(not(feature = "console"))]
#[inline(always)]
pub(crate) fn shared<S>(sink: &mut S) -> &mut S {
    sink
}

/// The one copy of a handler's actions, whichever sinks call them.
#[cfg_attr(feature = "console", inline(never))]
#[cfg_attr(not(feature = "console"), inline(always))]
fn call<L: Dispatch<H>, H, T: Source>(
    handler: &mut H,
    action: usize,
    handle: &Handle<'_, L::Word>,
) -> Result<Value<L::Word>, ErrorKind> {
    L::call(handler, action, handle.args::<T>())
}

impl<L, H, E, T> Sink<T> for Bound<'_, L, H, E>
where
    L: Dispatch<H>,
    E: Explain<H>,
    T: Source<Word = L::Word>,
{
    #[inline(always)]
    fn call(
        &mut self,
        action: usize,
        handle: &Handle<'_, L::Word>,
    ) -> Result<Value<L::Word>, ErrorKind> {
        call::<L, H, T>(self.handler, action, handle)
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
    fn rejected(&mut self, error: Error, driver: &Driver<T>) {
        let rejection = &Rejection::new(error, driver);
        self.explain.explain(rejection, self.handler);
        L::rejected(self.handler, rejection);
    }

    #[inline(always)]
    fn step(&mut self, step: Step) {
        L::step(self.handler, step);
    }
}
