//! The lexer's tables. The runtime's `driver/scan.rs` describes the cells.

use lr_core_nostd::Features;
use lr_core_nostd::format::PAGE;
use lr_core_nostd::format::records::form::FAIL;

use super::comb::{self, Comb, Row};
use super::forms::Forms;
use super::{Plane, Width};
use crate::grammar::Grammar;
use crate::lexer::{Dfa, Pattern};

/// Sharing a row costs a second look-up, so it must save this many cells.
const WORTH_SHARING: isize = 4;
/// Rows that others may share. More would slow the compiler for little gain.
const MOST_SHARED: usize = 48;

#[derive(Default)]
pub struct LexTables {
    pub features: Features,
    pub check: Plane,
    pub next: Plane,
    pub forms: Plane,
    pub classes: Plane,
    /// The driver's state for each mode, and for recovery.
    pub modes: Vec<u32>,
    pub recovery: u32,
}

/// `None` if the tables do not fit.
pub fn pack(grammar: &Grammar, patterns: &[Pattern], dfa: &Dfa) -> Option<LexTables> {
    let mut forms = Forms::new(grammar, patterns);
    let outcomes: Vec<_> = dfa
        .states
        .iter()
        .map(|state| forms.code(state.found))
        .collect();
    // A state with no way on needs no row: the transition to it holds its match.
    let mut has_row: Vec<_> = dfa
        .states
        .iter()
        .map(|state| state.next.iter().any(Option::is_some))
        .collect();
    dfa.starts
        .iter()
        .chain([&dfa.recovery])
        .for_each(|&start| has_row[start] = true);
    let states: Vec<_> = (0..dfa.states.len())
        .filter(|&state| has_row[state])
        .collect();
    let shared = share_rows(dfa, &states);
    let row = |&state: &usize| {
        let columns = own_cells(dfa, state, shared[state]).map(|(class, _)| 1 + class);
        Row {
            columns: [0].into_iter().chain(columns).collect(),
            mistaken_for: None,
        }
    };
    let places = comb::place(&states.iter().map(row).collect::<Vec<_>>(), false)?;
    let mut place_of = vec![0; dfa.states.len()];
    states
        .iter()
        .zip(&places)
        .for_each(|(&state, &place)| place_of[state] = place as u32);

    let classes = dfa.states.first()?.next.len();
    let last_outcome = outcomes.iter().copied().max()?;
    let holds = |last: usize| {
        move |width: &Width| {
            last < width.states as usize && width.states + last_outcome < width.none - 1
        }
    };
    let check = Width::BOTH
        .into_iter()
        .find(holds(classes))
        .filter(|_| classes < PAGE)?;
    let next = Width::BOTH.into_iter().find(holds(*places.iter().max()?))?;
    let mut comb = Comb::new(&places, classes, 0);
    for (&state, &place) in states.iter().zip(&places) {
        comb.set(
            place,
            check.states + outcomes[state],
            place_of[shared[state].unwrap_or(state)],
        );
        for (class, to) in own_cells(dfa, state, shared[state]) {
            let code = match to {
                Some(to) if has_row[to] => place_of[to],
                _ => next.states + to.map_or(FAIL as u32, |to| outcomes[to]),
            };
            comb.set(place + 1 + class, 1 + class as u32, code);
        }
    }
    let (forms, features) = forms.finish()?;
    Some(LexTables {
        features,
        check: Plane::new(&comb.check, check.wide),
        next: Plane::new(&comb.next, next.wide),
        forms,
        classes: Plane {
            bytes: dfa.classes.iter().map(|class| class + 1).collect(),
            wide: false,
        },
        modes: dfa.starts.iter().map(|&start| place_of[start]).collect(),
        recovery: place_of[dfa.recovery],
    })
}

/// The classes on which `state` differs from the row that it shares, and where each leads.
fn own_cells(
    dfa: &Dfa,
    state: usize,
    shared: Option<usize>,
) -> impl Iterator<Item = (usize, Option<usize>)> {
    let cells = dfa.states[state].next.iter().copied().enumerate();
    cells.filter(move |&(class, to)| to != shared.and_then(|other| dfa.states[other].next[class]))
}

/// For each state, another whose row serves for the classes that its own lacks, as in flex. The
/// states of a keyword's letters share the row of the name that it might also be.
fn share_rows(dfa: &Dfa, states: &[usize]) -> Vec<Option<usize>> {
    let cells = |state: usize, shared| own_cells(dfa, state, shared).count() as isize;
    // A cell that cancels a shared one takes its byte and fails. That is as good as having no
    // transition only where the match fails anyway, and recovery would pass over the byte.
    let may_cancel = |state: usize, class: usize| {
        state != dfa.recovery
            && dfa.states[state].found.is_none()
            && dfa.states[dfa.recovery].next[class].is_none()
    };
    let mut order = states.to_vec();
    order.sort_by_key(|&state| {
        (
            !dfa.states[state].next.contains(&Some(state)),
            cells(state, None),
        )
    });
    let mut shared = vec![None; dfa.states.len()];
    let mut whole: Vec<usize> = Vec::new();
    for state in order {
        let usable = |&&other: &&usize| {
            own_cells(dfa, state, Some(other))
                .all(|(class, to)| to.is_some() || may_cancel(state, class))
        };
        let candidates = whole.iter().rev().take(MOST_SHARED).filter(usable);
        let alone = cells(state, None);
        match candidates
            .map(|&other| (cells(state, Some(other)), other))
            .min()
        {
            Some((left, other)) if alone - left >= WORTH_SHARING && 3 * left <= 2 * alone => {
                shared[state] = Some(other)
            }
            _ if alone >= WORTH_SHARING => whole.push(state),
            _ => {}
        }
    }
    shared
}
