//! The tokens that may come next.

use crate::error::{Error, ErrorKind, Limit};
use crate::format::{Terminal, spelling};
use core::fmt;
use core::ops::RangeInclusive;

/// A parser at rest, which can tell whether it would take a token.
pub(crate) trait Probe {
    fn terminals(&self) -> usize;
    fn takes(&self, terminal: Terminal) -> bool;
    fn names(&self) -> &[u8];
    /// The least and the most, if both are known and fit.
    fn range(&self, limit: Limit) -> Option<(i64, i64)>;
}

/// A terminal of the grammar. It displays as its name, with a literal in backquotes, or as `#7`
/// where the names were stripped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Token<'a> {
    number: u16,
    name: Option<&'a str>,
    spelling: u8,
}

impl<'a> Token<'a> {
    /// Its number in the grammar. The end of a record is 0.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::lamp;
    /// let blob = Blob::open(lamp::BLOB)?;
    /// assert!(blob.tokens().map(|token| token.number()).eq(0..5));
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn number(&self) -> u16 {
        self.number
    }

    /// A literal's text or another token's name, unless the blob was stripped.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// parser.feed(b"led 1 ", &mut device);
    /// let names = Vec::from_iter(parser.expected().filter_map(|token| token.name()));
    /// assert_eq!(names, ["on", "off"]);
    /// ```
    pub const fn name(&self) -> Option<&'a str> {
        self.name
    }

    /// Whether the name is the token's own text.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// let keyword = parser.expected().next().unwrap();
    /// assert_eq!((keyword.name(), keyword.is_literal()), (Some("led"), true));
    ///
    /// parser.feed(b"led ", &mut device);
    /// let number = parser.expected().next().unwrap();
    /// assert_eq!((number.name(), number.is_literal()), (Some("INT"), false));
    /// ```
    pub const fn is_literal(&self) -> bool {
        matches!(self.spelling, spelling::LITERAL | spelling::CASELESS)
    }

    /// Whether the token is a literal that matches in either case.
    ///
    /// ```
    /// # use lr_doctests::lamp;
    /// // The lamp's grammar has `%ignore-case`.
    /// let parser = lamp::Parser::new();
    /// assert!(parser.expected().next().unwrap().ignores_case());
    /// ```
    pub const fn ignores_case(&self) -> bool {
        self.spelling == spelling::CASELESS
    }

    /// Takes the next entry off the `Names` section.
    pub(crate) fn read(number: usize, names: &mut &'a [u8]) -> Self {
        let mut token = Self {
            number: number as u16,
            name: None,
            spelling: spelling::NAMED,
        };
        if let Ok(((spelling, name), rest)) = postcard::take_from_bytes(names) {
            (token.spelling, token.name, *names) = (spelling, Some(name), rest);
        }
        token
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) if self.is_literal() => {
                ["`", name, "`"].iter().try_for_each(|s| f.write_str(s))
            }
            Some("$") => f.write_str("end of input"),
            Some(name) => f.write_str(name),
            None => write!(f, "#{}", self.number),
        }
    }
}

/// Exactly the tokens that the parser would take next, worked out as they are asked for. It
/// displays as a list: `` `on` or `off` ``.
#[derive(Clone)]
pub struct Expected<'a> {
    probe: &'a dyn Probe,
    next: usize,
    names: &'a [u8],
}

impl<'a> Expected<'a> {
    pub(crate) fn new(probe: &'a dyn Probe) -> Self {
        Self {
            probe,
            next: 0,
            names: probe.names(),
        }
    }
}

impl<'a> Iterator for Expected<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while self.next < self.probe.terminals() {
            let token = Token::read(self.next, &mut self.names);
            self.next += 1;
            if token.spelling != spelling::HIDDEN && self.probe.takes(Terminal(token.number.into()))
            {
                return Some(token);
            }
        }
        None
    }
}

impl fmt::Debug for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl fmt::Display for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tokens = self.clone().peekable();
        let mut first = true;
        while let Some(token) = tokens.next() {
            if !first {
                f.write_str(if tokens.peek().is_some() {
                    ", "
                } else {
                    " or "
                })?;
            }
            first = false;
            token.fmt(f)?;
        }
        Ok(())
    }
}

