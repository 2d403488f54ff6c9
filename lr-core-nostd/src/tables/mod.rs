//! Where the driver's tables come from: a blob opened and checked, or constants compiled in.

mod blob;
mod firmware;
mod outline;
mod sources;
mod validate;
mod windows;

pub use blob::{Blob, Needs};
pub use firmware::{Firmware, LoadError};
pub use sources::{Builtin, Code, Embedded, Flashed, Language};
pub use windows::{CombPages, DensePages, Slices, Windows};

use crate::driver::Lap;
use crate::format::{Cells, Features, Section};

/// Whether a driver that links `features` reads every table as a page.
pub const fn is_paged(features: Features) -> bool {
    !features.has(Features::LARGE)
}

/// A set of tables. Whatever is constant in an implementation folds out of the driver.
pub trait Tables {
    /// The parts of the driver that exist.
    const LINKED: Features;

    /// Whether `lap` and `with_rule` are generated code.
    const IS_CODE: bool = false;

    /// The parts that these tables use.
    fn features(&self) -> Features;
    /// A bit for each section with 16-bit cells.
    fn wide(&self) -> u32;
    /// One of the first [`Section::TABLES`] sections, or the window that starts with it.
    fn table(&self, section: Section) -> &[u8];
    fn names(&self) -> &[u8];
    fn help(&self) -> &[u8];
    /// The firmware's number for the tables' action `number`.
    fn action(&self, number: usize) -> usize;

    /// The same table by a route that the optimiser can see through, if there is one.
    #[inline(always)]
    fn constant(&self, section: Section) -> &[u8] {
        self.table(section)
    }

    /// Reads a token for the parser in `state`, by generated code if there is any.
    #[inline(always)]
    fn lap<'a, const AT_START: bool>(_state: usize, lap: &mut impl Lap<'a>) -> bool {
        lap.by_tables()
    }

    /// Calls `reduce` with `rule`, which generated code makes a constant.
    #[inline(always)]
    fn with_rule<R>(rule: usize, mut reduce: impl FnMut(usize) -> R) -> Option<R> {
        Some(reduce(rule))
    }

    #[inline(always)]
    fn uses(&self, feature: Features) -> bool {
        Self::LINKED.has(feature) && self.features().has(feature)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cells(&self, section: Section) -> Cells<'_> {
        let paged = is_paged(Self::LINKED);
        let wide = !paged && self.wide() >> section as u32 & 1 != 0;
        Cells::new(self.table(section), wide, paged)
    }
}

/// Tables read at places that may be constants, so that the reads fold away.
pub struct Folded<'a, T>(pub &'a T);

impl<T: Tables> Tables for Folded<'_, T> {
    const LINKED: Features = T::LINKED;

    #[inline(always)]
    fn features(&self) -> Features {
        self.0.features()
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        self.0.wide()
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        self.0.constant(section)
    }

    fn names(&self) -> &[u8] {
        self.0.names()
    }

    fn help(&self) -> &[u8] {
        self.0.help()
    }

    #[inline(always)]
    fn action(&self, number: usize) -> usize {
        self.0.action(number)
    }
}
