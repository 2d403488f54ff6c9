//! What frames records: recovery, commit points, paths and the checksum.

use crate::format::{Cells, Features, Section, Terminal, framing};
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub struct Framing<'a>(Cells<'a>);

/// How the checksum is made.
#[derive(Clone, Copy)]
pub struct Checksum<'a>(Cells<'a>);

impl<'a> Framing<'a> {
    #[inline(always)]
    pub fn of<T: Tables>(tables: &'a T) -> Self {
        Self(tables.cells(Section::Framing))
    }

    /// One of [`framing::sum`], if the tables have a checksum.
    #[inline(always)]
    pub fn sum_kind<T: Tables>(tables: &T) -> Option<u8> {
        let kind = || Framing::of(tables).checksum(0).kind() as u8;
        tables.uses(Features::CHECKSUM).then(kind)
    }

    #[inline(always)]
    pub fn terminals(self) -> usize {
        self.0.get(framing::TERMINALS)
    }

    /// The mode that looks for the terminator after an error.
    #[inline(always)]
    pub fn recovery_mode(self) -> usize {
        self.0.get(framing::RECOVERY_MODE)
    }

    /// yacc's `error`.
    #[inline(always)]
    pub fn error_token(self) -> Terminal {
        Terminal(self.0.get(framing::ERROR_TOKEN))
    }

    /// Whether `terminal` separates the nodes of a header path.
    #[inline(always)]
    pub fn separates(self, terminal: Terminal) -> bool {
        terminal != Terminal::END && terminal.0 == self.0.get(framing::PATH_TOKEN)
    }

    /// Whether `terminal` is a commit point.
    #[inline(always)]
    pub fn commits(self, terminal: Terminal) -> bool {
        self.lists(0, self.0.get(framing::COMMIT_COUNT), terminal)
    }

    /// Whether `terminal` opens a unit that ignores the path.
    #[inline(always)]
    pub fn is_global(self, terminal: Terminal) -> bool {
        let commits = self.0.get(framing::COMMIT_COUNT);
        self.lists(commits, self.0.get(framing::GLOBAL_COUNT), terminal)
    }

    #[inline]
    fn lists(self, skip: usize, count: usize, terminal: Terminal) -> bool {
        let first = framing::LISTS.wrapping_add(skip);
        (0..count).any(|index| self.0.get(first.wrapping_add(index)) == terminal.0)
    }

    /// Whether `terminal` has a value. Format 1 does not say.
    pub fn has_value(self, Terminal(terminal): Terminal) -> bool {
        let counts = [framing::COMMIT_COUNT, framing::GLOBAL_COUNT].map(|cell| self.0.get(cell));
        let place = (counts.into_iter()).fold(framing::LISTS + terminal / 8, usize::wrapping_add);
        self.0.get(place) >> (terminal % 8) & 1 != 0
    }

    /// The bits of [`framing::role`].
    #[inline(always)]
    pub fn role(self, Terminal(terminal): Terminal) -> usize {
        self.tail(framing::tail::ROLES.wrapping_add(terminal))
    }

    #[inline(always)]
    fn tail(self, index: usize) -> usize {
        self.0.get(self.0.len().wrapping_sub(index).wrapping_sub(1))
    }

    /// One of [`framing::ending`], or 0.
    #[inline(always)]
    pub fn ending(self) -> usize {
        self.tail(framing::tail::ENDING) % (1 << framing::tail::TRAILER_SHIFT)
    }

    /// The bytes at the end of a frame that lie past an open region.
    #[inline(always)]
    pub fn trailer(self) -> usize {
        (self.tail(framing::tail::ENDING) >> framing::tail::TRAILER_SHIFT).saturating_sub(1)
    }

    /// Whether something other than a token ends a record. It is true wherever `has_intake` is.
    #[inline(always)]
    pub fn has_ending(self) -> bool {
        self.tail(framing::tail::ENDING) != 0
    }

    /// Whether input is decoded or delayed on its way to the lexer.
    #[inline(always)]
    pub fn has_intake(self) -> bool {
        self.tail(framing::tail::ENDING) > framing::ending::SILENCE
    }

    /// The byte that opens a frame of hex pairs, or 0.
    #[inline(always)]
    pub fn opener(self) -> u8 {
        self.tail(framing::tail::OPENER) as u8
    }

    /// The terminal that stands for the end of a region.
    #[inline(always)]
    pub fn close(self) -> Terminal {
        Terminal(self.tail(framing::tail::CLOSE))
    }

    /// See [`framing::tail::MORE_SUMS`].
    #[inline(always)]
    pub fn more_sums(self) -> u8 {
        self.tail(framing::tail::MORE_SUMS) as u8
    }

    /// Any but number 0 needs `Features::FRAMES`.
    #[inline(always)]
    pub fn checksum(self, number: usize) -> Checksum<'a> {
        if number == 0 {
            return Checksum(self.0);
        }
        let back = framing::tail::ROLES + number * framing::SUM_CELLS + framing::SUM_KIND;
        let first = self.0.len().saturating_sub(self.terminals());
        Checksum(self.0.onward(first.saturating_sub(back)))
    }
}

impl Checksum<'_> {
    /// One of [`framing::sum`].
    #[inline(always)]
    pub fn kind(self) -> usize {
        self.0.get(framing::SUM_KIND)
    }

    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0.get(framing::SUM_BITS) as u32
    }

    #[inline(always)]
    pub fn polynomial(self) -> u32 {
        self.0.word(framing::SUM_POLYNOMIAL)
    }

    #[inline(always)]
    pub fn initial(self) -> u32 {
        self.0.word(framing::SUM_INITIAL)
    }

    #[inline(always)]
    pub fn final_xor(self) -> u32 {
        self.0.word(framing::SUM_FINAL_XOR)
    }
}
