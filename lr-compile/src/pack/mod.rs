//! Packs tables into a blob. Each file writes the sections that one part of the driver reads.

mod blob;
mod comb;
pub mod compact;
pub mod dense;
pub mod fast;
pub mod format1;
mod framing;
mod labels;
mod lexer;
mod meaning;
pub mod precedence;
mod rules;
mod sections;

pub use blob::{Packed, assemble, newer_than_format_1, value_features, wide_bits};
pub use labels::LabelTable;
pub use lexer::pack as lexer;

use std::collections::BTreeMap;
use std::hash::Hash;

use lr_core_nostd::Features;
use lr_core_nostd::format::Cells;
use rustc_hash::FxHashMap;

use crate::grammar::{IdVec, RuleId, StateId};

/// The bytes of one section.
#[derive(Clone, Debug, Default)]
pub struct Plane {
    pub bytes: Vec<u8>,
    /// Whether its cells have 16 bits.
    pub wide: bool,
}

impl Plane {
    pub fn new(cells: &[u32], wide: bool) -> Self {
        let width = 1 + usize::from(wide);
        Self {
            bytes: cells
                .iter()
                .flat_map(|cell| cell.to_le_bytes().into_iter().take(width))
                .collect(),
            wide,
        }
    }

    pub fn bytes(bytes: Vec<u8>) -> Self {
        Self { bytes, wide: false }
    }

    /// The same cells in 16 bits. Those from `top` up keep their distance from `none`, and with
    /// `coded`, others from `states` on keep theirs from that.
    fn widened(&self, top: u32, coded: bool) -> Self {
        let [narrow, wide] = Width::BOTH;
        let widen = |&cell: &u8| match u32::from(cell) {
            cell if cell >= top => wide.none - (narrow.none - cell),
            cell if coded && cell >= narrow.states => wide.states + (cell - narrow.states),
            cell => cell,
        };
        match self.wide {
            true => self.clone(),
            false => Self::new(&self.bytes.iter().map(widen).collect::<Vec<_>>(), true),
        }
    }

    /// As narrow as the cells allow, unless one needs more than 16 bits.
    pub fn fitting(cells: &[u32]) -> Option<Self> {
        let most = u16::try_from(cells.iter().copied().max().unwrap_or(0)).ok()?;
        Some(Self::new(cells, most > 0xFF))
    }
}

/// The reserved values of a comb's cells at one width.
#[derive(Clone, Copy)]
struct Width {
    wide: bool,
    /// The first cell that is not a state.
    states: u32,
    none: u32,
    /// How many cells from `states` up are for matches or reductions.
    codes: u32,
}

impl Width {
    const BOTH: [Self; 2] = [Self::of(false), Self::of(true)];

    /// The narrowest that has states up to `last_state`, and rules or matches up to `last_code`.
    fn holding(last_state: usize, last_code: u32) -> Option<Self> {
        Self::BOTH.into_iter().find(|width| {
            last_state < width.states as usize && width.states + last_code < width.none - 1
        })
    }

    const fn of(wide: bool) -> Self {
        let cells = Cells::new(&[], wide);
        Self {
            wide,
            states: cells.states() as u32,
            none: cells.none() as u32,
            codes: cells.codes() as u32,
        }
    }
}

/// What the lexer gives the blob.
#[derive(Default)]
pub struct LexTables {
    pub features: Features,
    pub check: Plane,
    pub next: Plane,
    pub forms: Plane,
    pub classes: Plane,
    /// The driver's state for each mode, and for recovery.
    pub modes: Vec<u32>,
    pub recovery: u32,
}

/// What a layout of the parse tables gives the blob.
pub struct ParseTables {
    /// The layout's own feature, and any other that it needs.
    pub features: Features,
    pub check: Plane,
    pub next: Plane,
    pub programs: Plane,
    /// Every byte that the driver reads to choose a shift, a reduction or a goto.
    pub table_bytes: usize,
    /// The driver's numbers for the machine's states, and the rules of its numbers, for traces.
    pub state_codes: IdVec<StateId, u32>,
    pub rule_codes: BTreeMap<u32, RuleId>,
    /// In place of `state_codes` for the precedence engine, where a state may have several numbers.
    pub pair_codes: Vec<(StateId, u32)>,
}

/// Those of `features` that are wanted.
pub fn features<const N: usize>(features: [(bool, Features); N]) -> Features {
    let wanted = features.into_iter().filter(|feature| feature.0);
    wanted.fold(Features::default(), |all, feature| all.with(feature.1))
}

/// Numbers distinct values in the order in which they first come.
struct Interner<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        let (items, numbers) = Default::default();
        Self { items, numbers }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    fn number(&mut self, item: &T) -> usize {
        self.numbers.get(item).copied().unwrap_or_else(|| {
            self.numbers.insert(item.clone(), self.items.len());
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
