//! Places an automaton's states in columns and routes its transitions between them.
//!
//! This is the layered method of Sugiyama, Tagawa and Toda ("Methods for visual understanding of
//! hierarchical system structures", 1981). A state's column is its distance from the start, so a
//! transition leads at most one column to the right. One that leads back takes a lane through each
//! column on its way. All transitions into a state carry the same symbol, so they share their lanes.

use std::collections::{BTreeMap, VecDeque};

/// Between the boxes of a column.
const BOX_GAP: f64 = 18.0;
/// Between lanes.
const LANE_GAP: f64 = 9.0;
/// Between columns, where edges bend.
pub const COLUMN_GAP: f64 = 72.0;
/// Rounds of ordering and of placing.
const SWEEPS: usize = 8;

/// The room that a state needs.
pub struct Size {
    /// For the symbol on the arrow into it.
    pub label: f64,
    pub width: f64,
    pub height: f64,
}

/// From left to right: the labels, then the boxes.
#[derive(Clone, Copy, Default)]
pub struct Column {
    pub left: f64,
    pub boxes: f64,
    pub right: f64,
}

pub struct Layout {
    pub columns: Vec<Column>,
    /// Each state's column.
    pub column: Vec<usize>,
    /// The height of each state's middle.
    pub middle: Vec<f64>,
    /// The height of the lane that leads back to a state through a column, by state and column.
    pub lanes: BTreeMap<(usize, usize), f64>,
    pub width: f64,
    pub height: f64,
}

/// The edges of a breadth-first tree from state 0, parents first.
pub fn spanning_tree(states: usize, edges: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut successors = vec![Vec::new(); states];
    for &(from, to) in edges {
        successors[from].push(to);
    }
    let mut seen = vec![false; states];
    seen[0] = true;
    let (mut tree, mut queue) = (Vec::new(), VecDeque::from([0]));
    while let Some(from) = queue.pop_front() {
        for &to in &successors[from] {
            if !std::mem::replace(&mut seen[to], true) {
                tree.push((from, to));
                queue.push_back(to);
            }
        }
    }
    tree
}

/// A box or a lane.
#[derive(Default)]
struct Slot {
    /// With the gap that it keeps to its neighbours.
    height: f64,
    middle: f64,
    /// The slots that it is joined to in the column before, and in the one after.
    links: [Vec<usize>; 2],
    /// Likewise in its own column.
    beside: Vec<usize>,
}

pub fn lay_out(sizes: &[Size], edges: &[(usize, usize)]) -> Layout {
    let mut column = vec![0; sizes.len()];
    let mut stacks = vec![vec![0]];
    for (from, to) in spanning_tree(sizes.len(), edges) {
        column[to] = column[from] + 1;
        stacks.resize(column[to] + 1, Vec::new());
        stacks[column[to]].push(to);
    }
    let columns = measure(&stacks, sizes);

    let slot = |height| Slot {
        height,
        ..Slot::default()
    };
    let mut slots: Vec<_> = sizes
        .iter()
        .map(|size| slot(size.height + BOX_GAP))
        .collect();
    let mut lanes = BTreeMap::new();
    for &(from, to) in edges {
        if column[to] > column[from] {
            link(&mut slots, from, to);
            continue;
        }
        let mut last = to;
        for (at, stack) in stacks
            .iter_mut()
            .enumerate()
            .take(column[from] + 1)
            .skip(column[to])
        {
            last = *lanes.entry((to, at)).or_insert_with(|| {
                let lane = slots.len();
                slots.push(slot(LANE_GAP));
                stack.push(lane);
                match last == to {
                    true => slots[lane].beside.push(to),
                    false => link(&mut slots, last, lane),
                }
                lane
            });
        }
        slots[last].beside.push(from);
    }

    arrange(&mut stacks, &mut slots);
    let top = slots
        .iter()
        .map(|slot| slot.middle - slot.height / 2.0)
        .fold(f64::MAX, f64::min);
    let bottom = slots
        .iter()
        .map(|slot| slot.middle + slot.height / 2.0)
        .fold(top, f64::max);
    let middle = |slot: usize| (slots[slot].middle - top + BOX_GAP).round();
    Layout {
        width: columns.last().map_or(0.0, |last| last.right) + COLUMN_GAP,
        height: (bottom - top + 2.0 * BOX_GAP).round(),
        middle: (0..sizes.len()).map(middle).collect(),
        lanes: lanes
            .into_iter()
            .map(|(key, lane)| (key, middle(lane)))
            .collect(),
        columns,
        column,
    }
}

