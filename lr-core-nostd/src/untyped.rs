//! Runs any blob without generated code. It links every feature of the driver once, whatever the
//! number of grammars, and borrows its memory from the caller.
//!
//! ```
//! use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Value};
//! use lr_core_nostd::{Blob, ErrorKind, LoadError};
//!
//! struct Count(usize);
//!
//! impl Handler for Count {
//!     fn call(&mut self, _action: usize, _args: Args<'_>) -> Result<Value, ErrorKind> {
//!         self.0 += 1;
//!         Ok(Value::ZERO)
//!     }
//! }
//!
//! fn count_calls(flash: &[u8], input: &[u8]) -> Result<usize, LoadError> {
//!     let (mut stack, mut text) = ([Slot::EMPTY; 32], [0; 128]);
//!     let mut parser = Parser::with_memory(Blob::open(flash)?, &mut stack, &mut text)?;
//!     let mut count = Count(0);
//!     parser.feed(input, &mut count);
//!     parser.finish(&mut count);
//!     Ok(count.0)
//! }
//! # assert_eq!(count_calls(b"", b""), Err(LoadError::NotABlob));
//! ```

pub use crate::driver::{Args, Slot};
#[doc(hidden)]
pub use crate::driver::{Borrowed, Step};
pub use crate::value::{FromValue, IntoValue, Items, Value};

use crate::dispatch::{Dispatch, TakesBytes, TakesTokens};
use crate::driver::Source;
use crate::sources::Profile;
use crate::{Accepted, Blob, ErrorKind, LoadError, Piece, Refusal, Rejection};
use core::marker::PhantomData;

/// A parser for any blob.
pub type Parser<'a> = crate::Parser<Untyped<'a>, Blob<'a>>;

/// The language of a parser that knows none.
pub struct Untyped<'a>(PhantomData<&'a ()>);

/// Receives a blob's actions by number, which is their place in [`Blob::declarations`].
pub trait Handler {
    /// Runs an action and returns its result, or [`Value::ZERO`] if it has none.
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind>;

    /// Takes part of a counted payload.
    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        let _ = (action, piece);
        Ok(())
    }

    /// Hears that a rule of a yacc or textbook grammar was reduced.
    fn rule(&mut self, number: u16) {
        let _ = number;
    }

    /// Hears that what was staged is valid.
    fn accepted(&mut self, accepted: Accepted) {
        let _ = accepted;
    }

    /// Hears of an error. Whatever was staged must be dropped.
    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let _ = rejection;
    }

    #[doc(hidden)]
    fn step(&mut self, _: Step) {}
}

/// A token from the caller's own lexer.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    terminal: u16,
    value: Value,
    text: Option<&'a [u8]>,
}

impl<'a> Token<'a> {
    /// The terminal of this number in [`Blob::tokens`], with a value or [`Value::ZERO`].
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, ErrorKind, LoadError, Text};
    /// # use lr_doctests::setting;
    /// # use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Token, Value};
    /// # struct Note(String);
    /// #
    /// # impl Handler for Note {
    /// #     fn call(&mut self, _action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
    /// #         self.0 = format!("{} is {}", args.get::<Text>(0)?, args.get::<u32>(1)?);
    /// #         Ok(Value::ZERO)
    /// #     }
    /// # }
    /// # let (mut stack, mut text) = ([Slot::EMPTY; 16], [0; 32]);
    /// # let mut parser = Parser::with_memory(Blob::open(setting::BLOB)?, &mut stack, &mut text)?;
    /// # let mut note = Note(String::new());
    /// // In `setting.lr`, NAME is terminal 1 and NUMBER is terminal 2.
    /// parser.push(Token::text(1, b"gain"), 0, &mut note);
    /// parser.push(Token::new(2, Value::new(4u32)), 5, &mut note);
    /// parser.finish(&mut note);
    /// assert_eq!(note.0, "gain is 4");
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn new(terminal: u16, value: Value) -> Self {
        Self {
            terminal,
            value,
            text: None,
        }
    }

    /// A terminal whose value is text.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, ErrorKind, LoadError, Text};
    /// # use lr_doctests::setting;
    /// # use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Token, Value};
    /// # struct Note(String);
    /// #
    /// # impl Handler for Note {
    /// #     fn call(&mut self, _action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
    /// #         self.0 = format!("{} is {}", args.get::<Text>(0)?, args.get::<u32>(1)?);
    /// #         Ok(Value::ZERO)
    /// #     }
    /// # }
    /// # let (mut stack, mut text) = ([Slot::EMPTY; 16], [0; 32]);
    /// # let mut parser = Parser::with_memory(Blob::open(setting::BLOB)?, &mut stack, &mut text)?;
    /// # let mut note = Note(String::new());
    /// // NAME is a `text(8)`.
    /// parser.push(Token::text(1, b"timeout"), 0, &mut note);
    /// parser.push(Token::new(2, Value::ZERO), 8, &mut note);
    /// parser.finish(&mut note);
    /// assert_eq!(note.0, "timeout is 0");
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn text(terminal: u16, text: &'a [u8]) -> Self {
        Self {
            terminal,
            value: Value::ZERO,
            text: Some(text),
        }
    }
}

