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
pub struct Pages<'a> {
    combs: [&'a [u8; Section::LexCheck.window()]; 4],
    records: [&'a [u8; Section::Forms.window()]; 2],
    rest: [&'a [u8; PAGE]; 2],
}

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

impl<'a> Pages<'a> {
    pub(super) const BLANK: Self = Self {
        combs: [&[0; Section::LexCheck.window()]; 4],
        records: [&[0; Section::Forms.window()]; 2],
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
            combs: [
                window!(bytes, lex_check),
                window!(bytes, lex_next),
                window!(bytes, parse_check),
                window!(bytes, parse_next),
            ],
            records: [window!(bytes, forms), window!(bytes, programs)],
            rest: [window!(bytes, framing), window!(bytes, classes)],
        })
    }
}

impl<'a> Windows<'a> for Pages<'a> {
    #[inline(always)]
    fn new(outline: Outline<'a>) -> Option<Self> {
        let comb = |section| outline.onward(section).first_chunk();
        let record = |section| outline.onward(section).first_chunk();
        let page = |section| outline.onward(section).first_chunk();
        Some(Self {
            combs: [
                comb(Section::LexCheck)?,
                comb(Section::LexNext)?,
                comb(Section::ParseCheck)?,
                comb(Section::ParseNext)?,
            ],
            records: [record(Section::Forms)?, record(Section::Programs)?],
            rest: [page(Section::Framing)?, page(Section::Classes)?],
        })
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &'a [u8] {
        let Self {
            combs: [lex_check, lex_next, parse_check, parse_next],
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
