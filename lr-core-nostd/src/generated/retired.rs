//! Names that modules of the first release mention. Their code compiles against these shells, and
//! is never called: the driver reads those modules' tables.

pub trait Code {
    const IS_GENERATED: bool = false;

    fn lap<'a, const AT_START: bool>(_state: usize, _: &mut impl Lap<'a>) -> bool {
        false
    }

    fn with_rule<R>(_rule: usize, _reduce: impl FnMut(usize) -> R) -> Option<R> {
        None
    }
}

pub trait Lap<'a> {
    fn lexeme(&mut self) -> &mut Lexeme;
    fn token(&mut self, found: usize, state: Option<usize>) -> bool;
    fn reducing_token<const FOUND: usize, const STATE: usize>(&mut self) -> bool;
}

pub enum Lexeme {}

impl Lexeme {
    pub fn peek(&self) -> Option<u8> {
        match *self {}
    }

    pub fn advance(&mut self) {}

    pub fn advance_while(&mut self, _sets: &[u8; 256], _bit: u8) {}

    pub fn skip(&mut self) {}
}
