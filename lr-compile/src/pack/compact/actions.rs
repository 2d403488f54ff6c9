//! Splits each row of actions into a shared set of terminals that do what they usually do, and the
//! exceptions.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::stream::{Pair, size, width};
use super::{Interner, by_frequency};

/// A set is stored only if it spares more exceptions than a threshold. These are tried in turn.
const THRESHOLDS: [usize; 6] = [0, 1, 2, 4, 8, 16];
/// Real grammars use under a hundred, and the search is quadratic in their number.
const MOST_SETS: usize = 255;
/// How many usual codes a terminal may have. More than one pays where keywords are also names.
const MOST_LAYERS: usize = 3;

pub struct Actions {
    /// For each row: its set, counted from 1 or 0 for none, and its index in `exceptions`.
    pub rows: Vec<(u32, usize)>,
    /// Distinct lists of terminals and their codes.
    pub exceptions: Vec<Vec<Pair>>,
    /// For each layer and terminal: its class, and its usual code if any set uses that.
    pub terminals: Vec<Pair>,
    pub classes: usize,
    /// For each set and class: the layer, counted from 1, or 0 for none.
    pub members: Vec<Pair>,
}

/// Each of `rows` is distinct, and lists terminals with their codes. `states` use them.
pub fn split(rows: &[Vec<Pair>], terminals: usize, states: usize) -> Actions {
    let mut columns = vec![Vec::new(); terminals];
    for &(terminal, code) in rows.iter().flatten() {
        columns[terminal as usize].push(code);
    }
    let ranked: Vec<_> = columns.into_iter().map(by_frequency).collect();
    let bits = |actions: &Actions| actions.estimated_bits(states);
    let best_with = |layers| {
        let analysis = Analysis::new(rows, &ranked, layers);
        let attempts = THRESHOLDS.iter().map(|&least| analysis.attempt(least));
        attempts.min_by_key(bits).expect("there are thresholds")
    };
    std::cmp::min_by_key(best_with(1), best_with(MOST_LAYERS), bits)
}

/// A member of a set is a terminal with one of its usual codes: `layer * terminals + terminal`.
struct Analysis {
    terminals: usize,
    /// The code of each member.
    usual: Vec<u32>,
    /// The distinct sets of members that rows have.
    candidates: Vec<FixedBitSet>,
    /// For each row: its candidate, and its other cells.
    rows: Vec<(usize, Vec<Pair>)>,
}

impl Analysis {
    /// `ranked` has each terminal's codes, the commonest first.
    fn new(rows: &[Vec<Pair>], ranked: &[Vec<u32>], layers: usize) -> Self {
        let terminals = ranked.len();
        let layer = |n: usize| ranked.iter().map(move |codes| *codes.get(n).unwrap_or(&0));
        let usual: Vec<u32> = (0..layers).flat_map(layer).collect();
        let mut candidates = Interner::default();
        let split_row = |row: &Vec<Pair>| {
            let (mut set, mut unusual) = (FixedBitSet::with_capacity(usual.len()), Vec::new());
            for &(terminal, code) in row {
                let mut members = (0..layers).map(|n| n * terminals + terminal as usize);
                match members.find(|&member| usual[member] == code) {
                    Some(member) => set.insert(member),
                    None => unusual.push((terminal, code)),
                }
            }
            (candidates.number(&set), unusual)
        };
        Self {
            terminals,
            rows: rows.iter().map(split_row).collect(),
            candidates: candidates.items,
            usual,
        }
    }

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
            let cell = |member: usize| ((member % self.terminals) as u32, self.usual[member]);
            let left: Vec<Pair> = left.ones().map(cell).collect();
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
        let (terminals, classes) = self.classify(&sets);
        let members = (0..sets.len()).flat_map(|set| classes.iter().map(move |c| (c[set], 0)));
        Actions {
            rows,
            exceptions: exceptions.items,
            terminals,
            classes: classes.len(),
            members: members.collect(),
        }
    }

    /// Terminals that are in the same layer of every set form a class. Returns the table of
    /// terminals, and those layers for each class.
    fn classify(&self, sets: &[&FixedBitSet]) -> (Vec<Pair>, Vec<Vec<u32>>) {
        let mut table = vec![(0, 0); self.usual.len()];
        let mut layers = vec![vec![0; sets.len()]; self.terminals];
        for (index, set) in sets.iter().enumerate() {
            for member in set.ones() {
                layers[member % self.terminals][index] = (member / self.terminals) as u32 + 1;
                table[member].1 = self.usual[member];
            }
        }
        // A terminal in no set has no usual code, so any class will do for it.
        let mut classes = Interner::default();
        for (entry, layers) in table.iter_mut().zip(&layers) {
            if layers.iter().any(|&layer| layer != 0) {
                entry.0 = classes.number(layers) as u32;
            }
        }
        (table, classes.items)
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
