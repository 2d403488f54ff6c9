//! Finds the states of an automaton that act alike (Moore, 1956).

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Numbers the distinct keys in order of first appearance.
pub fn number<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    keys.map(|key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    })
    .collect()
}

/// Splits `classes` until the members of each have their successors in the same classes.
pub fn refine<I: Iterator<Item = usize>>(
    mut classes: Vec<usize>,
    successors: impl Fn(usize) -> I,
) -> Vec<usize> {
    loop {
        let mut members = vec![0usize; classes.len()];
        classes.iter().for_each(|&class| members[class] += 1);
        let finer = number(classes.iter().enumerate().map(|(state, &class)| {
            let shared = successors(state).take_while(|_| members[class] > 1);
            (
                class,
                shared.map(|next| classes[next] as u32).collect::<Vec<_>>(),
            )
        }));
        if finer == classes {
            return classes;
        }
        classes = finer;
    }
}