fn link(slots: &mut [Slot], left: usize, right: usize) {
    slots[left].links[1].push(right);
    slots[right].links[0].push(left);
}

fn measure(stacks: &[Vec<usize>], sizes: &[Size]) -> Vec<Column> {
    let mut left = BOX_GAP;
    let column = |stack: &Vec<usize>| {
        let widest = |of: fn(&Size) -> f64| {
            stack
                .iter()
                .map(|&state| of(&sizes[state]))
                .fold(0.0, f64::max)
                .ceil()
        };
        let boxes = left + widest(|size| size.label);
        let column = Column {
            left,
            boxes,
            right: boxes + widest(|size| size.width),
        };
        left = column.right + COLUMN_GAP;
        column
    };
    stacks.iter().map(column).collect()
}

/// Sweeps right and left, moving each slot towards the mean of those it is joined to.
fn arrange(stacks: &mut [Vec<usize>], slots: &mut [Slot]) {
    for stack in stacks.iter() {
        place(
            &stack.iter().map(|&slot| (0.0, slot)).collect::<Vec<_>>(),
            slots,
        );
    }
    for sweep in 0..=2 * SWEEPS {
        let side = sweep % 2;
        for step in 0..stacks.len() {
            let stack = &mut stacks[[step, stacks.len() - 1 - step][side]];
            let wish = |&id: &usize| {
                let slot = &slots[id];
                let joined = || slot.links[side].iter().chain(&slot.beside);
                match joined().count() {
                    0 => (slot.middle, id),
                    count => (
                        joined().map(|&other| slots[other].middle).sum::<f64>() / count as f64,
                        id,
                    ),
                }
            };
            let mut wishes: Vec<_> = stack.iter().map(wish).collect();
            // Only sweeps to the right reorder: they keep a tree free of crossings.
            if side == 0 {
                wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
                *stack = wishes.iter().map(|&(_, slot)| slot).collect();
            }
            place(&wishes, slots);
        }
    }
}

/// Stacks slots in the given order, with the least squared distance from the heights they wish
/// for, by pooling adjacent violators (Ayer and others, 1955).
fn place(wishes: &[(f64, usize)], slots: &mut [Slot]) {
    let mut packed = 0.0;
    // Runs of touching slots: the sum of the shifts that they wish for, and how many they are.
    let mut runs: Vec<(f64, usize)> = Vec::new();
    for &(wish, slot) in wishes {
        let slot = &mut slots[slot];
        slot.middle = packed + slot.height / 2.0;
        packed += slot.height;
        let (mut sum, mut count) = (wish - slot.middle, 1);
        while let Some(above) = runs.pop_if(|above| above.0 / above.1 as f64 > sum / count as f64) {
            (sum, count) = (sum + above.0, count + above.1);
        }
        runs.push((sum, count));
    }
    let shifts = runs
        .iter()
        .flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for (&(_, slot), shift) in wishes.iter().zip(shifts) {
        slots[slot].middle += shift;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_overlaps_and_every_edge_has_a_route() {
        let sizes: Vec<_> = (0..60)
            .map(|i| Size {
                label: 20.0,
                width: 80.0,
                height: f64::from(30 + i % 5 * 16),
            })
            .collect();
        let edges: Vec<_> = (0..60)
            .flat_map(|i| {
                [
                    (i, (2 * i + 1) % 60),
                    (i, (2 * i + 2) % 60),
                    (i, i * 7 % 60),
                ]
            })
            .collect();
        let layout = lay_out(&sizes, &edges);
        for (from, to) in edges {
            assert!(layout.column[to] <= layout.column[from] + 1);
            assert!(
                (layout.column[to]..=layout.column[from])
                    .all(|at| layout.lanes.contains_key(&(to, at)))
            );
        }
        for (a, size) in sizes.iter().enumerate() {
            let clear = |y: f64| (y - layout.middle[a]).abs() - size.height / 2.0;
            for b in (0..a).filter(|&b| layout.column[a] == layout.column[b]) {
                assert!(clear(layout.middle[b]) > sizes[b].height / 2.0);
            }
            for (&(_, at), &y) in &layout.lanes {
                assert!(at != layout.column[a] || clear(y) > 0.0);
            }
        }
    }
}
