//! The tables of a generated parser: compiled in, or flashed.

use super::blob::signatures;
use super::outline::Outline;
use super::windows::Pages;
use super::{Firmware, LoadError, Needs, Tables, Windows, is_paged, validate};
use crate::driver::{Lap, Profile};
use crate::format::{Features, Section};

/// A grammar that code was generated for.
pub trait Language: Profile + Code {
    const FIRMWARE: Firmware<'static>;
    const TABLES: Embedded;
    /// How a parser holds a blob's tables, and the ones compiled in.
    type Windows<'a>: Windows<'a>;
    type BuiltinPages: AsRef<[Self::Pages]>;
    type Pages: Windows<'static>;
    const BUILTIN_PAGES: Self::BuiltinPages;
    /// An array with an entry for each action of the firmware.
    type ActionMap: AsRef<[Self::ActionNumber]> + AsMut<[Self::ActionNumber]>;
    type ActionNumber: Copy + Into<usize> + TryFrom<usize>;
    const NO_ACTIONS: Self::ActionMap;
}

/// A language's lexer and rules as code, for the parser whose tables are compiled in.
pub trait Code {
    const IS_GENERATED: bool = false;

    fn lap<'a, const AT_START: bool>(_state: usize, _: &mut impl Lap<'a>) -> bool {
        false
    }

    fn with_rule<R>(_rule: usize, _reduce: impl FnMut(usize) -> R) -> Option<R> {
        None
    }
}

/// The sections of a blob, taken apart at compile time.
pub struct Embedded {
    pub features: Features,
    pub wide: u32,
    /// The tables end to end, and where each starts, with the end of the last.
    pub tables: &'static [u8],
    pub starts: [usize; Section::TABLES + 1],
    pub names: &'static [u8],
    pub help: &'static [u8],
}

impl Embedded {
    #[inline(always)]
    fn table(&self, section: Section) -> &'static [u8] {
        let start = |number: usize| self.starts.get(number).copied().unwrap_or(0);
        let from = start(section as usize);
        let to = if is_paged(self.features) {
            from + section.window(self.features.has(Features::DENSE))
        } else {
            start(section as usize + 1)
        };
        match self.tables.get(from..to) {
            Some(table) => table,
            None => &[],
        }
    }

    /// The windows of tables that are pages, and none of others.
    pub const fn pages<const N: usize, const LEX: usize, const PARSE: usize>(
        &self,
    ) -> [Pages<'static, LEX, PARSE>; N] {
        match Pages::at(self.tables, &self.starts) {
            Some(pages) => [pages; N],
            None => [Pages::BLANK; N],
        }
    }
}

/// Tables compiled into the firmware. The loader is not linked.
///
/// Tuned for speed, it reaches pages through pointers in RAM, because one load is quicker than the three or four
/// instructions that make the address of a constant on small processors.
pub struct Builtin<L: Language>(L::BuiltinPages);

impl<L: Language> Builtin<L> {
    pub(crate) const NEW: Self = Self(L::BUILTIN_PAGES);
}

impl<L: Language> Tables for Builtin<L> {
    const LINKED: Features = L::TABLES.features;
    const IS_CODE: bool = L::IS_GENERATED;

    #[inline(always)]
    fn features(&self) -> Features {
        Self::LINKED
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        L::TABLES.wide
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        match self.0.as_ref().first() {
            Some(pages) => pages.table(section),
            None => L::TABLES.table(section),
        }
    }

    #[inline(always)]
    fn constant(&self, section: Section) -> &[u8] {
        if L::IS_GENERATED {
            L::TABLES.table(section)
        } else {
            self.table(section)
        }
    }

    #[inline(always)]
    fn lap<'a, const AT_START: bool>(state: usize, lap: &mut impl Lap<'a>) -> bool {
        match L::IS_GENERATED {
            true => L::lap::<AT_START>(state, lap),
            false => lap.by_tables(),
        }
    }

    #[inline(always)]
    fn with_rule<R>(rule: usize, mut reduce: impl FnMut(usize) -> R) -> Option<R> {
        match L::IS_GENERATED {
            true => L::with_rule(rule, reduce),
            false => Some(reduce(rule)),
        }
    }

    fn names(&self) -> &[u8] {
        L::TABLES.names
    }

    fn help(&self) -> &[u8] {
        L::TABLES.help
    }

    #[inline(always)]
    fn action(&self, number: usize) -> usize {
        number
    }
}

/// Tables in a blob that was checked against the firmware, read where they lie.
#[repr(C)]
pub struct Flashed<'a, L: Language> {
    windows: L::Windows<'a>,
    features: Features,
    /// For the names and help, which are found again on the rare occasions that need them.
    blob: Outline<'a>,
    actions: L::ActionMap,
    wide: u8,
}

impl<'a, L: Language> Flashed<'a, L> {
    #[inline(always)]
    pub(crate) fn load(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let blob = Outline::read(bytes)?;
        let header = blob.header();
        L::FIRMWARE.meets(Needs::of(header))?;
        let mut actions = Aligned(L::NO_ACTIONS);
        for (number, hash) in signatures(blob.section(Section::Signatures)).enumerate() {
            let ours = L::FIRMWARE
                .action(hash)
                .and_then(|ours| ours.try_into().ok());
            let ours = ours.ok_or(LoadError::Action(hash))?;
            *actions
                .0
                .as_mut()
                .get_mut(number)
                .ok_or(LoadError::Structure)? = ours;
        }
        let tables = Self {
            windows: L::Windows::new(blob).ok_or(LoadError::Structure)?,
            features: header.features,
            blob,
            actions: actions.0,
            wide: header.wide as u8,
        };
        validate::is_sound(&tables, blob)
            .then_some(tables)
            .ok_or(LoadError::Structure)
    }
}

/// Lets a few bytes be cleared and copied as words, with no call of `memclr`.
#[repr(align(4))]
struct Aligned<T>(T);

impl<L: Language> Tables for Flashed<'_, L> {
    const LINKED: Features = L::FIRMWARE.features;

    #[inline(always)]
    fn features(&self) -> Features {
        self.features
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        self.wide.into()
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        self.windows.table(section)
    }

    fn names(&self) -> &[u8] {
        self.blob.section(Section::Names)
    }

    fn help(&self) -> &[u8] {
        self.blob.section(Section::Help)
    }

    #[inline(always)]
    fn action(&self, number: usize) -> usize {
        match *self.actions.as_ref().get(number..).unwrap_or(&[]) {
            [ours, ..] => ours.into(),
            [] => usize::MAX,
        }
    }
}
