//! Spreads sets along a relation in one pass: the Digraph algorithm of DeRemer and Pennello,
//! "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).

use super::TerminalSet;

/// Makes each `sets[x]` include `sets[y]` for every `y` that `edges` leads to from `x`.
pub fn spread(sets: &mut [TerminalSet], edges: &[Vec<u32>]) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = vec![UNSEEN; sets.len()];
    let mut open = Vec::new();
    // The search keeps its own stack, because chains are as long as the grammar makes them.
    let mut path = Vec::new();
    for root in 0..sets.len() {
        if low[root] != UNSEEN || edges[root].is_empty() {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        path.push((root, open.len(), 0));
        while let Some((node, depth, followed)) = path.last_mut() {
            let node = *node;
            let Some(next) = edges[node].get(*followed).map(|&next| next as usize) else {
                if low[node] == *depth {
                    for member in open.drain(*depth - 1..) {
                        low[member] = DONE;
                        include(sets, member, node);
                    }
                }
                path.pop();
                continue;
            };
            if low[next] == UNSEEN {
                open.push(next);
                low[next] = open.len();
                path.push((next, open.len(), 0));
            } else {
                *followed += 1;
                low[node] = low[node].min(low[next]);
                include(sets, node, next);
            }
        }
    }
}

fn include(sets: &mut [TerminalSet], into: usize, from: usize) {
    if let Ok([into, from]) = sets.get_disjoint_mut([into, from]) {
        into.union_with(from);
    }
}
