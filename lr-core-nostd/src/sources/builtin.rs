//! Tables compiled into the firmware. The loader is not linked.

use super::Language;
use crate::driver::Source;
use crate::format::{Features, Section};
use crate::tables::{Links, Tables};
use core::marker::PhantomData;

/// The sections of a blob, taken apart at compile time.
pub struct Embedded {
    pub version: u8,
    pub features: Features,
    pub wide: u32,
    pub tables: [&'static [u8]; Section::TABLES],
    pub names: &'static [u8],
    pub help: &'static [u8],
    /// See [`Source`].
    pub lists_operands: bool,
    pub narrows: bool,
    pub may_loop: bool,
    pub steps: u16,
}

/// Lets the optimiser read a 16-bit cell of a static in one load.
#[repr(C, align(2))]
pub struct Aligned<T>(pub T);

impl Embedded {
    /// Cuts tables that lie end to end.
    #[expect(clippy::indexing_slicing, reason = "only constants call this")]
    pub const fn split(
        mut bytes: &[u8],
        starts: [usize; Section::TABLES + 1],
    ) -> [&[u8]; Section::TABLES] {
        let (mut tables, mut index) = ([bytes; Section::TABLES], 0);
        while index < Section::TABLES {
            (tables[index], bytes) = bytes.split_at(starts[index + 1] - starts[index]);
            index += 1;
        }
        tables
    }
}

/// Tables compiled into the firmware.
pub struct Builtin<L>(PhantomData<L>);

impl<L> Builtin<L> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<L: Language> Links for Builtin<L> {
    const LINKED: Features = L::TABLES.features;
    const FORMATS: [u8; 2] = [L::TABLES.version; 2];
}

impl<L: Language> Tables for Builtin<L> {
    #[inline(always)]
    fn version(&self) -> u8 {
        L::TABLES.version
    }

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
        match (section, L::TABLES.tables.get(section as usize)) {
            (_, Some(table)) => table,
            (Section::Names, _) => L::TABLES.names,
            (Section::Help, _) => L::TABLES.help,
            _ => &[],
        }
    }
}

impl<L: Language> Source for Builtin<L> {
    type Word = L::Word;
    type Memory = L::BuiltinMemory;

    const FOLDS: bool = true;
    const LEXES: bool = L::OFFER.tokens == 0;
    const LISTS_OPERANDS: bool = L::TABLES.lists_operands;
    const NARROWS: bool = L::TABLES.narrows;
    const MAY_LOOP: bool = L::TABLES.may_loop;
    const STEPS: u16 = L::TABLES.steps;
}
