//! Merges the states of the DFA that act alike, and then the bytes that do.

use super::{Dfa, State};
use crate::partition;

pub fn minimise(dfa: Dfa) -> Dfa {
    let live = |state: &State| state.next.iter().map(Option::is_some).collect::<Vec<_>>();
    let kinds = partition::number(dfa.states.iter().map(|state| (state.found, live(state))));
    let merged = partition::refine(kinds, |state| {
        dfa.states[state].next.iter().flatten().copied()
    });
    let mut states: Vec<State> = Vec::new();
    for (state, &number) in dfa.states.iter().zip(&merged) {
        if number == states.len() {
            states.push(State {
                next: state
                    .next
                    .iter()
                    .map(|next| next.map(|next| merged[next]))
                    .collect(),
                ..*state
            });
        }
    }

    let old_classes = states.first().map_or(0, |state| state.next.len());
    let column = |class: usize| {
        states
            .iter()
            .map(|state| state.next[class])
            .collect::<Vec<_>>()
    };
    let classes = partition::number((0..old_classes).map(column));
    for state in &mut states {
        let mut next = vec![None; classes.iter().max().map_or(0, |last| last + 1)];
        classes
            .iter()
            .zip(&state.next)
            .for_each(|(&class, &to)| next[class] = to);
        state.next = next;
    }
    Dfa {
        classes: dfa.classes.map(|class| classes[usize::from(class)] as u8),
        states,
        starts: dfa.starts.iter().map(|&start| merged[start]).collect(),
        recovery: merged[dfa.recovery],
    }
}
