//! Whether the new stack is deep enough for whatever the old one holds.

use std::collections::VecDeque;

use crate::explore::{Body, Graph, ItemId, NEW, OLD, Paths};

/// How often an item's depth may rise before it is taken to have no bound.
const MOST_RISES: u8 = 24;
const UNBOUNDED: i64 = i64::MAX / 2;

pub fn has_room(paths: &Paths<'_>) -> bool {
    let graph = paths.graph;
    let [old, new] = graph.stack_sizes().map(|size| size as i64);
    let depths = |item| graph.depths(item).map(|depth| depth as i64);
    let deepest = most_beneath(paths, |item| depths(item)[NEW]);
    let most_ahead = most_beneath(paths, |item| depths(item)[NEW] - depths(item)[OLD]);
    graph.edges.iter().all(|edge| {
        let peaks = edge.trail.peaks.map(|peak| peak as i64);
        // Either the new stack never gets full here, or the old one would be full first.
        let fits = |(deepest, ahead): (i64, i64)| {
            deepest + peaks[NEW] <= new || ahead + peaks[NEW] - peaks[OLD] <= new - old
        };
        peaks[NEW] == 0
            || deepest[edge.head]
                .zip(most_ahead[edge.head])
                .is_none_or(fits)
    })
}

/// For each item that a record can reach, the most weight that can lie beneath its context.
fn most_beneath(paths: &Paths<'_>, weight: impl Fn(ItemId) -> i64) -> Vec<Option<i64>> {
    let count = paths.graph.item_count();
    let (mut most, mut rises, mut is_queued) =
        (vec![None; count], vec![0; count], vec![false; count]);
    most[Graph::ACCEPTED] = Some(0);
    let mut queue = VecDeque::from([Graph::ACCEPTED]);
    while let Some(head) = queue.pop_front() {
        is_queued[head] = false;
        rises[head] += 1;
        if rises[head] > MOST_RISES {
            most[head] = Some(UNBOUNDED);
        }
        let beneath = most[head].unwrap_or(0);
        for edge in paths.edges_into(head) {
            let items = match paths.graph.edges[edge].body {
                Body::Empty => [None, None],
                Body::Read(item, _) => [Some((item, 0)), None],
                Body::Join(lower, upper) => [Some((lower, 0)), Some((upper, weight(lower)))],
            };
            for (item, more) in items.into_iter().flatten() {
                let depth = Some(if beneath == UNBOUNDED {
                    beneath
                } else {
                    beneath + more
                });
                if depth > most[item] {
                    most[item] = depth;
                    if !std::mem::replace(&mut is_queued[item], true) {
                        queue.push_back(item);
                    }
                }
            }
        }
    }
    most
}
