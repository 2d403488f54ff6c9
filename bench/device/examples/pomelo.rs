//! The console as pomelo, a port of lemon to Rust, over a logos lexer.

#![no_std]

// pomelo's output names `std` for things that `core` has.
extern crate core as std;

use logos::Logos;
use lr_bench_device::board;
use lr_bench_device::lexer::Token;

/// The part of `Vec` that pomelo needs, with no allocator.
struct Stack<T>(heapless::Vec<T, 32>);

impl<T> Stack<T> {
    fn new() -> Self {
        Self(heapless::Vec::new())
    }

    fn push(&mut self, entry: T) {
        // pomelo has compared the length with `%stack_size`.
        let _ = self.0.push(entry);
    }
}

impl<T> core::ops::Deref for Stack<T> {
    type Target = heapless::Vec<T, 32>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> core::ops::DerefMut for Stack<T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

pomelo::pomelo! {
    %include { use crate::board::mix; use crate::Stack; }
    %stack_size 32 Stack;
    %type Int u32;
    %type Name u32;
    %type Quoted u32;
    %type state u32;
    %type expr u32;
    %left Or;
    %left And;
    %left Plus Minus;
    %left Star;
    %right Negate;

    all ::= script;
    script ::= ;
    script ::= script line;
    line ::= Newline;
    line ::= Led Int(n) state(s) Newline { mix(1); mix(n); mix(s); }
    line ::= Pwm Int(n) Comma expr(v) Newline { mix(2); mix(n); mix(v); }
    line ::= Set Name(n) Equals expr(v) Newline { mix(3); mix(n); mix(v); }
    line ::= Get Name(n) Newline { mix(4); mix(n); }
    line ::= Say Quoted(s) Newline { mix(5); mix(s); }
    line ::= Reset Newline { mix(6); }
    state ::= On { 1 }
    state ::= Off { 0 }
    expr ::= expr(a) Or expr(b) { a | b }
    expr ::= expr(a) And expr(b) { a & b }
    expr ::= expr(a) Plus expr(b) { a.wrapping_add(b) }
    expr ::= expr(a) Minus expr(b) { a.wrapping_sub(b) }
    expr ::= expr(a) Star expr(b) { a.wrapping_mul(b) }
    expr ::= Minus expr(a) [Negate] { a.wrapping_neg() }
    expr ::= Open expr(a) Close { a }
    expr ::= Int(a) { a }
    expr ::= Name(a) { a }
}

fn terminal(token: Result<Token, ()>) -> parser::Token {
    use parser::Token as Terminal;
    match token {
        Ok(Token::Newline) => Terminal::Newline,
        Ok(Token::Led) => Terminal::Led,
        Ok(Token::On) => Terminal::On,
        Ok(Token::Off) => Terminal::Off,
        Ok(Token::Pwm) => Terminal::Pwm,
        Ok(Token::Set) => Terminal::Set,
        Ok(Token::Get) => Terminal::Get,
        Ok(Token::Say) => Terminal::Say,
        Ok(Token::Reset) => Terminal::Reset,
        Ok(Token::Equals) => Terminal::Equals,
        Ok(Token::Comma) => Terminal::Comma,
        Ok(Token::Or) => Terminal::Or,
        Ok(Token::And) => Terminal::And,
        Ok(Token::Plus) => Terminal::Plus,
        Ok(Token::Minus) => Terminal::Minus,
        Ok(Token::Star) => Terminal::Star,
        Ok(Token::Open) => Terminal::Open,
        Ok(Token::Close) => Terminal::Close,
        Ok(Token::Name(value)) => Terminal::Name(value),
        Ok(Token::Quoted(value)) => Terminal::Quoted(value),
        Ok(Token::Int(value)) => Terminal::Int(value),
        // No rule has this one.
        Err(()) => Terminal::Negate,
    }
}

/// Parses up to the end, or past the first wrong line. pomelo's own recovery drops the wrong
/// token even if that is the newline, and so would lose the next line too.
fn parse(tokens: &mut logos::Lexer<'_, Token>) -> Result<(), ()> {
    let mut parser = parser::Parser::new();
    while let Some(token) = tokens.next() {
        if parser.parse(terminal(token)).is_err() {
            if token != Ok(Token::Newline) {
                tokens.find(|token| *token == Ok(Token::Newline));
            }
            return Err(());
        }
    }
    // The last line is reduced when another token comes. `end_of_input` would copy the stack.
    parser.parse(parser::Token::Negate).or(Ok(()))
}

/// pomelo's driver has assertions.
#[unsafe(no_mangle)]
extern "C" fn a_panic_path_is_linked() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

lr_bench_device::contestant!(|script| {
    let mut tokens = Token::lexer(script);
    while parse(&mut tokens).is_err() {
        board::count_error();
    }
});