impl<'a> Parser<'a> {
    /// A parser on `blob`. It uses exactly the capacities that the blob declares, so that it acts
    /// as the smallest device would, and refuses memory that is less.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// use lr_core_nostd::untyped::{Parser, Slot};
    ///
    /// let blob = Blob::open(lamp::BLOB)?;
    /// let (mut stack, mut text) = ([Slot::EMPTY; 16], [0; 32]);
    /// assert!(Parser::with_memory(blob, &mut stack, &mut text)?.is_idle());
    ///
    /// let too_little = Parser::with_memory(blob, &mut stack[..1], &mut text);
    /// assert_eq!(too_little.err(), Some(LoadError::Stack(blob.needs().stack)));
    /// # Ok::<(), LoadError>(())
    /// ```
    pub fn with_memory(
        blob: Blob<'a>,
        stack: &'a mut [Slot],
        text: &'a mut [u8],
    ) -> Result<Self, LoadError> {
        let needs = blob.needs();
        let stack = stack
            .get_mut(..needs.stack)
            .ok_or(LoadError::Stack(needs.stack))?;
        let text = text
            .get_mut(..needs.text)
            .ok_or(LoadError::Text(needs.text))?;
        Ok(Self::with_tables(blob, stack, text))
    }
}

impl<'a, T: Source<Word = u64, Memory = Borrowed<'a>>> crate::Parser<Untyped<'a>, T> {
    /// For the C library, whose tables may link fewer features.
    #[doc(hidden)]
    pub fn with_tables(tables: T, stack: &'a mut [Slot], text: &'a mut [u8]) -> Self {
        Self::with(tables, Borrowed::new(stack, text))
    }
}

impl Profile for Untyped<'_> {
    type Word = u64;
}

impl<'a> Source for Blob<'a> {
    type Word = u64;
    type Memory = Borrowed<'a>;

    const TRACES: bool = true;
}

impl TakesBytes for Untyped<'_> {}

impl TakesTokens for Untyped<'_> {
    type Token<'t> = Token<'t>;

    fn split<'t>(token: Self::Token<'t>) -> (u16, Value, Option<&'t [u8]>) {
        (token.terminal, token.value, token.text)
    }
}

impl<H: Handler> Dispatch<H> for Untyped<'_> {
    fn call(handler: &mut H, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        handler.call(action, args)
    }

    fn piece(handler: &mut H, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        handler.piece(action, piece)
    }

    fn rule(handler: &mut H, number: u16) {
        handler.rule(number);
    }

    fn accepted(handler: &mut H, accepted: Accepted) {
        handler.accepted(accepted);
    }

    fn rejected(handler: &mut H, rejection: &Rejection<'_>) {
        handler.rejected(rejection);
    }

    fn step(handler: &mut H, step: Step) {
        handler.step(step);
    }
}
