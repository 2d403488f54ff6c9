//! A set of tables, wherever they lie. Whatever is constant in one folds out of the driver.

use crate::format::v2::Shape;
use crate::format::{Cells, Features, PAGE, Section};

/// What firmware has of the driver. Every test of these is decided at compile time, which is how a
/// feature costs nothing to the grammars that do not use it.
pub trait Links {
    const LINKED: Features;
    /// The oldest format that it reads, and the newest.
    const FORMATS: [u8; 2];
}

pub trait Tables: Links {
    fn version(&self) -> u8;
    /// The parts of the driver that these tables use.
    fn features(&self) -> Features;
    /// A bit for each section with 16-bit cells.
    fn wide(&self) -> u32;
    fn table(&self, section: Section) -> &[u8];

    /// The firmware's number for the tables' action `number`.
    #[inline(always)]
    fn action(&self, number: usize) -> usize {
        number
    }

    /// The class of `byte`, unless there is no lexer.
    #[inline(always)]
    fn class(&self, byte: u8) -> Option<u8> {
        let classes: &[u8; PAGE] = self.table(Section::Classes).first_chunk()?;
        classes.get(usize::from(byte)).copied()
    }

    /// In format 1 it has no state, so that the fast path takes no byte.
    #[inline(always)]
    fn shape(&self) -> Shape {
        match self.table(Section::Classes).last_chunk() {
            Some(&bytes) if !self.is_format_1() => Shape::from_bytes(bytes),
            _ => Shape::default(),
        }
    }

    #[inline(always)]
    fn is_format_1(&self) -> bool {
        Self::FORMATS[0] == 1 && (Self::FORMATS[1] == 1 || self.version() == 1)
    }

    #[inline(always)]
    fn uses(&self, feature: Features) -> bool {
        Self::LINKED.has(feature) && self.features().has(feature)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cells(&self, section: Section) -> Cells<'_> {
        Cells::new(self.table(section), self.wide() >> section as u32 & 1 != 0)
    }
}
