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
    ///
    /// ```
    /// # use lr_doctests::lamp;
    /// // It is `const`, so a parser can also be a `static`.
    /// let parser = const { lamp::Parser::new() };
    /// assert!(parser.is_idle());
    /// ```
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
    ///
    /// ```
    /// # use lr_core_nostd::LoadError;
    /// # use lr_doctests::{Device, lamp};
    /// # let (flash, mut device) = (lamp::BLOB, Device::default());
    /// let mut parser = lamp::Parser::open(flash)?;
    /// parser.feed(b"led 1 on\n", &mut device);
    /// assert_eq!(device.calls, ["led(1, true)"]);
    ///
    /// assert_eq!(lamp::Parser::open(&[0xFF; 64]).err(), Some(LoadError::NotABlob));
    /// # Ok::<(), LoadError>(())
    /// ```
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
    ///
    /// ```
    /// # use lr_core_nostd::LoadError;
    /// # use lr_doctests::{Device, lamp};
    /// # let (flash, mut device) = (lamp::BLOB, Device::default());
    /// let mut parser = lamp::Parser::load(flash)?;
    /// parser.feed(b"led 1 on\n", &mut device);
    /// assert_eq!(device.calls, ["led(1, true)"]);
    /// # Ok::<(), LoadError>(())
    /// ```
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
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1 o", &mut device);
    /// assert!(device.calls.is_empty());
    /// parser.feed(b"n\nled 2 off\n", &mut device);
    /// assert_eq!(device.calls, ["led(1, true)", "led(2, false)"]);
    /// ```
    #[inline(always)]
    pub fn feed<H>(&mut self, bytes: &[u8], handler: &mut H)
    where
        L: Dispatch<H> + TakesBytes,
    {
        self.driver.feed(bytes, &mut Self::sink(handler));
    }

    /// Parses the next token of the firmware's own lexer. `at` is where errors will say it was.
    ///
    /// ```
    /// # use lr_doctests::{Device, setting};
    /// let (mut parser, mut device) = (setting::Parser::new(), Device::default());
    /// parser.push(setting::Token::NAME(b"gain"), 0, &mut device);
    /// parser.push(setting::Token::NUMBER(4), 5, &mut device);
    /// parser.finish(&mut device);
    /// assert_eq!(device.calls, ["set(gain, 4)"]);
    /// ```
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
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1 on", &mut device);
    /// assert!(device.calls.is_empty());
    /// parser.finish(&mut device);
    /// assert_eq!(device.calls, ["led(1, true)"]);
    /// ```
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
    ///
    /// ```
    /// # use lr_core_nostd::ErrorKind;
    /// # use lr_doctests::{Device, setting};
    /// let (mut parser, mut device) = (setting::Parser::new(), Device::default());
    /// parser.push(setting::Token::NAME(b"gain"), 0, &mut device);
    /// parser.finish_at(4, &mut device);
    /// assert_eq!((device.errors[0].kind, device.errors[0].at), (ErrorKind::Syntax, 4));
    /// ```
    pub fn finish_at<H>(&mut self, at: usize, handler: &mut H)
    where
        L: Dispatch<H> + TakesTokens,
    {
        self.driver.end(at, &mut Self::sink(handler));
    }

    /// Drops a half-received record or payload as [`Incomplete`](crate::ErrorKind::Incomplete): call it when the line
    /// has been idle too long. The next byte starts a new record. Between records it does nothing.
    ///
    /// ```
    /// # use lr_core_nostd::ErrorKind;
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1 on", &mut device);
    /// parser.abandon(&mut device);
    /// parser.feed(b"led 2 on\n", &mut device);
    /// assert_eq!(device.errors[0].kind, ErrorKind::Incomplete);
    /// assert_eq!(device.calls, ["led(2, true)"]);
    /// ```
    pub fn abandon<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.abandon(&mut Self::sink(handler));
    }

    /// Says that the line has been quiet for as long as the protocol puts between frames. With
    /// `%record RULE silence` this ends the record; otherwise it is [`abandon`](Self::abandon).
    ///
    /// ```
    /// # use lr_doctests::{Device, dimmer};
    /// let (mut parser, mut device) = (dimmer::Parser::new(), Device::default());
    /// parser.feed(&[0x01, 0x02, 0x00], &mut device);
    /// assert!(device.calls.is_empty());
    /// parser.silence(&mut device);
    /// assert_eq!(device.calls, ["level(512)"]);
    /// ```
    pub fn silence<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.silence(&mut Self::sink(handler));
    }

    /// Says that bytes were lost here. The record is rejected as [`Overrun`](crate::ErrorKind::Overrun), and
    /// parsing resumes past the next terminator.
    ///
    /// ```
    /// # use lr_core_nostd::ErrorKind;
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1", &mut device);
    /// parser.overrun(&mut device);
    /// // This may be the end of another command, so it must not switch LED 1.
    /// parser.feed(b" on\nled 2 on\n", &mut device);
    /// assert_eq!(device.errors[0].kind, ErrorKind::Overrun);
    /// assert_eq!(device.calls, ["led(2, true)"]);
    /// ```
    pub fn overrun<H>(&mut self, handler: &mut H)
    where
        L: Dispatch<H>,
    {
        self.driver.overrun(&mut Self::sink(handler));
    }

    /// Makes the parser as new, and calls nothing.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1", &mut device);
    /// parser.reset();
    /// assert!(parser.is_idle() && device.errors.is_empty());
    /// ```
    pub fn reset(&mut self) {
        self.driver.reset();
    }

    /// Whether the parser is between records, which is when its tables may be replaced.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1", &mut device);
    /// assert!(!parser.is_idle());
    /// parser.feed(b" on\n", &mut device);
    /// assert!(parser.is_idle());
    /// ```
    pub fn is_idle(&self) -> bool {
        self.driver.is_idle()
    }

    /// The tokens that may follow the last whole token. While skipping after an error, none.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1 ", &mut device);
    /// assert_eq!(parser.expected().to_string(), "`on` or `off`");
    /// ```
    pub fn expected(&self) -> Expected<'_> {
        Expected::new(&self.driver)
    }
}
