//! The handler behind [`Commands`](super::Commands). It passes inner actions on, keeps the arguments
//! of a top action, and pauses the driver until the firmware has taken them.

use crate::dispatch::{Dispatch, TakesBytes};
use crate::driver::{Accepted, Args, Pause, Piece, Refusal};
use crate::error::{Error, ErrorKind};
use crate::expected::Rejection;
use crate::sources::Profile;
use crate::value::{FromValue, Value, Word};
use core::fmt;

/// A language that has a generated `Command`.
pub trait Pull: Profile + TakesBytes {
    type Command<'a>;
    /// Dispatches the inner actions. Of a top action it only checks the arguments.
    type Inner: Profile<Word = Self::Word>;
    /// An array with room for the arguments of any top action.
    type Arguments: AsRef<[Value<Self::Word>]> + AsMut<[Value<Self::Word>]>;
    const NO_ARGUMENTS: Self::Arguments;

    /// The number of arguments, if this is a top action.
    fn arity(action: usize) -> Option<usize>;
    fn command<'a>(action: usize, args: Kept<'a, Self::Word>) -> Option<Self::Command<'a>>;
}

/// The arguments of a top action, which are known to fit their types.
#[derive(Clone, Copy)]
pub struct Kept<'a, W> {
    values: &'a [Value<W>],
    text: &'a [u8],
}

impl<'a, W: Word> Kept<'a, W> {
    #[inline]
    pub fn read<V: FromValue<'a>>(&self, index: usize) -> V {
        let value = self.values.get(index).copied();
        V::from_fitting(value.unwrap_or(Value::ZERO), self.text)
    }
}

/// Why the driver is paused.
#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    /// The handler is yet to hear of this, so that `accepted` still follows its top action.
    Command(Accepted),
    /// The same, once the firmware has refused the command.
    Refused(Accepted),
    Error(Error),
}

pub(crate) struct Caught<L: Pull> {
    pub outcome: Option<Outcome>,
    pub pause: Pause,
    /// The top action that this record or unit has called.
    pub action: Option<u16>,
    arguments: L::Arguments,
}

impl<L: Pull> Caught<L> {
    pub const NOTHING: Self = Self {
        outcome: None,
        pause: Pause::NONE,
        action: None,
        arguments: L::NO_ARGUMENTS,
    };

    pub fn deliver<'a>(&'a self, text: &'a [u8]) -> Option<Result<L::Command<'a>, Error>> {
        if let Outcome::Error(error) = self.outcome? {
            return Some(Err(error));
        }
        let values = self.arguments.as_ref();
        L::command(self.action?.into(), Kept { values, text }).map(Ok)
    }
}

pub(crate) struct Catcher<'a, L: Pull, H> {
    pub caught: &'a mut Caught<L>,
    pub handler: &'a mut H,
}

impl<L: Pull<Inner: Dispatch<H>>, H> Dispatch<Catcher<'_, L, H>> for L {
    const PULLS: bool = true;

    #[inline(always)]
    fn call(
        Catcher { caught, handler }: &mut Catcher<'_, L, H>,
        action: usize,
        args: Args<'_, L::Word>,
    ) -> Result<Value<L::Word>, ErrorKind> {
        let result = L::Inner::call(handler, action, args)?;
        if let Some(count) = L::arity(action) {
            for (place, index) in caught.arguments.as_mut().iter_mut().zip(0..count) {
                *place = args.value(index);
            }
            caught.action = Some(action as u16);
        }
        Ok(result)
    }

    #[inline(always)]
    fn piece(
        catcher: &mut Catcher<'_, L, H>,
        action: usize,
        piece: Piece<'_>,
    ) -> Result<(), Refusal> {
        L::Inner::piece(catcher.handler, action, piece)
    }

    #[inline(always)]
    fn accepted(Catcher { caught, handler }: &mut Catcher<'_, L, H>, accepted: Accepted) {
        match caught.action {
            Some(_) => caught.outcome = Some(Outcome::Command(accepted)),
            None => L::Inner::accepted(handler, accepted),
        }
    }

    #[inline(always)]
    fn rejected(catcher: &mut Catcher<'_, L, H>, rejection: &Rejection<'_>) {
        catcher.caught.outcome = Some(Outcome::Error(rejection.error()));
        L::Inner::rejected(catcher.handler, rejection);
    }

    #[inline(always)]
    fn pause<'a>(Catcher { caught, .. }: &'a mut Catcher<'_, L, H>) -> Option<&'a mut Pause> {
        caught.outcome.is_some().then_some(&mut caught.pause)
    }
}

/// The console's way to the terminal.
impl<L: Pull, H: fmt::Write> fmt::Write for Catcher<'_, L, H> {
    #[inline(always)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.handler.write_str(text)
    }
}
