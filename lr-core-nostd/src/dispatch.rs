//! Joins the driver to a handler.

use crate::driver::{Accepted, Args, Driver, Handle, Pause, Piece, Refusal, Sink, Source, Step};
use crate::error::{Error, ErrorKind, Limit};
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
    /// Whether the handler pauses the driver at each command.
    const PULLS: bool = false;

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

    #[inline(always)]
    fn pause(_: &mut H) -> Option<&mut Pause> {
        None
    }
}

/// A handler, with the language that knows its actions.
///
/// The console's parses use this type too, so that firmware has one copy of the driver.
pub(crate) struct Bound<'a, L, H, T> {
    handler: &'a mut H,
    #[cfg(feature = "console")]
    pub listener: Listener<'a, H, T>,
    types: PhantomData<(L, T)>,
}

/// Who hears of a parse.
#[cfg(feature = "console")]
pub(crate) enum Listener<'a, H, T> {
    Handler,
    /// The handler, and before it of each error, this.
    Both(&'a dyn Explain<H, T>),
    /// No one, and there has been no error.
    Muted,
    /// No one, and there has been an error.
    Failed,
}

#[cfg(feature = "console")]
pub(crate) trait Explain<H, T> {
    fn explain(&self, error: Error, limit: Limit, driver: &Driver<T>, handler: &mut H)
    where
        T: Source;
}

impl<'a, L, H, T> Bound<'a, L, H, T> {
    #[inline(always)]
    pub(crate) fn new(handler: &'a mut H) -> Self {
        Self {
            handler,
            #[cfg(feature = "console")]
            listener: Listener::Handler,
            types: PhantomData,
        }
    }

    /// The handler, unless it is muted.
    #[inline(always)]
    fn handler(&mut self) -> Option<&mut H> {
        #[cfg(feature = "console")]
        if matches!(self.listener, Listener::Muted | Listener::Failed) {
            return None;
        }
        Some(self.handler)
    }
}

impl<L: Dispatch<H>, H, T: Source<Word = L::Word>> Sink<T> for Bound<'_, L, H, T> {
    #[inline(always)]
    fn call(
        &mut self,
        action: usize,
        handle: &Handle<'_, L::Word>,
    ) -> Result<Value<L::Word>, ErrorKind> {
        match self.handler() {
            Some(handler) => L::call(handler, action, handle.args::<T>()),
            None => Ok(Value::ZERO),
        }
    }

    #[inline(always)]
    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        match self.handler() {
            Some(handler) => L::piece(handler, action, piece),
            None => Ok(()),
        }
    }

    #[inline(always)]
    fn rule(&mut self, number: u16) {
        if let Some(handler) = self.handler() {
            L::rule(handler, number);
        }
    }

    #[inline(always)]
    fn accepted(&mut self, accepted: Accepted) {
        if let Some(handler) = self.handler() {
            L::accepted(handler, accepted);
        }
    }

    #[inline(always)]
    fn rejected(&mut self, error: Error, limit: Limit, driver: &Driver<T>) {
        #[cfg(feature = "console")]
        match self.listener {
            Listener::Handler => {}
            Listener::Both(first) => first.explain(error, limit, driver, self.handler),
            Listener::Muted | Listener::Failed => return self.listener = Listener::Failed,
        }
        L::rejected(self.handler, &Rejection::new(error, limit, driver));
    }

    #[inline(always)]
    fn step(&mut self, step: Step) {
        if let Some(handler) = self.handler() {
            L::step(handler, step);
        }
    }

    #[inline(always)]
    fn pause(&mut self) -> Option<&mut Pause> {
        L::pause(self.handler)
    }
}
