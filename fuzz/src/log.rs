//! Runs a blob, and writes down all that its handler can see.

use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Token, Value};
use lr_core_nostd::{Accepted, Blob, Decimal, ErrorKind, Piece, Refusal, Rejection, Text};

#[derive(Debug, PartialEq)]
pub enum Event {
    /// An action, and its arguments as text.
    Call(String),
    /// A byte of a payload, and its place. How bytes are grouped into pieces may vary.
    Byte(u8, u32),
    Rule(u16),
    Accepted(Accepted),
    Rejected(lr_core_nostd::Error, Vec<u16>),
}

pub struct Log<'a> {
    declarations: Vec<&'a str>,
    events: Vec<Event>,
}

impl Handler for Log<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        let declaration = self.declarations.get(action).copied().unwrap_or_default();
        let mut call = declaration.to_owned();
        let parameters = declaration.split(')').next().unwrap_or_default();
        for (index, kind) in parameters.split(':').skip(1).enumerate() {
            call += &match kind.trim_start() {
                kind if kind.starts_with("text") => {
                    format!(" {:?}", args.get::<Option<Text>>(index))
                }
                kind if kind.starts_with("decimal") => {
                    format!(" {:?}", args.get::<Option<Decimal>>(index))
                }
                kind if kind.starts_with('u') => format!(" {:?}", args.get::<Option<u64>>(index)),
                _ => format!(" {:?}", args.get::<Option<i64>>(index)),
            };
        }
        self.events.push(Event::Call(call));
        Ok(Value::ZERO)
    }

    fn piece(&mut self, _: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        let bytes = piece.bytes.iter().zip(piece.offset..);
        self.events
            .extend(bytes.map(|(&byte, at)| Event::Byte(byte, at)));
        Ok(())
    }

    fn rule(&mut self, number: u16) {
        self.events.push(Event::Rule(number));
    }

    fn accepted(&mut self, accepted: Accepted) {
        self.events.push(Event::Accepted(accepted));
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let expected = rejection.expected().map(|token| token.number()).collect();
        self.events
            .push(Event::Rejected(rejection.error(), expected));
    }
}

/// The most stack entries, and bytes of text, that a blob gets.
pub const CAPACITY: usize = 512;

/// Lets `act` use a parser on `blob`, and then ends the input. `None` if the blob needs more memory.
pub fn run(blob: Blob, act: impl FnOnce(&mut Parser, &mut Log)) -> Option<Vec<Event>> {
    let (mut stack, mut text) = ([Slot::EMPTY; CAPACITY], [0; CAPACITY]);
    let mut parser = Parser::with_memory(blob, &mut stack, &mut text).ok()?;
    let mut log = Log {
        declarations: blob.declarations().collect(),
        events: Vec::new(),
    };
    act(&mut parser, &mut log);
    parser.finish(&mut log);
    assert!(
        parser.is_idle(),
        "the end of the input leaves a parser as new"
    );
    Some(log.events)
}

/// In an input, this is not a byte but a silence on the wire.
pub const SILENCE: u8 = 0xF8;

/// Feeds `input` in pieces of up to `length` bytes.
pub fn feed(input: &[u8], length: usize, parser: &mut Parser, log: &mut Log) {
    for (index, burst) in input.split(|&byte| byte == SILENCE).enumerate() {
        if index > 0 {
            parser.silence(log);
            assert!(parser.is_idle(), "a silence ends any record");
        }
        burst
            .chunks(length)
            .for_each(|piece| parser.feed(piece, log));
    }
}

/// Gives `input` to a parser as bytes, or as tokens if the blob has no lexer.
pub fn give(blob: Blob, input: &[u8], parser: &mut Parser, log: &mut Log) {
    if blob.needs().tokens == 0 {
        return feed(input, usize::MAX, parser, log);
    }
    for (at, &byte) in input.iter().enumerate() {
        parser.push(Token::new(u16::from(byte % 32), Value::ZERO), at, log);
    }
}
