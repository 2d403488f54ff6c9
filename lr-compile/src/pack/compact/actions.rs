//! Splits each row of actions into a shared set of terminals that do what they usually do, and the
//! exceptions.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::stream::{Pair, size, width};
use super::{Interner, most_common};

/// A set is stored only if it spares more exceptions than a threshold. These are tried in turn.
const THRESHOLDS: [usize; 6] = [0, 1, 2, 4, 8, 16];
/// Real grammars use under a hundred, and the search is quadratic in their number.
const MOST_SETS: usize = 255;

pub struct Actions {
    /// For each row: its set, counted from 1 or 0 for none, and its index in `exceptions`.
    pub rows: Vec<(u32, usize)>,
    /// Distinct lists of terminals and their codes.
    pub exceptions: Vec<Vec<Pair>>,
    /// For each terminal: its class, and its usual code if it is in any set.
    pub terminals: Vec<Pair>,
    pub classes: usize,
    /// A bit for each set and class.
    pub members: Vec<Pair>,
}

/// Each of `rows` is distinct, and lists terminals with their codes. `states` use them.
pub fn split(rows: &[Vec<Pair>], terminals: usize, states: usize) -> Actions {
    let mut columns = vec![Vec::new(); terminals];
    for &(terminal, code) in rows.iter().flatten() {
        columns[terminal as usize].push(code);
    }
    let usual: Vec<u32> = columns.into_iter().map(most_common).collect();
    let mut candidates = Interner::default();
    let mut split_rows = Vec::new();
    for row in rows {
        let mut set = FixedBitSet::with_capacity(terminals);
        let is_usual = |cell: &&Pair| usual[cell.0 as usize] == cell.1;
        set.extend(row.iter().filter(is_usual).map(|cell| cell.0 as usize));
        let unusual = row.iter().filter(|cell| !is_usual(cell)).copied();
        split_rows.push((candidates.number(&set), unusual.collect()));
    }
    let analysis = Analysis {
        usual,
        candidates: candidates.items,
        rows: split_rows,
    };
    let attempts = THRESHOLDS.iter().map(|&threshold| analysis.attempt(threshold));
    let best = attempts.min_by_key(|actions| actions.estimated_bits(states));
    best.expect("there are thresholds")
}

struct Analysis {
    usual: Vec<u32>,
    /// The distinct sets of terminals that have their usual code in some row.
    candidates: Vec<FixedBitSet>,
    /// For each row: its candidate, and its other cells.
    rows: Vec<(usize, Vec<Pair>)>,
}

impl Analysis {
    /// Goes from the most valuable candidate down, and keeps those that do enough better than
    /// the best subset already kept.
    fn choose_sets(&self, threshold: usize) -> Vec<&FixedBitSet> {
        let mut users = vec![0; self.candidates.len()];
        for row in &self.rows {
            users[row.0] += 1;
        }
        let mut candidates: Vec<_> = self.candidates.iter().zip(users).collect();
        candidates.sort_by_cached_key(|(set, users)| Reverse(set.count_ones(..) * users));
        let mut sets = Vec::new();
        for (candidate, users) in candidates {
            let covered = largest_subset(&sets, candidate).map_or(0, |i| sets[i].count_ones(..));
            if (candidate.count_ones(..) - covered) * users > threshold && sets.len() < MOST_SETS {
                sets.push(candidate);
            }
        }
        sets
    }

    fn attempt(&self, threshold: usize) -> Actions {
        let sets = self.choose_sets(threshold);
        let cover = |candidate: &FixedBitSet| {
            let set = largest_subset(&sets, candidate);
            let mut left = candidate.clone();
            if let Some(index) = set {
                left.difference_with(sets[index]);
            }
            let left: Vec<Pair> = left.ones().map(|t| (t as u32, self.usual[t])).collect();
            (set.map_or(0, |index| index as u32 + 1), left)
        };
        let covers: Vec<_> = self.candidates.iter().map(cover).collect();
        let mut exceptions = Interner::default();
        let mut cells = Vec::new();
        let rows = self.rows.iter().map(|(candidate, unusual)| {
            let (set, left) = &covers[*candidate];
            cells.clone_from(unusual);
            cells.extend(left);
            cells.sort_unstable();
            (*set, exceptions.number(&cells))
        });
        let rows = rows.collect();
        let (terminals, examples) = self.classify(&sets);
        let bit = |set: &FixedBitSet, terminal: usize| (u32::from(set[terminal]), 0);
        let members = sets.iter().flat_map(|set| examples.iter().map(|&t| bit(set, t)));
        Actions {
            rows,
            exceptions: exceptions.items,
            terminals,
            classes: examples.len(),
            members: members.collect(),
        }
    }

    /// Terminals that are in the same sets form a class. Returns the table of terminals, and a
    /// member of each class.
    fn classify(&self, sets: &[&FixedBitSet]) -> (Vec<Pair>, Vec<usize>) {
        let mut classes = FxHashMap::default();
        let mut examples = Vec::new();
        let entry = |(terminal, &code): (usize, &u32)| {
            let signature: Vec<bool> = sets.iter().map(|set| set[terminal]).collect();
            if !signature.contains(&true) {
                return (0, 0);
            }
            let class = classes.entry(signature).or_insert_with(|| {
                examples.push(terminal);
                examples.len() as u32 - 1
            });
            (*class, code)
        };
        (self.usual.iter().enumerate().map(entry).collect(), examples)
    }
}

fn largest_subset(sets: &[&FixedBitSet], of: &FixedBitSet) -> Option<usize> {
    let subsets = (0..sets.len()).filter(|&index| sets[index].is_subset(of));
    subsets.max_by_key(|&index| sets[index].count_ones(..))
}

impl Actions {
    /// Supposes that the exceptions will be overlaid without a gap.
    fn estimated_bits(&self, states: usize) -> usize {
        let cells = self.exceptions.concat();
        let sets = self.rows.iter().map(|row| row.0 as usize).max();
        let state = width(sets.unwrap_or(0)) + width(cells.len() + self.terminals.len());
        states * state + size(&cells) + size(&self.terminals) + size(&self.members)
    }
}
