//! Where the driver's tables come from: a blob opened and checked, or constants compiled in.

mod blob;
mod firmware;
mod outline;
mod sources;
mod validate;
mod windows;

pub use blob::{Blob, Needs};
pub use firmware::{Firmware, LoadError};
pub use sources::{Builtin, Embedded, Flashed, Language};
pub use windows::{Pages, Slices, Windows};

use crate::format::{Cells, Features, Section};

/// Whether a driver that links `features` reads every table as a page.
pub const fn is_paged(features: Features) -> bool {
    !features.has(Features::LARGE)
}

/// A set of tables. Whatever is constant in an implementation folds out of the driver.
pub trait Tables {
    /// The parts of the driver that exist.
    const LINKED: Features;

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

    #[inline(always)]
    fn uses(&self, feature: Features) -> bool {
        Self::LINKED.has(feature) && self.features().has(feature)
    }

    #[inline(always)]
    fn cells(&self, section: Section) -> Cells<'_> {
        let paged = is_paged(Self::LINKED);
        let wide = !paged && self.wide() >> section as u32 & 1 != 0;
        Cells::new(self.table(section), wide, paged)
    }
}