/// A rejected record: the error, and what was expected in its place. It displays as
/// `` syntax error at byte 6: expected `on` or `off` ``.
pub struct Rejection<'a> {
    error: Error,
    limit: Limit,
    probe: &'a dyn Probe,
}

impl<'a> Rejection<'a> {
    pub(crate) fn new(error: Error, limit: Limit, probe: &'a dyn Probe) -> Self {
        Self {
            error,
            limit,
            probe,
        }
    }

    /// For an integer that is out of range, the range that it had to be in, unless that is all of `u64`.
    ///
    /// ```
    /// # use lr_core_nostd::Rejection;
    /// # use lr_doctests::lamp;
    /// struct Report(String);
    ///
    /// impl lamp::Actions for Report {
    ///     fn led(&mut self, _: u8, _: bool) {}
    ///
    ///     fn rejected(&mut self, rejection: &Rejection<'_>) {
    ///         if let Some(range) = rejection.range() {
    ///             self.0 = format!("use {} to {}", range.start(), range.end());
    ///         }
    ///     }
    /// }
    ///
    /// let mut report = Report(String::new());
    /// lamp::Parser::new().feed(b"led 5 on\n", &mut report);
    /// assert_eq!(report.0, "use 1 to 4");
    /// ```
    pub fn range(&self) -> Option<RangeInclusive<i64>> {
        let ranged = self.error.kind == ErrorKind::OutOfRange;
        let (least, most) = ranged.then(|| self.probe.range(self.limit))??;
        Some(least..=most)
    }

    /// What was wrong, and where.
    ///
    /// ```
    /// # use lr_core_nostd::Rejection;
    /// # use lr_doctests::lamp;
    /// struct Report(String);
    ///
    /// impl lamp::Actions for Report {
    ///     fn led(&mut self, _: u8, _: bool) {}
    ///
    ///     fn rejected(&mut self, rejection: &Rejection<'_>) {
    ///         let error = rejection.error();
    ///         self.0 = format!("{} in column {}", error.kind, error.column());
    ///     }
    /// }
    ///
    /// let mut report = Report(String::new());
    /// lamp::Parser::new().feed(b"led 1 dim\n", &mut report);
    /// assert_eq!(report.0, "syntax error in column 6");
    /// ```
    pub const fn error(&self) -> Error {
        self.error
    }

    /// For a syntax error, the tokens that would have been taken in place of the wrong one.
    /// For any other error, none.
    ///
    /// ```
    /// # use lr_core_nostd::Rejection;
    /// # use lr_doctests::lamp;
    /// struct Report(String);
    ///
    /// impl lamp::Actions for Report {
    ///     fn led(&mut self, _: u8, _: bool) {}
    ///
    ///     fn rejected(&mut self, rejection: &Rejection<'_>) {
    ///         self.0 = format!("try {}", rejection.expected());
    ///     }
    /// }
    ///
    /// let mut report = Report(String::new());
    /// lamp::Parser::new().feed(b"led 1 dim\n", &mut report);
    /// assert_eq!(report.0, "try `on` or `off`");
    /// ```
    pub fn expected(&self) -> Expected<'a> {
        let syntax = self.error.kind == ErrorKind::Syntax;
        Expected {
            next: if syntax { 0 } else { usize::MAX },
            ..Expected::new(self.probe)
        }
    }
}

impl fmt::Debug for Rejection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rejection")
            .field(&self.error)
            .field(&self.expected())
            .finish()
    }
}

impl fmt::Display for Rejection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)?;
        match self.expected().next() {
            Some(_) => write!(f, ": expected {}", self.expected()),
            None => Ok(()),
        }
    }
}

impl core::error::Error for Rejection<'_> {}

#[cfg(feature = "defmt")]
impl defmt::Format for Rejection<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.error.format(f);
        for token in self.expected() {
            defmt::write!(f, ", expected {}", token);
        }
    }
}
