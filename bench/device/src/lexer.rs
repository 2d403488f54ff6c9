//! The console's tokens for logos, which every Rust peer uses.

use logos::Logos;

use crate::board::text_value;

#[derive(Clone, Copy, Debug, Logos, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t]+")]
pub enum Token {
    #[regex(r"\r\n|[\r\n]")]
    Newline,
    #[regex("(?i-u)led")]
    Led,
    #[regex("(?i-u)on")]
    On,
    #[regex("(?i-u)off")]
    Off,
    #[regex("(?i-u)pwm")]
    Pwm,
    #[regex("(?i-u)set")]
    Set,
    #[regex("(?i-u)get")]
    Get,
    #[regex("(?i-u)say")]
    Say,
    #[regex("(?i-u)reset")]
    Reset,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token("|")]
    Or,
    #[token("&")]
    And,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*", |lexer| text_value(lexer.slice()))]
    Name(u32),
    #[regex(r#"(?-u)"[^"\r\n]*""#, |lexer| quoted(lexer.slice()))]
    Quoted(u32),
    #[regex("[0-9]+", |lexer| decimal(lexer.slice()))]
    #[regex("0x[0-9a-fA-F]+", |lexer| hexadecimal(lexer.slice()))]
    Int(u32),
}

fn quoted(token: &[u8]) -> u32 {
    match token {
        [_, text @ .., _] => text_value(text),
        _ => 0,
    }
}

/// Checks the range as `lexer.re` does: a checked multiplication is a call on a Cortex-M0.
fn decimal(token: &[u8]) -> Option<u32> {
    token.iter().try_fold(0, |value: u32, digit| {
        let tens = (value <= u32::MAX / 10).then(|| value * 10)?;
        tens.checked_add(u32::from(digit - b'0'))
    })
}

fn hexadecimal(token: &[u8]) -> Option<u32> {
    token.iter().skip(2).try_fold(0, |value: u32, digit| {
        (value >> 28 == 0).then(|| value << 4 | u32::from((digit & 15) + (digit >> 6) * 9))
    })
}
