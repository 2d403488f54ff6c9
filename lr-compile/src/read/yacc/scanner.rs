//! Splits a yacc file into tokens, passing over comments and host code.

use super::code;
use crate::diagnostic::{Diagnostic, Span};
use crate::read::characters::{describe_character, is_epsilon, plain_form};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Name(&'a str),
    /// A name and the colon after it. Semicolons are optional, so this is what ends a rule.
    Head(&'a str),
    Character(char),
    /// `"text"` or `_("text")`
    String(String),
    Number(u32),
    /// With its `%`.
    Directive(&'a str),
    /// `{ ... }`, and the text between the braces.
    Code(&'a str),
    /// `%?{ ... }`
    Predicate,
    /// `%{ ... %}`
    Prologue,
    /// `<type>`
    Tag,
    /// `[name]`
    Reference,
    Bar,
    Semicolon,
    Equals,
    /// `%%`
    Separator,
    End,
}

#[derive(Clone)]
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// Moves on even after an error.
    pub fn next(&mut self) -> Result<(Token<'a>, Span), Diagnostic> {
        self.skip_blanks()?;
        let start = self.at;
        let token = self.token()?;
        let end = match token {
            Token::Head(name) => start + name.len(),
            _ => self.at,
        };
        Ok((token, Span::new(start, end)))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            // Old grammars put commas between the names of a declaration.
            self.take_while(|c| c.is_whitespace() || c == ',');
            let start = self.at;
            if self.eat("//") || self.eat("#line ") {
                self.take_while(|c| c != '\n');
            } else if self.eat("/*") {
                self.enclosed(start, "*/", |rest| Some(rest.find("*/")? + 2))?;
            } else {
                return Ok(());
            }
        }
    }

    /// Passes what the opener at `start` encloses, and returns that without its closer.
    fn enclosed(
        &mut self,
        start: usize,
        closer: &str,
        length: fn(&str) -> Option<usize>,
    ) -> Result<&'a str, Diagnostic> {
        let (opener, rest) = (self.since(start), self.rest());
        let length = length(rest);
        self.at += length.unwrap_or(rest.len());
        let inside = length.map(|length| &rest[..length - closer.len()]);
        inside.ok_or_else(|| {
            let text = &self.text[opener.start..opener.end];
            Diagnostic::error(format!("this `{text}` is never closed"))
                .label(opener, "")
                .help(format!("add the missing `{closer}`"))
        })
    }

    fn token(&mut self) -> Result<Token<'a>, Diagnostic> {
        let start = self.at;
        let Some(first) = self.rest().chars().next() else {
            return Ok(Token::End);
        };
        if self.eat("_(\"") {
            let text = self.literal(start, '"')?;
            self.take_while(char::is_whitespace);
            self.eat(")");
            return Ok(Token::String(text));
        }
        if first.is_ascii_digit() {
            return self.number();
        }
        if is_name_part(first) && first != '-' {
            let name = self.take_while(is_name_part);
            return Ok(match self.eat_colon() {
                true => Token::Head(name),
                false => Token::Name(name),
            });
        }
        self.at += first.len_utf8();
        Ok(match first {
            '|' => Token::Bar,
            ';' => Token::Semicolon,
            '=' => Token::Equals,
            '"' => Token::String(self.literal(start, '"')?),
            '\'' => self.character(start)?,
            '{' => Token::Code(self.enclosed(start, "}", code::braced)?),
            '<' => self.enclosed(start, ">", tag).map(|_| Token::Tag)?,
            '[' if self.eat_reference() => Token::Reference,
            '%' if self.eat("%") => Token::Separator,
            '%' if self.eat("{") => {
                self.enclosed(start, "%}", code::prologue)?;
                Token::Prologue
            }
            '%' if self.eat("?") => {
                self.take_while(char::is_whitespace);
                if !self.eat("{") {
                    return Err(self.stray(start, first));
                }
                self.enclosed(start, "}", code::braced)?;
                Token::Predicate
            }
            '%' if !self.take_while(is_name_part).is_empty() => {
                Token::Directive(&self.text[start..self.at])
            }
            _ => return Err(self.stray(start, first)),
        })
    }

    fn stray(&mut self, start: usize, character: char) -> Diagnostic {
        let span = self.since(start);
        let help = match plain_form(character) {
            Some(plain @ ("'" | "\"")) => {
                // What the quotes hold would only cause more errors.
                self.take_while(|c| !c.is_whitespace());
                format!("type `{plain}` instead")
            }
            Some(plain) => format!("type `{plain}` instead"),
            None if is_epsilon(character) => "write an empty alternative as `%empty`".to_owned(),
            None if "→⟶⇒".contains(character) || (character == '-' && self.eat(">")) => {
                "yacc has `:` after a rule's head; arrows belong in a `.bnf` file".to_owned()
            }
            None if character == ':' => "only a rule's head stands before a colon".to_owned(),
            None => "delete it, or put it in single quotes if it is a token".to_owned(),
        };
        Diagnostic::error(format!("unexpected {}", describe_character(character)))
            .label(span, "")
            .help(help)
    }

    /// Passes `name]`.
    fn eat_reference(&mut self) -> bool {
        self.take_while(char::is_whitespace);
        self.take_while(is_name_part);
        self.take_while(char::is_whitespace);
        self.eat("]")
    }

    /// Passes `:` or `[name]:`, if that comes next.
    fn eat_colon(&mut self) -> bool {
        let mut ahead = self.clone();
        let found = ahead.skip_blanks().is_ok()
            && (!ahead.eat("[") || (ahead.eat_reference() && ahead.skip_blanks().is_ok()))
            && ahead.eat(":");
        if found {
            *self = ahead;
        }
        found
    }

    fn number(&mut self) -> Result<Token<'a>, Diagnostic> {
        let start = self.at;
        let radix = match self.eat("0x") || self.eat("0X") {
            true => 16,
            false => 10,
        };
        let number = u32::from_str_radix(self.take_while(is_name_part), radix);
        number.map(Token::Number).map_err(|_| {
            Diagnostic::error("this is neither a name nor a number of 32 bits")
                .label(self.since(start), "")
                .help("start a name with a letter, `_` or `.`")
        })
    }

    fn character(&mut self, start: usize) -> Result<Token<'a>, Diagnostic> {
        let character = self.literal(start, '\'')?.parse();
        character.map(Token::Character).map_err(|_| {
            Diagnostic::error("single quotes hold exactly one character")
                .label(self.since(start), "")
                .help("put a longer token in double quotes")
        })
    }

    /// Reads the text after an opening quote, through the closing one.
    fn literal(&mut self, start: usize, quote: char) -> Result<String, Diagnostic> {
        let mut text = String::new();
        let mut fault = None;
        loop {
            text += self.take_while(|c| c != quote && c != '\\' && c != '\n');
            let escape = self.at;
            if !self.eat("\\") {
                break;
            }
            match self.escape() {
                Some(character) => text.push(character),
                None => fault = fault.or(Some(self.since(escape))),
            }
        }
        if !self.rest().starts_with(quote) {
            let pasted = |&c: &char| plain_form(c).is_some_and(|plain| plain.starts_with(quote));
            let label = text.chars().find(pasted).map(describe_character);
            let label = label.map(|name| format!("{name} does not close it"));
            return Err(Diagnostic::error("this quote is not closed on its line")
                .label(self.since(start), label.unwrap_or_default())
                .help(format!("add the missing `{quote}`")));
        }
        self.at += 1;
        match fault {
            None => Ok(text),
            Some(span) => Err(Diagnostic::error("invalid escape").label(span, "").help(
                r"use one of C's, such as `\n`, `\\`, `\033` or `\x1b`, and not the null character",
            )),
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Option<char> {
        let first = self.rest().chars().next().filter(|&c| c != '\n')?;
        self.at += if first.is_digit(8) {
            0
        } else {
            first.len_utf8()
        };
        let (radix, most_digits, largest) = match first {
            '0'..='7' => (8, 3, 0xFF),
            'x' => (16, usize::MAX, 0xFF),
            'u' => (16, 4, u32::MAX),
            'U' => (16, 8, u32::MAX),
            '\\' | '\'' | '"' | '?' => return Some(first),
            _ => return "\x07\x08\x0c\n\r\t\x0b".chars().nth("abfnrtv".find(first)?),
        };
        let rest = self.rest();
        let digits = rest.chars().take(most_digits);
        let length = digits.take_while(|c| c.is_digit(radix)).count();
        self.at += length;
        let code = u32::from_str_radix(&rest[..length], radix).ok()?;
        char::from_u32(code).filter(|_| (1..=largest).contains(&code))
    }
}

fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '-')
}

/// The length of a type after its `<`, which may be `std::map<int, auto (*)() -> int>`.
fn tag(text: &str) -> Option<usize> {
    let mut depth = 1;
    for (at, bracket) in text.match_indices(['<', '>']) {
        match bracket {
            "<" => depth += 1,
            _ if text[..at].ends_with('-') => {}
            _ if depth == 1 => return Some(at + 1),
            _ => depth -= 1,
        }
    }
    None
}
