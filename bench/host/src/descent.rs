//! Recursive descent over the logos lexer.

use logos::{Lexer, Logos};

use crate::board::{count_error, mix};
use crate::lexer::Token;

struct Descent<'a> {
    lexer: Lexer<'a, Token>,
    ahead: Option<Result<Token, ()>>,
}

pub fn parse(script: &[u8]) {
    let mut lexer = Token::lexer(script);
    let ahead = lexer.next();
    let mut parser = Descent { lexer, ahead };
    while parser.ahead.is_some() {
        if parser.peek() != Some(Token::Newline) && parser.command().is_none() {
            count_error();
            while parser.ahead.is_some() && parser.peek() != Some(Token::Newline) {
                parser.advance();
            }
        }
        parser.advance();
    }
}

impl Descent<'_> {
    fn peek(&self) -> Option<Token> {
        self.ahead?.ok()
    }

    fn advance(&mut self) {
        self.ahead = self.lexer.next();
    }

    /// The next token of this line.
    fn take(&mut self) -> Option<Token> {
        let token = self.peek().filter(|&token| token != Token::Newline)?;
        self.advance();
        Some(token)
    }

    fn expect(&mut self, wanted: Token) -> Option<()> {
        (self.take()? == wanted).then_some(())
    }

    fn command(&mut self) -> Option<()> {
        let first = self.take()?;
        if first == Token::Reset {
            return self.act(&[6]);
        }
        match (first, self.take()?) {
            (Token::Led, Token::Int(index)) => match self.take()? {
                Token::On => self.act(&[1, index, 1]),
                Token::Off => self.act(&[1, index, 0]),
                _ => None,
            },
            (Token::Pwm, Token::Int(channel)) => {
                self.expect(Token::Comma)?;
                let duty = self.expr(1)?;
                self.act(&[2, channel, duty])
            }
            (Token::Set, Token::Name(name)) => {
                self.expect(Token::Equals)?;
                let value = self.expr(1)?;
                self.act(&[3, name, value])
            }
            (Token::Get, Token::Name(name)) => self.act(&[4, name]),
            (Token::Say, Token::Quoted(text)) => self.act(&[5, text]),
            _ => None,
        }
    }

    /// Runs a command if its line ends here.
    fn act(&self, values: &[u32]) -> Option<()> {
        (self.peek()? == Token::Newline).then(|| values.iter().copied().for_each(mix))
    }

    /// An expression whose operators bind at least as tightly as `floor`.
    fn expr(&mut self, floor: u8) -> Option<u32> {
        let mut left = match self.take()? {
            Token::Int(value) | Token::Name(value) => value,
            Token::Minus => self.expr(5)?.wrapping_neg(),
            Token::Open => {
                let inner = self.expr(1)?;
                self.expect(Token::Close)?;
                inner
            }
            _ => return None,
        };
        loop {
            let operator = self.peek()?;
            let level = match operator {
                Token::Or => 1,
                Token::And => 2,
                Token::Plus | Token::Minus => 3,
                Token::Star => 4,
                _ => 0,
            };
            if level < floor {
                return Some(left);
            }
            self.advance();
            let right = self.expr(level + 1)?;
            left = match operator {
                Token::Or => left | right,
                Token::And => left & right,
                Token::Plus => left.wrapping_add(right),
                Token::Minus => left.wrapping_sub(right),
                _ => left.wrapping_mul(right),
            };
        }
    }
}
