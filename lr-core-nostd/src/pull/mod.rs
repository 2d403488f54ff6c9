//! Takes one command at a time out of the input, so that firmware can `match` on it and `.await`.
//!
//! `lr_compile::Build::commands` adds the `Command` enum to a generated module.

#[allow(missing_docs, reason = "what it shares with generated code is hidden")]
pub(crate) mod catcher;

use crate::dispatch::{Bound, Dispatch};
use crate::driver::{Driver, Pause, Sink, Source};
use crate::error::Error;
use crate::parser::Parser;
use catcher::{Catcher, Caught, Outcome, Pull};
use core::mem;

/// What has happened on the line. Whatever takes it leaves the part that it has not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Input<'a> {
    /// These bytes have arrived.
    Bytes(&'a [u8]),
    /// The input has ended, as for [`Parser::finish`].
    Finish,
    /// The line has been idle too long, as for [`Parser::abandon`].
    Abandon,
    /// Bytes were lost, as for [`Parser::overrun`].
    Overrun,
    /// The line has been quiet between two frames, as for [`Parser::silence`].
    Silence,
}

impl Input<'_> {
    pub(crate) const USED: Self = Self::Bytes(&[]);
}

/// A parser whose top actions come back as values. Generated code names it as `Commands`, with the
/// language `L` filled in.
pub struct Commands<L: Pull, T: Source> {
    pub(crate) parser: Parser<L, T>,
    pub(crate) caught: Caught<L>,
    /// How much of the console's line has been parsed, while one is being run.
    #[cfg(feature = "console")]
    pub(crate) line: Option<usize>,
}

impl<L: Pull, T: Source<Word = L::Word>> Commands<L, T> {
    /// Takes over a parser, whose tables may be compiled in or flashed.
    ///
    /// ```
    /// # use lr_core_nostd::LoadError;
    /// # use lr_doctests::lamp;
    /// let commands = lamp::Commands::new(lamp::Parser::new());
    /// let flashed = lamp::Commands::new(lamp::Parser::open(lamp::BLOB)?);
    /// assert!(commands.is_idle() && flashed.is_idle());
    /// # Ok::<(), LoadError>(())
    /// ```
    #[inline(always)]
    pub const fn new(parser: Parser<L, T>) -> Self {
        Self {
            parser,
            caught: Caught::NOTHING,
            #[cfg(feature = "console")]
            line: None,
        }
    }

    /// Parses `input` as far as the next command or error. Call it until it gives `None`, which
    /// means that `input` is used up: even the last byte can end more than one record.
    ///
    /// `handler` runs the inner actions, and hears `rejected` before an error is returned. It hears
    /// that a command was `accepted` at the start of the next call.
    ///
    /// ```
    /// # use lr_core_nostd::pull::Input;
    /// # use lr_doctests::lamp;
    /// let mut commands = lamp::Commands::new(lamp::Parser::new());
    /// let mut input = Input::Bytes(b"led 1 on\nled 2 dim\nled 3 on\n");
    /// let (mut lit, mut errors) = (Vec::new(), 0);
    /// while let Some(next) = commands.next(&mut input, &mut ()) {
    ///     match next {
    ///         Ok(lamp::Command::Led { index, .. }) => lit.push(index),
    ///         Err(_) => errors += 1,
    ///     }
    /// }
    /// assert_eq!((lit, errors), (vec![1, 3], 1));
    /// ```
    pub fn next<H>(
        &mut self,
        input: &mut Input<'_>,
        handler: &mut H,
    ) -> Option<Result<L::Command<'_>, Error>>
    where
        L::Inner: Dispatch<H>,
    {
        let (caught, driver) = (&mut self.caught, &mut self.parser.driver);
        let backlog = Backlog::take(caught, handler);
        let catcher = &mut Catcher { caught, handler };
        backlog.resume(driver, input, &mut Bound::<L, _, T>::new(catcher));
        self.deliver()
    }

    /// Refuses the command that `next` has just given. The next call gives
    /// [`Refused`](crate::ErrorKind::Refused) at the start of its record, and skips what is left of that.
    ///
    /// ```
    /// # use lr_core_nostd::ErrorKind;
    /// # use lr_core_nostd::pull::Input;
    /// # use lr_doctests::lamp;
    /// # let mut commands = lamp::Commands::new(lamp::Parser::new());
    /// let mut input = Input::Bytes(b"led 1 on\n");
    /// assert!(commands.next(&mut input, &mut ()).unwrap().is_ok());
    /// commands.refuse();
    /// let error = commands.next(&mut input, &mut ()).unwrap().unwrap_err();
    /// assert_eq!(error.kind, ErrorKind::Refused);
    /// ```
    pub fn refuse(&mut self) {
        if let Some(Outcome::Command(accepted)) = self.caught.outcome {
            self.caught.outcome = Some(Outcome::Refused(accepted));
        }
    }

    /// Whether the parser is between records and `next` has nothing left to do, so that nothing is
    /// lost if it is replaced.
    ///
    /// ```
    /// # use lr_core_nostd::pull::Input;
    /// # use lr_doctests::lamp;
    /// # let mut commands = lamp::Commands::new(lamp::Parser::new());
    /// let mut input = Input::Bytes(b"led 1 on\n");
    /// assert!(commands.next(&mut input, &mut ()).is_some());
    /// assert!(!commands.is_idle());
    /// assert!(commands.next(&mut input, &mut ()).is_none());
    /// assert!(commands.is_idle());
    /// ```
    pub fn is_idle(&self) -> bool {
        self.caught.outcome.is_none() && self.parser.is_idle()
    }

    pub(crate) fn deliver(&self) -> Option<Result<L::Command<'_>, Error>> {
        self.caught.deliver(self.parser.driver.last_text())
    }
}

/// What the last command or error has left for the driver to do, ahead of any new input.
pub(crate) struct Backlog {
    outcome: Option<Outcome>,
    pause: Pause,
}

impl Backlog {
    #[inline(always)]
    pub(crate) fn take<L: Pull<Inner: Dispatch<H>>, H>(
        caught: &mut Caught<L>,
        handler: &mut H,
    ) -> Self {
        let outcome = caught.outcome.take();
        if let Some(Outcome::Command(accepted)) = outcome {
            L::Inner::accepted(handler, accepted);
        }
        caught.action = None;
        let pause = mem::replace(&mut caught.pause, Pause::NONE);
        Self { outcome, pause }
    }

    /// Runs the driver until the sink pauses it, or `input` is used up.
    #[inline(always)]
    pub(crate) fn resume<T: Source>(
        self,
        driver: &mut Driver<T>,
        input: &mut Input<'_>,
        sink: &mut impl Sink<T>,
    ) {
        if let Some(Outcome::Refused(accepted)) = self.outcome {
            driver.refuse(accepted, sink);
        }
        driver.unpause(self.pause, sink);
        match *input {
            Input::Bytes(bytes) => return *input = Input::Bytes(driver.feed(bytes, sink)),
            // After this the end of the input can end only one more record.
            Input::Finish => driver.flush(sink),
            Input::Abandon | Input::Overrun | Input::Silence => {}
        }
        if sink.pause().is_none() {
            match mem::replace(input, Input::USED) {
                Input::Bytes(_) => {}
                Input::Finish => driver.finish(sink),
                Input::Abandon => driver.abandon(sink),
                Input::Overrun => driver.overrun(sink),
                Input::Silence => driver.silence(sink),
            }
        }
    }
}
