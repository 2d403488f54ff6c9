//! Whether a new blob treats every input that an old one accepts as the old one does.
//!
//! The graph of the two raises doubts. Where there are none, that is the proof. Each one is either
//! confirmed by an input on the real driver, or else leaves only a search.

mod search;
mod stack;
#[cfg(test)]
mod tests;
mod witness;

use std::collections::BTreeMap;

use lr_core_nostd::format::Section;

use crate::explore::{Device, Doubt, EdgeId, Ending, Graph, Paths, Tables};
use witness::{Judge, Sought};

/// The most changes that are listed, and the most additions.
const MOST_LISTED: usize = 100;

pub struct Comparison {
    /// Inputs that the old blob accepts, and the new one refuses or gives other calls for.
    pub changes: Inputs,
    /// Inputs that only the new blob accepts.
    pub additions: Inputs,
    /// If no change was found and yet none is ruled out, the bytes up to which all was tried.
    pub searched: Option<usize>,
}

/// One for each cause, shortest first.
#[derive(Default)]
pub struct Inputs {
    pub listed: Vec<Vec<u8>>,
    /// Whether causes were left untried, since so many are listed.
    pub has_more: bool,
}

pub fn compare<'t>(old: &'t Tables<'t>, new: &'t Tables<'t>) -> Comparison {
    let mut comparison = Comparison {
        changes: Inputs::default(),
        additions: Inputs::default(),
        searched: None,
    };
    if are_identical(old, new) {
        return comparison;
    }
    let forward = Graph::new(old, Some(new), Ending::Any);
    let backward = Graph::new(new, Some(old), Ending::Any);
    let (forward, backward) = (Paths::new(&forward), Paths::new(&backward));
    let judge = Judge::new(forward.graph, Device::new(new), Sought::Change);
    let is_settled;
    (comparison.changes, is_settled) = confirm(&forward, &judge);
    if !is_settled {
        let changes = &mut comparison.changes.listed;
        let alone = forward
            .graph
            .is_partial
            .then(|| Graph::new(old, None, Ending::Any));
        let alone = alone.as_ref().map(Paths::new);
        let paths = alone.as_ref().unwrap_or(&forward);
        let judge = Judge::new(paths.graph, Device::new(new), Sought::Change);
        match search::search(paths, &backward, &judge, changes.first().map(Vec::len)) {
            Ok(input) => changes.insert(0, input),
            Err(depth) => comparison.searched = changes.is_empty().then_some(depth),
        }
    }
    let judge = Judge::new(backward.graph, Device::new(old), Sought::Refusal);
    comparison.additions = confirm(&backward, &judge).0;
    comparison
}

fn are_identical(old: &Tables<'_>, new: &Tables<'_>) -> bool {
    let (old, new) = (old.blob, new.blob);
    // Names matter only where tokens go by name, and then `tokens` in the header is their hash.
    let mut sections = Section::ALL.iter().take(Section::Names as usize);
    (old.version(), old.header()) == (new.version(), new.header())
        && sections.all(|&section| old.section(section) == new.section(section))
}

/// An input for each doubt that the real driver bears out, and whether that leaves nothing open.
fn confirm(paths: &Paths<'_>, judge: &Judge<'_>) -> (Inputs, bool) {
    let mut doubts = BTreeMap::<Doubt, Vec<(usize, EdgeId)>>::new();
    for (bytes, edge) in paths.useful_edges() {
        for &doubt in &paths.graph.edges[edge].trail.doubts {
            doubts.entry(doubt).or_default().push((bytes, edge));
        }
    }
    if !stack::has_room(paths) {
        doubts.insert(Doubt::Stack, Vec::new());
    }
    let mut doubts = Vec::from_iter(doubts);
    doubts.sort_by_key(|(_, edges)| edges.first().map_or(0, |edge| edge.0));

    let (mut inputs, mut is_settled) = (Inputs::default(), paths.graph.is_complete());
    let mut failures = 0;
    for (doubt, edges) in doubts {
        let listed = &mut inputs.listed;
        let may_be_shortest =
            (edges.first().zip(listed.first())).is_some_and(|(edge, input)| edge.0 < input.len());
        if listed.len() >= MOST_LISTED && !may_be_shortest || failures >= MOST_LISTED {
            inputs.has_more = listed.len() >= MOST_LISTED;
            break;
        }
        match judge.witness(paths, doubt, &edges) {
            Some(input) if listed.contains(&input) => {}
            Some(input) => {
                listed.insert(listed.partition_point(|it| it.len() <= input.len()), input)
            }
            None => (is_settled, failures) = (false, failures + 1),
        }
    }
    inputs.has_more |= inputs.listed.len() > MOST_LISTED;
    inputs.listed.truncate(MOST_LISTED);
    (inputs, is_settled)
}
