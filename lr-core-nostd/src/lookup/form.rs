//! What a match means: its terminal, and how its value is read.

use super::{format1, half};
use crate::format::v2::{PLAIN_MATCH, form};
use crate::format::{Cells, Match, Section, Terminal, flag};
use crate::tables::Tables;

type Record = [u8; form::SIZE];

/// A match that is a token. It borrows nothing, so it can be held while the parser moves.
pub struct Token {
    found: Match,
    /// The form, where it had to be translated.
    translated: Option<Record>,
}

#[derive(Clone, Copy)]
pub struct Form<'a>(&'a Record);

impl Token {
    #[inline(always)]
    pub fn of<T: Tables>(tables: &T, found: Match) -> Option<Self> {
        if found.0 < Match::FIRST_TOKEN {
            return None;
        }
        let (found, translated) = match tables.is_format_1() {
            true => format1::token(tables, found),
            false => (found, None),
        };
        Some(Self { found, translated })
    }

    #[inline(always)]
    pub fn terminal<T: Tables>(&self, tables: &T) -> Terminal {
        Terminal(match self.form(tables) {
            Some(Form(record)) => half(record, form::TERMINAL),
            None => self.found.0.wrapping_sub(PLAIN_MATCH),
        })
    }

    /// How it is read, unless it needs no more than its terminal.
    #[inline(always)]
    pub fn form<'a, T: Tables>(&'a self, tables: &'a T) -> Option<Form<'a>> {
        if tables.is_format_1() {
            return self.translated.as_ref().map(Form);
        }
        let records = tables.table(Section::Forms).as_chunks().0;
        records.get(self.found.0 - Match::FIRST_TOKEN).map(Form)
    }
}

impl Form<'_> {
    /// One of [`kind`](crate::format::kind).
    #[inline(always)]
    pub fn kind(self) -> u8 {
        self.0[form::KIND]
    }

    /// Whether it has this [`flag`].
    #[inline(always)]
    pub fn has(self, flag: u8) -> bool {
        self.0[form::FLAGS] & flag != 0
    }

    /// Bytes of frame before the value.
    #[inline(always)]
    pub fn front(self) -> usize {
        half(self.0, form::FRONT)
    }

    /// Bytes of frame after it.
    #[inline(always)]
    pub fn back(self) -> usize {
        self.0[form::BACK].into()
    }

    /// An integer's radix, with 0 for raw bytes.
    #[inline(always)]
    pub fn radix(self) -> u8 {
        self.0[form::BASE]
    }

    /// The byte that opens an escape in a text.
    #[inline(always)]
    pub fn escape(self) -> u8 {
        self.0[form::BASE]
    }

    /// Bytes that the lexer read past the token.
    #[inline(always)]
    pub fn back_up(self) -> usize {
        self.0[form::BACK_UP].into()
    }

    /// An integer's most bits of magnitude.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0[form::BITS].into()
    }

    /// A text's most bytes.
    #[inline(always)]
    pub fn limit(self) -> usize {
        half(self.0, form::LIMIT)
    }

    /// The action that takes a payload's pieces.
    #[inline(always)]
    pub fn action(self) -> usize {
        half(self.0, form::LIMIT)
    }

    /// The least and the most, as eight cells each, if an integer has a range.
    #[inline(always)]
    pub fn range<T: Tables>(self, tables: &T) -> Option<Cells<'_>> {
        let wide = tables.is_format_1() && tables.cells(Section::Forms).is_wide();
        let forms = Cells::new(tables.table(Section::Forms), wide);
        self.has(flag::RANGED)
            .then(|| forms.onward(half(self.0, form::RANGE)))
    }
}
