//! What each match of the lexer means, before a format encodes it.

use lr_core_nostd::Features;
use lr_core_nostd::format::framing::sum;
use lr_core_nostd::format::{Match as Code, NO_ACTION, flag, kind};

use crate::grammar::{Coding, END, Form, Grammar, Id, Reading, Scalar, TerminalId};
use crate::lexer::{Match, Pattern};

pub enum Meaning {
    /// No token, text to skip, or the terminator after an error.
    Fixed(Code),
    /// The details are all zeros where the token needs none.
    Token(TerminalId, Details),
}

/// How a token is read.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Details {
    pub kind: u8,
    pub flags: u8,
    pub front: usize,
    pub back: usize,
    /// An integer's radix, with 0 for raw bytes, or a text's escape byte.
    pub base: u8,
    pub back_up: usize,
    /// The bits of an integer's type, and whether one is its sign.
    pub bits: u32,
    pub signed: bool,
    /// A text's most bytes, the action that takes a payload's pieces, or which checksum this is.
    pub limit: usize,
    pub range: Option<(i64, i64)>,
}

pub fn of(grammar: &Grammar, patterns: &[Pattern], found: Option<Match>) -> Meaning {
    let Some(Match { pattern, back_up }) = found else {
        return Meaning::Fixed(Code::FAIL);
    };
    let pattern = &patterns[pattern];
    let mut details = match pattern.terminal {
        None if back_up == 0 => return Meaning::Fixed(Code::SKIP),
        Some(END) if pattern.recovering => return Meaning::Fixed(Code::RESUME),
        None => Details {
            kind: kind::SKIP,
            ..Details::default()
        },
        Some(id) => Details::new(grammar.terminals[id].reading, &pattern.form),
    };
    if let Some(id) = pattern.terminal {
        let mut checksums = grammar.device.checksums.iter();
        let restarts = checksums.any(|checksum| checksum.after.contains(&grammar.original(id)));
        details.flags |= when(restarts, flag::RESTARTS_SUM) | when(pattern.recovering, flag::SYNC);
    }
    let terminal = pattern.terminal.unwrap_or(END);
    Meaning::Token(terminal, Details { back_up, ..details })
}

fn when(wanted: bool, flag: u8) -> u8 {
    if wanted { flag } else { 0 }
}

impl Details {
    fn new(reading: Reading, form: &Form) -> Self {
        let mut details = Self {
            front: form.front,
            back: form.back,
            bits: reading.bits(),
            ..Self::default()
        };
        (details.base, details.flags) = match form.coding {
            Coding::Plain if matches!(reading, Reading::Char { .. } | Reading::Text { .. }) => {
                (0, 0)
            }
            Coding::Plain => (10, 0),
            Coding::Base(radix) => (radix, 0),
            Coding::Bytes { little_endian } => (0, when(little_endian, flag::LITTLE_ENDIAN)),
            Coding::Field(packing) => (packing, 0),
            Coding::Rest => (0, 0),
            Coding::Escapes { escape, codes } => {
                (escape, flag::ESCAPES | when(codes, flag::CODE_ESCAPES))
            }
        };
        details.kind = match reading {
            Reading::None if form.coding == Coding::Rest => {
                details.limit = NO_ACTION.into();
                kind::PAYLOAD
            }
            Reading::None => return Self::default(),
            Reading::Integer { scalar, range } => {
                details.range = range;
                details.signed = range.is_none() && matches!(scalar, Scalar::Signed(_));
                kind::INTEGER
            }
            Reading::Char { upper } => {
                details.flags |= when(upper, flag::UPPER);
                kind::INTEGER
            }
            Reading::Decimal => kind::DECIMAL,
            Reading::Float(_) => kind::FLOAT,
            Reading::Text { limit, upper, trim } => {
                details.limit = limit;
                details.flags |= when(upper, flag::UPPER) | when(trim, flag::TRIM);
                kind::TEXT
            }
            Reading::Checksum { number, mix } => {
                let mix = mix.map_or(0, |byte| sum::MIXES | usize::from(byte));
                details.limit = number << sum::NUMBER_SHIFT | mix;
                kind::CHECKSUM
            }
            Reading::Payload { most, action } => {
                details.limit = action.index();
                details.range = (most < u32::MAX).then_some((0, most.into()));
                kind::PAYLOAD
            }
        };
        details.kind = match form.coding {
            Coding::Field(_) => kind::FIELD,
            Coding::Rest => kind::REST,
            _ => details.kind,
        };
        details
    }

    /// The flags, with that for a range.
    pub fn all_flags(&self) -> u8 {
        self.flags | when(self.range.is_some(), flag::RANGED)
    }

    /// The least and the most, as every format stores them.
    pub fn range_bytes(&self) -> impl Iterator<Item = u8> {
        let bounds = self.range.into_iter().flat_map(<[i64; 2]>::from);
        bounds.flat_map(i64::to_le_bytes)
    }

    /// The parts of the driver that read such a token.
    pub fn features(&self) -> Features {
        let has = |flags: u8| self.flags & flags != 0;
        let is_integer = matches!(self.kind, kind::INTEGER | kind::CHECKSUM | kind::PAYLOAD);
        let is_text = self.kind == kind::TEXT;
        super::features([
            (is_integer, Features::INTEGERS),
            (is_integer && self.base == 0, Features::BYTES),
            (self.kind == kind::DECIMAL, Features::DECIMALS),
            (self.kind == kind::PAYLOAD, Features::PAYLOADS),
            (is_text, Features::TEXT),
            (
                is_text && has(flag::UPPER | flag::TRIM),
                Features::TEXT_EDITS,
            ),
            (has(flag::ESCAPES), Features::ESCAPES),
            (has(flag::CODE_ESCAPES), Features::CODE_ESCAPES),
            (has(flag::RESTARTS_SUM), Features::CHECKSUM),
            (has(flag::SYNC), Features::SYNC),
            (self.range.is_some(), Features::RANGES),
            (self.back_up > 0, Features::LOOK_BACK),
        ])
    }
}
