//! How a generated parser holds its tables.

use super::outline::Outline;
use crate::format::{PAGE, Section};

pub trait Windows<'a>: Sized {
    fn new(outline: Outline<'a>) -> Option<Self>;
    fn table(&self, section: Section) -> &'a [u8];
}

/// Tables of any size.
pub struct Slices<'a>([&'a [u8]; Section::TABLES]);

impl<'a> Windows<'a> for Slices<'a> {
    #[inline(always)]
    fn new(outline: Outline<'a>) -> Option<Self> {
        let table = |number: usize| {
            Section::ALL
                .get(number)
                .map_or(&[][..], |&section| outline.section(section))
        };
        Some(Self(core::array::from_fn(table)))
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &'a [u8] {
        self.0.get(section as usize).copied().unwrap_or(&[])
    }
}

/// Tables of at most a page, each seen through its [`Section::window`]. They take half the RAM
/// of slices, and their lengths are constants.
#[derive(Clone, Copy)]
pub struct Pages<'a, const LEX: usize, const PARSE: usize> {
    lex_next: &'a [u8; LEX],
    parse_next: &'a [u8; PARSE],
    checks: [&'a [u8; Section::LexCheck.window(false)]; 2],
    records: [&'a [u8; Section::Forms.window(false)]; 2],
    rest: [&'a [u8; PAGE]; 2],
}

pub type CombPages<'a> =
    Pages<'a, { Section::LexNext.window(false) }, { Section::ParseNext.window(false) }>;
pub type DensePages<'a> =
    Pages<'a, { Section::LexNext.window(true) }, { Section::ParseNext.window(true) }>;

/// The window at `start`, or a return of `None`.
macro_rules! window {
    ($bytes:ident, $start:expr) => {
        match window($bytes, $start) {
            Some(window) => window,
            None => return None,
        }
    };
}

const fn window<const N: usize>(bytes: &[u8], start: usize) -> Option<&[u8; N]> {
    match bytes.split_at_checked(start) {
        Some((_, onward)) => onward.first_chunk(),
        None => None,
    }
}

impl<'a, const LEX: usize, const PARSE: usize> Pages<'a, LEX, PARSE> {
    pub(super) const BLANK: Self = Self {
        lex_next: &[0; LEX],
        parse_next: &[0; PARSE],
        checks: [&[0; Section::LexCheck.window(false)]; 2],
        records: [&[0; Section::Forms.window(false)]; 2],
        rest: [&[0; PAGE]; 2],
    };

    /// `starts` are in the order of [`Section`].
    #[inline(always)]
    pub(super) const fn at(bytes: &'a [u8], starts: &[usize]) -> Option<Self> {
        let &[
            lex_check,
            lex_next,
            parse_check,
            parse_next,
            forms,
            programs,
            framing,
            classes,
            ..,
        ] = starts
        else {
            return None;
        };
        Some(Self {
            lex_next: window!(bytes, lex_next),
            parse_next: window!(bytes, parse_next),
            checks: [window!(bytes, lex_check), window!(bytes, parse_check)],
            records: [window!(bytes, forms), window!(bytes, programs)],
            rest: [window!(bytes, framing), window!(bytes, classes)],
        })
    }
}

impl<'a, const LEX: usize, const PARSE: usize> Windows<'a> for Pages<'a, LEX, PARSE> {
    #[inline(always)]
    fn new(outline: Outline<'a>) -> Option<Self> {
        let check = |section| outline.onward(section).first_chunk();
        let record = |section| outline.onward(section).first_chunk();
        let page = |section| outline.onward(section).first_chunk();
        Some(Self {
            lex_next: outline.onward(Section::LexNext).first_chunk()?,
            parse_next: outline.onward(Section::ParseNext).first_chunk()?,
            checks: [check(Section::LexCheck)?, check(Section::ParseCheck)?],
            records: [record(Section::Forms)?, record(Section::Programs)?],
            rest: [page(Section::Framing)?, page(Section::Classes)?],
        })
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &'a [u8] {
        let Self {
            lex_next,
            parse_next,
            checks: [lex_check, parse_check],
            records: [forms, programs],
            rest: [framing, classes],
        } = self;
        match section {
            Section::LexCheck => *lex_check,
            Section::LexNext => *lex_next,
            Section::ParseCheck => *parse_check,
            Section::ParseNext => *parse_next,
            Section::Forms => *forms,
            Section::Programs => *programs,
            Section::Framing => *framing,
            _ => *classes,
        }
    }
}
