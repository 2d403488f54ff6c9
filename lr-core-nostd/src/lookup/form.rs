//! What a match means: its terminal, and how its value is read.

use super::{format1, half};
use crate::format::v2::form;
use crate::format::{Cells, Match, Section, Terminal, flag};
use crate::tables::Tables;

type Record = [u8; form::SIZE];

#[derive(Clone, Copy)]
pub struct Form<'a>(&'a Record);

impl<'a> Form<'a> {
    /// The form of a match that has one. One of format 1 is translated in `scratch`.
    #[inline(always)]
    pub fn read<T: Tables>(
        tables: &'a T,
        found: Match,
        scratch: &'a mut Option<Record>,
    ) -> Option<Self> {
        match tables.is_format_1() {
            true => Some(Self(scratch.insert(format1::form(tables, found)))),
            false => (tables.table(Section::Forms).as_chunks().0.get(found.form())).map(Self),
        }
    }

    /// The terminal of a match that has a form.
    #[inline(always)]
    pub fn terminal<T: Tables>(tables: &T, found: Match) -> Terminal {
        if tables.is_format_1() {
            return format1::terminal(tables, found);
        }
        let mut scratch = None;
        let form = Form::read(tables, found, &mut scratch);
        Terminal(form.map_or(found.0, |form| half(form.0, form::TERMINAL)))
    }

    /// The first match of `terminal`, which must be one that has a form.
    pub fn first_of<T: Tables>(tables: &T, terminal: Terminal) -> Option<Match> {
        let numbers = 0..tables.table(Section::Forms).len() / 2;
        let mut matches = numbers.map(|number| Match::of_form(number, 0, false));
        matches.find(|&found| Form::terminal(tables, found) == terminal)
    }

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

    /// Whether a number is held to a range or to the checksum.
    #[inline(always)]
    pub fn is_checked(self) -> bool {
        self.0[form::CHECKED] != 0
    }

    /// Bytes of frame before the value.
    #[inline(always)]
    pub fn front(self) -> usize {
        half(self.0, form::FRONT)
    }

    /// Bytes of frame after it.
    #[inline(always)]
    pub fn back(self) -> usize {
        half(self.0, form::BACK)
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

    /// An integer's most bits of magnitude.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0[form::BITS].into()
    }

    /// The highest of those bits that lies in the low word.
    #[inline(always)]
    pub fn top_bit(self) -> u32 {
        self.0[form::TOP_BIT].into()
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
