//! How a token is found, and how its value is read.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind};

use super::{ActionId, Scalar, Type};
use crate::diagnostic::Span;

/// How the lexer finds a token.
#[derive(Clone, Debug, Default)]
pub struct Lexeme {
    pub forms: Vec<Form>,
    /// `%fallback`: it loses to any other token of the same length.
    pub fallback: bool,
}

impl Lexeme {
    /// A token that matches exactly `text`.
    pub fn literal(text: &str) -> Self {
        Self {
            forms: vec![Form::plain(
                spelled(text.as_bytes(), false),
                Span::default(),
            )],
            fallback: false,
        }
    }
}

/// One way of writing a token.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    /// The whole token, over bytes.
    pub pattern: Hir,
    /// The bytes of the frame before the value, and after it.
    pub front: usize,
    pub back: usize,
    pub coding: Coding,
    /// It is a literal alone, so `%word` says where it can end.
    pub keyword: bool,
    pub span: Span,
}

impl Form {
    pub fn plain(pattern: Hir, span: Span) -> Self {
        Self {
            pattern,
            front: 0,
            back: 0,
            coding: Coding::Plain,
            keyword: false,
            span,
        }
    }

    pub fn is_raw(&self) -> bool {
        matches!(
            self.coding,
            Coding::Bytes { .. } | Coding::Field(_) | Coding::Rest
        )
    }

    /// Whether it is a fixed number of bytes, whatever they are.
    pub fn takes_any_bytes(&self) -> bool {
        fn any(pattern: &Hir) -> bool {
            match pattern.kind() {
                HirKind::Class(Class::Bytes(class)) => {
                    class.ranges() == [ClassBytesRange::new(0, u8::MAX)]
                }
                HirKind::Repetition(run) => run.max == Some(run.min) && any(&run.sub),
                HirKind::Concat(parts) => parts.iter().all(any),
                HirKind::Capture(group) => any(&group.sub),
                _ => false,
            }
        }
        any(&self.pattern)
    }
}

/// How the bytes inside a form's frame stand for its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    /// Base 10, or text as it stands.
    Plain,
    Base(u8),
    Bytes {
        little_endian: bool,
    },
    /// A raw field, with one of [`packing`](lr_core_nostd::format::packing). With no reading, it
    /// holds bit fields.
    Field(u8),
    /// The first byte of what is left of a region.
    Rest,
    Escapes {
        escape: u8,
        codes: bool,
    },
}

/// What a token's value is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reading {
    #[default]
    None,
    Integer {
        scalar: Scalar,
        range: Option<(i64, i64)>,
    },
    Char {
        upper: bool,
    },
    Decimal,
    /// Of so many bits.
    Float(u32),
    Text {
        limit: usize,
        upper: bool,
        trim: bool,
    },
    /// An integer that must equal this one of the running checksums, with any `mix` added to it.
    Checksum {
        number: usize,
        mix: Option<u8>,
    },
    /// A count of the bytes that follow, which go to `action`.
    Payload {
        most: u32,
        action: ActionId,
    },
}

impl Reading {
    pub fn value(self) -> Option<Type> {
        let scalar = match self {
            Self::None | Self::Checksum { .. } => return None,
            Self::Integer { scalar, .. } => scalar,
            Self::Char { .. } => Scalar::Char,
            Self::Decimal => Scalar::Decimal,
            Self::Float(bits) => Scalar::Float(bits),
            Self::Text { .. } => Scalar::Text,
            Self::Payload { .. } => Scalar::Payload,
        };
        Some(scalar.into())
    }

    /// The bits of an integer's magnitude.
    pub fn bits(self) -> u32 {
        match self {
            Self::Integer {
                scalar: Scalar::Unsigned(bits) | Scalar::Signed(bits),
                ..
            }
            | Self::Float(bits) => bits,
            Self::Char { .. } => 8,
            _ => 32,
        }
    }

    /// The text buffer that a token of this form may need while it is read.
    pub fn room(self, form: &Form) -> usize {
        /// A sign and some leading zeros.
        const SLACK: usize = 6;
        const DECIMAL_BYTES: usize = 32;
        let value = match (self, form.coding) {
            (_, Coding::Field(_) | Coding::Rest) => {
                form.pattern.properties().maximum_len().unwrap_or(0)
            }
            (Self::None, _) => return 0,
            (Self::Text { limit, .. }, _) => limit,
            (Self::Decimal | Self::Float(_), _) => DECIMAL_BYTES,
            (_, Coding::Base(radix)) => self.bits().div_ceil(radix.ilog2()) as usize + SLACK,
            _ => self.bits().div_ceil(3) as usize + SLACK,
        };
        let longest = form.pattern.properties().maximum_len();
        (form.front + value + form.back).min(longest.unwrap_or(usize::MAX))
    }
}

/// The pattern that matches `bytes`.
pub fn spelled(bytes: &[u8], ignore_case: bool) -> Hir {
    let one = |&byte: &u8| {
        let mut class = ClassBytes::new([ClassBytesRange::new(byte, byte)]);
        if ignore_case {
            class.case_fold_simple();
        }
        Hir::class(Class::Bytes(class))
    };
    Hir::concat(bytes.iter().map(one).collect())
}
