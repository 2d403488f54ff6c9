//! An `.lr` file as it is written.

use crate::diagnostic::Span;
use crate::grammar::{
    Associativity, Checksum, Coding, Constant, Joint, Layout, Method, Reading, Reserve, Type,
};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// A symbol in a rule or a directive.
#[derive(Clone, Debug)]
pub enum Mention {
    Name(Name),
    Literal(Vec<u8>, Span),
}

impl Mention {
    pub fn span(&self) -> Span {
        match self {
            Self::Name(name) => name.span,
            Self::Literal(_, span) => *span,
        }
    }
}

#[derive(Default)]
pub struct File {
    pub ignore_case: Option<Span>,
    pub mnemonics: Option<Span>,
    pub spaced: Option<Span>,
    /// `%prefixes`, and its exceptions.
    pub prefixes: Option<(Span, Vec<Mention>)>,
    /// Each `%enum`, with its values. Its rule is among the definitions.
    pub enums: Vec<(Name, Vec<Name>)>,
    /// Each use of an enum as a type, or of one of its values.
    pub enum_uses: Vec<(Name, Option<Name>)>,
    pub method: Option<Method>,
    pub layout: Option<(Layout, Span)>,
    pub skips: Vec<Spelling>,
    pub tokens: Vec<TokenDeclaration>,
    pub word: Option<Word>,
    /// `%start` or `%record`, and the latter's terminator.
    pub start: Option<(Name, Option<Mention>)>,
    /// Where `%record` stands.
    pub record: Option<Span>,
    /// One of `framing::ending`, and the byte that opens a frame or 0.
    pub decode: Option<(usize, u8, Span)>,
    pub commits: Vec<Mention>,
    pub path: Option<(Mention, Vec<Mention>)>,
    pub sync: Vec<Mention>,
    pub fallbacks: Vec<Mention>,
    pub checksums: Vec<ChecksumDeclaration>,
    pub stack: Option<(usize, Span)>,
    pub text: Option<(usize, Span)>,
    pub reserve: Reserve,
    pub precedences: Vec<(Associativity, Vec<Mention>)>,
    pub actions: Vec<ActionDeclaration>,
    /// The names on each `%optional` line.
    pub optional: Vec<Vec<Name>>,
    /// Where each directive stands.
    pub directives: Vec<Span>,
    /// Where each `##` comment stands, whether or not it documents anything.
    pub comments: Vec<Span>,
    pub definitions: Vec<Definition>,
}

pub enum Word {
    Token(Name),
    Pattern(Name),
}

impl Word {
    pub fn span(&self) -> Span {
        let (Self::Token(name) | Self::Pattern(name)) = self;
        name.span
    }
}

/// `"#H" /[0-9A-F]+/ base 16`: a pattern in a frame of literals, or a literal alone.
pub struct Spelling {
    pub front: Vec<u8>,
    /// Its text, and the span of that text.
    pub pattern: Option<Name>,
    pub back: Vec<u8>,
    pub coding: Coding,
    pub span: Span,
}

pub struct TokenDeclaration {
    pub name: Name,
    pub spellings: Vec<Spelling>,
    pub reading: Reading,
}

/// `%checksum CK fletcher8 after "$"`
pub struct ChecksumDeclaration {
    /// The token that holds it, unless that is any token `as checksum`.
    pub token: Option<Name>,
    pub checksum: Checksum,
    pub after: Vec<Mention>,
    pub span: Span,
}

/// `%action name(a: u8) as u32`
pub struct ActionDeclaration {
    pub call: Call,
    pub result: Option<Type>,
    pub early: bool,
    pub help: Option<Name>,
}

pub struct Definition {
    pub head: Name,
    pub value: Option<Type>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Alternative {
    pub help: Option<Name>,
    pub elements: Vec<Element>,
    pub precedence: Option<Mention>,
    /// The span of `%accept`.
    pub immediate: Option<Span>,
    pub result: Option<(Outcome, Span)>,
    pub span: Span,
}

pub struct Element {
    pub joint: Joint,
    pub label: Option<Name>,
    pub atom: Atom,
    pub atom_span: Span,
    pub repeat: Repeat,
    pub count: Option<Counted>,
    pub span: Span,
}

/// `{4}`, `{1..=16}` or `{4 by ~ "." ~}`
pub struct Counted {
    pub least: usize,
    pub most: usize,
    /// What stands between items, with the joints before it and after it.
    pub separator: Option<(Joint, Mention)>,
    pub joint: Joint,
}

pub enum Atom {
    Symbol(Mention),
    /// `( a | b )`, or with `optional`, `[ a | b ]`.
    Group {
        alternatives: Vec<Alternative>,
        optional: bool,
    },
    /// `{ a [b] }`: these in any order, each at most once.
    Options(Vec<Element>),
    /// `CK(50)`: a checksum with a byte added to it.
    Mixed(Name, u8),
    /// The two ends of `within(n: ...)`, which is a group of these and what lies between them.
    Open(Length),
    Close,
}

/// `n * 2 + 1 in 1..=64 zeros`
pub struct Length {
    /// A label or `all`, and its factor.
    pub count: Option<(Name, u16)>,
    pub offset: i16,
    pub range: Option<(i64, i64)>,
    pub zeros: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Repeat {
    Once,
    Optional,
    Any,
    Some,
}

/// What follows `=>`.
pub enum Outcome {
    Constant(Constant),
    Label(Name),
    /// A label, and a positive factor.
    Scale(Name, Constant),
    /// `round label`
    Round(Name),
    Text(Vec<u8>),
    Call(Call),
}

pub struct Call {
    pub name: Name,
    pub arguments: Vec<Argument>,
    pub fallible: bool,
}

/// `name`, `name: u8`, `name in 1..=4`, `name = 1` or `name = label`.
pub struct Argument {
    pub name: Name,
    pub kind: Option<Type>,
    pub range: Option<(i64, i64)>,
    pub source: Option<Source>,
}

pub enum Source {
    Label(Name),
    /// Used wherever the rule has no label of the argument's name.
    Constant(Constant),
    /// The same for a text.
    Text(Vec<u8>),
}

impl Alternative {
    /// Those of the action that it calls, if any.
    pub fn arguments(&self) -> &[Argument] {
        match &self.result {
            Some((Outcome::Call(call), _)) => &call.arguments,
            _ => &[],
        }
    }
}
