//! Row displacement (Tarjan and Yao, 1979): lays sparse rows over each other, first fit, fullest first.

use fixedbitset::FixedBitSet;

use super::Width;

const ATTEMPTS: usize = 200;

pub struct Row {
    /// The cells that it takes, in order from column 0.
    pub columns: Vec<usize>,
    /// Column 0's check cell, read as a column: another row's look-up there would take that cell
    /// for its own, so no row may start that far before this one.
    pub mistaken_for: Option<usize>,
}

/// The place of each row, unless they outgrow 16-bit cells. If `pinned`, row 0 is at 0.
pub fn place(rows: &[Row], pinned: bool) -> Option<Vec<usize>> {
    let [narrow, wide] = Width::BOTH.map(|width| width.states as usize);
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by_key(|&index| {
        (
            index != 0 || !pinned,
            std::cmp::Reverse(rows[index].columns.len()),
        )
    });
    let mut best = first_fit(rows, &order, wide)?;
    if best.iter().max() >= Some(&(2 * narrow)) {
        return Some(best);
    }
    // A table this small may fit byte cells, and is quick to try in other orders: each moves
    // the row that ended up last further to the front.
    let mut places = best.clone();
    for attempt in 0..ATTEMPTS {
        let last = (0..order.len()).max_by_key(|&rank| places[order[rank]])?;
        let first = usize::from(pinned).min(last);
        order[first + attempt * 7 % (last - first + 1)..=last].rotate_right(1);
        places = first_fit(rows, &order, wide)?;
        if places.iter().max() < best.iter().max() {
            best.clone_from(&places);
        }
    }
    Some(best)
}

fn first_fit(rows: &[Row], order: &[usize], limit: usize) -> Option<Vec<usize>> {
    let widest = rows
        .iter()
        .filter_map(|row| row.columns.last())
        .max()
        .map_or(0, |last| last + 1);
    let mut taken = FixedBitSet::with_capacity(limit + widest);
    let (mut starts, mut barred) = (taken.clone(), taken.clone());
    let mut places = vec![0; rows.len()];
    let mut first_free = 0;
    for &index in order {
        let Row {
            columns,
            mistaken_for,
        } = &rows[index];
        let before = |place: usize| mistaken_for.and_then(|column| place.checked_sub(column));
        let fits = |&place: &usize| {
            columns.iter().all(|column| !taken[place + column])
                && !barred[place]
                && before(place).is_none_or(|start| !starts[start])
        };
        let place = (first_free..limit).find(fits)?;
        taken.extend(columns.iter().map(|column| place + column));
        starts.insert(place);
        barred.extend(before(place));
        places[index] = place;
        while first_free < limit && (taken[first_free] || barred[first_free]) {
            first_free += 1;
        }
    }
    Some(places)
}

/// The cells of both planes, as they are filled in.
pub struct Comb {
    pub check: Vec<u32>,
    pub next: Vec<u32>,
    unowned: u32,
}

impl Comb {
    /// `reach` is the last column that a look-up may check. All of those lie inside `check`.
    pub fn new(places: &[usize], reach: usize, unowned: u32) -> Self {
        let length = places.iter().max().map_or(0, |last| last + reach + 1);
        Self {
            check: vec![unowned; length],
            next: Vec::new(),
            unowned,
        }
    }

    pub fn set(&mut self, cell: usize, check: u32, next: u32) {
        self.check
            .resize(self.check.len().max(cell + 1), self.unowned);
        self.next.resize(self.next.len().max(cell + 1), 0);
        (self.check[cell], self.next[cell]) = (check, next);
    }
}
