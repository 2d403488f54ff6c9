//! Overlays sparse rows in one array, longest first and each at the first place where it fits
//! (Tarjan and Yao, "Storing a Sparse Table", 1979).

use std::cmp::Reverse;

use super::stream::Pair;

/// What a cell bears to show whose it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// Its key, which tells rows apart only if no two have the same base.
    Key,
    /// Its row's index.
    Row,
}

pub struct Overlay {
    /// A row's cell for `key` is at `base - key - 1`. An empty row has base 0.
    pub bases: Vec<u32>,
    /// Marks and values.
    pub cells: Vec<Pair>,
}

/// An endless set of places, which answers for 64 neighbours at once.
#[derive(Default)]
struct Taken(Vec<u64>);

impl Taken {
    fn insert(&mut self, place: usize) {
        self.0.resize(self.0.len().max(place / 64 + 1), 0);
        self.0[place / 64] |= 1 << (place % 64);
    }

    /// A bit for each free place from `first` on.
    fn free_from(&self, first: usize) -> u64 {
        let word = |index: usize| u128::from(self.0.get(index).copied().unwrap_or(0));
        !((word(first / 64 + 1) << 64 | word(first / 64)) >> (first % 64)) as u64
    }
}

/// Each row is its keys and their values, which are not 0.
pub fn overlay(rows: &[Vec<Pair>], mark: Mark) -> Overlay {
    /// Looking further back than this gains almost nothing, and would take quadratic time.
    const REACH: usize = 1 << 16;
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by_key(|&index| Reverse(rows[index].len()));
    let (mut taken, mut taken_bases) = (Taken::default(), Taken::default());
    let (mut bases, mut cells) = (vec![0; rows.len()], Vec::new());
    for index in order {
        let row = &rows[index];
        let Some(last_key) = row.iter().map(|cell| cell.0 as usize).max() else {
            break;
        };
        let mut first = cells.len().saturating_sub(REACH) + last_key + 1;
        let base = loop {
            let narrow = |fits: u64, cell: &Pair| {
                Some(fits & taken.free_from(first - cell.0 as usize - 1)).filter(|&fits| fits != 0)
            };
            match row.iter().try_fold(taken_bases.free_from(first), narrow) {
                Some(fits) => break first + fits.trailing_zeros() as usize,
                None => first += 64,
            }
        };
        bases[index] = base as u32;
        if mark == Mark::Key {
            taken_bases.insert(base);
        }
        for &(key, value) in row {
            let place = base - key as usize - 1;
            taken.insert(place);
            cells.resize(cells.len().max(place + 1), (0, 0));
            cells[place] = match mark {
                Mark::Key => (key, value),
                Mark::Row => (index as u32, value),
            };
        }
    }
    Overlay { bases, cells }
}
