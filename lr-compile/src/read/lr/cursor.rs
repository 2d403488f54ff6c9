//! Steps through the tokens of an `.lr` file, and reads the small things that rules and
//! directives share.

use super::mistake::{Checked, fail, wrong};
use super::scan::{Kind, Token};
use super::syntax::{Mention, Name};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Constant, Count, Joint, Scalar, ShortName, Type, Variant};
use crate::limits::{LIST_ITEMS, LITERAL_BYTES};

pub struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    /// Inside a directive, which ends with its line unless the next opens with `|` or `as`.
    pub one_line: bool,
    /// The `##` comments that have been read.
    pub comments: Vec<Span>,
    /// The enums and their values that have been named.
    pub enum_uses: Vec<(Name, Option<Name>)>,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: Vec<Token<'a>>) -> Self {
        Self {
            tokens,
            at: 0,
            one_line: false,
            comments: Vec::new(),
            enum_uses: Vec::new(),
        }
    }

    /// The token `ahead` places on, whatever the line.
    pub fn token(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> &Kind<'a> {
        let Token {
            kind, opens_line, ..
        } = self.token(0);
        let continues = matches!(kind, Kind::Mark("|") | Kind::Name("as"));
        if self.one_line && *opens_line && !continues {
            &Kind::End
        } else {
            kind
        }
    }

    pub fn span(&self) -> Span {
        self.token(0).span
    }

    pub fn last_span(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, kind: Kind<'_>) -> bool {
        let found = *self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn mark(&mut self, mark: &'static str) -> bool {
        self.eat(Kind::Mark(mark))
    }

    pub fn keyword(&mut self, word: &str) -> bool {
        self.eat(Kind::Name(word))
    }

    pub fn expected<T>(&self, what: &str, example: &str) -> Checked<T> {
        let (span, label) = match self.peek() {
            Kind::End => (self.last_span(), "after this"),
            _ => (self.span(), "in place of this"),
        };
        fail(
            Diagnostic::error(format!("expected {what}"))
                .label(span, label)
                .help(format!("for example: {example}")),
        )
    }

    pub fn require(&mut self, mark: &'static str, example: &str) -> Checked<()> {
        if self.mark(mark) {
            Ok(())
        } else {
            self.expected(&format!("`{mark}`"), example)
        }
    }

    pub fn name(&mut self, what: &str, example: &str) -> Checked<Name> {
        match *self.peek() {
            Kind::Name(text) if text.contains('-') => fail(
                Diagnostic::error(format!("the name `{text}` has a hyphen"))
                    .label(self.span(), "")
                    .help(format!("write `{}`", text.replace('-', "_"))),
            ),
            Kind::Name(text) => Ok(Name {
                text: text.to_owned(),
                span: self.advance(),
            }),
            _ => self.expected(what, example),
        }
    }

    /// One of `choices`, by name.
    pub fn choice<T: Copy>(&mut self, what: &str, choices: &[(&str, T)]) -> Checked<T> {
        match choices
            .iter()
            .find(|choice| *self.peek() == Kind::Name(choice.0))
        {
            Some(&(_, chosen)) => {
                self.advance();
                Ok(chosen)
            }
            None => self.expected(
                what,
                &choices
                    .iter()
                    .map(|choice| choice.0)
                    .collect::<Vec<_>>()
                    .join(", "),
            ),
        }
    }

    pub fn literal(&mut self) -> Checked<Option<Vec<u8>>> {
        let (Kind::Literal(bytes) | Kind::Character(bytes)) = self.peek().clone() else {
            return Ok(None);
        };
        let span = self.advance();
        match bytes.len() {
            1..=LITERAL_BYTES => Ok(Some(bytes)),
            _ => fail(
                Diagnostic::error(format!("a literal has from 1 to {LITERAL_BYTES} bytes"))
                    .label(span, "")
                    .help("write `%empty` for an empty alternative, and a pattern for long text"),
            ),
        }
    }

    pub fn mention(&mut self) -> Checked<Option<Mention>> {
        if let Kind::Name(_) = self.peek() {
            return self
                .name("a name", "NAME")
                .map(|name| Some(Mention::Name(name)));
        }
        Ok(self
            .literal()?
            .map(|bytes| Mention::Literal(bytes, self.last_span())))
    }

    pub fn one_mention(&mut self, example: &str) -> Checked<Mention> {
        self.mention()?
            .map_or_else(|| self.expected("a token", example), Ok)
    }

    /// At least one, up to the end of the line.
    pub fn mentions(&mut self, example: &str) -> Checked<Vec<Mention>> {
        let mut all = vec![self.one_mention(example)?];
        while let Some(mention) = self.mention()? {
            all.push(mention);
        }
        Ok(all)
    }

    pub fn value_type(&mut self) -> Checked<Type> {
        let scalar = match *self.peek() {
            Kind::Name(name) => Scalar::named(name).filter(|&scalar| scalar != Scalar::Piece),
            _ => None,
        };
        let Some(scalar) = scalar else {
            return self.expected(
                "a type",
                "bool, char, u8 to u64, i8 to i64, f32, f64, decimal, text or an enum, with `?` if it may be absent",
            );
        };
        let name = self.name("a type", "u8")?;
        if let Scalar::Enum(_) = scalar {
            self.enum_uses.push((name, None));
        }
        let mut count = Count::One;
        if self.mark("{") {
            count = match self.counts()? {
                (least, most) if least == most => Count::Exactly(most),
                (_, most) => Count::UpTo(most),
            };
            self.require("}", "u8{4} or u8{..=16}")?;
        }
        Ok(Type {
            scalar,
            count,
            optional: self.mark("?"),
        })
    }

    /// The least and the most of `4`, `1..=16` or `..=16`.
    pub fn counts(&mut self) -> Checked<(usize, usize)> {
        let least = match self.peek() {
            Kind::Mark("..=") => 0,
            _ => self.integer(0, LIST_ITEMS as i128)?,
        };
        if least > 0 && !matches!(self.peek(), Kind::Mark("..=" | ".." | ",")) {
            return Ok((least as usize, least as usize));
        }
        self.require("..=", "BYTE{1..=16}")?;
        Ok((
            least as usize,
            self.integer(least.max(1), LIST_ITEMS as i128)? as usize,
        ))
    }

    /// `in 1..=4`, within these bounds.
    pub fn range(&mut self, least: i128, most: i128) -> Checked<Option<(i64, i64)>> {
        if !self.keyword("in") {
            return Ok(None);
        }
        let most = most.min(i64::MAX.into());
        let low = self.integer(least, most)?;
        self.require("..=", "u8 in 1..=4")?;
        Ok(Some((low as i64, self.integer(low, most)? as i64)))
    }

    pub fn joint(&mut self) -> Joint {
        let mut marked = [Joint::Loose, Joint::Glued].into_iter();
        marked
            .find(|joint| self.mark(joint.mark()))
            .unwrap_or_default()
    }

    /// A name that may have hyphens, as an enum's value may.
    pub fn short_name(&mut self, what: &str) -> Checked<(Name, ShortName)> {
        let Kind::Name(text) = *self.peek() else {
            return self.expected(what, "%enum Mode fast slow off");
        };
        let (text, span) = (text.to_owned(), self.advance());
        match ShortName::from(&text) {
            Ok(short) => Ok((Name { text, span }, short)),
            Err(_) => {
                let most = ShortName::new().capacity();
                wrong(
                    span,
                    format!("this name has more than {most} letters"),
                    "shorten it",
                )
            }
        }
    }

    /// `"text"`, which may be empty.
    pub fn text(&mut self) -> Checked<Option<Vec<u8>>> {
        match self.peek() {
            Kind::Literal(bytes) if bytes.is_empty() => {
                self.advance();
                Ok(Some(Vec::new()))
            }
            Kind::Literal(_) => self.literal(),
            _ => Ok(None),
        }
    }

    pub fn constant(&mut self) -> Checked<Option<Constant>> {
        if matches!(
            (self.peek(), &self.token(1).kind),
            (Kind::Name(_), Kind::Mark("."))
        ) {
            let (enum_name, of) = self.short_name("an enum")?;
            self.advance();
            let (value_name, name) = self.short_name("a value of the enum")?;
            self.enum_uses.push((enum_name, Some(value_name)));
            return Ok(Some(Constant::Variant(Variant { of, name })));
        }
        let constant = match self.peek() {
            Kind::Name("true") => Some(Constant::Bool(true)),
            Kind::Name("false") => Some(Constant::Bool(false)),
            Kind::Name("none") => Some(Constant::Absent),
            Kind::Character(bytes) => bytes
                .first()
                .filter(|_| bytes.len() == 1)
                .map(|&byte| Constant::Char(byte)),
            Kind::Number(text) => number(text),
            _ => return Ok(None),
        };
        let span = self.advance();
        constant.map(Some).ok_or_else(|| {
            let help = "write a number of up to 64 bits such as 7, -0.5, 1e-3 or 0x7F, or one byte such as 'G'";
            Box::new(Diagnostic::error("this is not a constant").label(span, "").help(help))
        })
    }

    pub fn integer(&mut self, least: i128, most: i128) -> Checked<i128> {
        match *self.peek() {
            Kind::Number(text) => match number(text) {
                Some(Constant::Number {
                    mantissa,
                    exponent: 0,
                }) if (least..=most).contains(&mantissa) => {
                    self.advance();
                    Ok(mantissa)
                }
                _ => self.expected(
                    &format!("a whole number from {least} to {most}"),
                    &most.min(16).to_string(),
                ),
            },
            _ => self.expected("a number", &most.min(16).to_string()),
        }
    }

    /// The `##` comments here, as one text.
    pub fn help(&mut self) -> Option<Name> {
        let (start, mut lines) = (self.span(), Vec::new());
        while let Kind::Help(line) = *self.peek() {
            lines.push(line);
            self.advance();
        }
        let help = (!lines.is_empty()).then(|| Name {
            text: lines.join("\n"),
            span: start.to(self.last_span()),
        });
        self.comments.extend(help.as_ref().map(|help| help.span));
        help
    }
}

fn number(text: &str) -> Option<Constant> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (mantissa, exponent) = match text.split_once("0x") {
        Some((sign @ ("" | "-"), digits)) => (
            i128::from_str_radix(&format!("{sign}{digits}"), 16).ok()?,
            0,
        ),
        _ => {
            let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
            let exponent = i16::from(exponent.parse::<i8>().ok()?)
                - i16::from(u8::try_from(fraction.len()).ok()?);
            (format!("{whole}{fraction}").parse().ok()?, exponent)
        }
    };
    let constant = Constant::Number { mantissa, exponent };
    constant.natural_type().map(|_| constant)
}
