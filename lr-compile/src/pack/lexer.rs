//! The lexer's tables. The runtime's `driver/scan.rs` describes the cells.

use lr_core_nostd::Features;
use lr_core_nostd::format::PAGE;

use super::comb::{self, Comb, Row};
use super::forms::Forms;
use super::{Plane, Width};
use crate::grammar::Grammar;
use crate::lexer::{Dfa, Pattern};

/// Sharing a row costs a second look-up, so it must save this many cells.
const WORTH_SHARING: usize = 4;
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
    let rows: Vec<_> = (0..dfa.states.len())
        .filter(|&state| has_row[state])
        .collect();
    let shared = &share_rows(dfa, &rows);
    let own_cells = |state: usize| {
        let inherited = move |class: usize| {
            shared[state].and_then(|other: usize| dfa.states[other].next[class])
        };
        let cells = dfa.states[state]
            .next
            .iter()
            .enumerate()
            .filter(move |&(class, &to)| to != inherited(class));
        cells.filter_map(|(class, to)| Some((1 + class, (*to)?)))
    };
    let row = |&state: &usize| Row {
        columns: [0]
            .into_iter()
            .chain(own_cells(state).map(|cell| cell.0))
            .collect(),
        mistaken_for: None,
    };
    let places = comb::place(
        &rows.iter().map(row).collect::<Vec<_>>(),
        Width::of(true).states as usize,
    )?;
    let mut place_of = vec![0; dfa.states.len()];
    rows.iter()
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
    for (&state, &place) in rows.iter().zip(&places) {
        comb.set(
            place,
            check.states + outcomes[state],
            place_of[shared[state].unwrap_or(state)],
        );
        for (column, to) in own_cells(state) {
            comb.set(
                place + column,
                column as u32,
                if has_row[to] {
                    place_of[to]
                } else {
                    next.states + outcomes[to]
                },
            );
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

/// For each state, another whose row serves for the classes that its own lacks, as in flex. The
/// states of a keyword's letters share the row of the name that it might also be.
fn share_rows(dfa: &Dfa, rows: &[usize]) -> Vec<Option<usize>> {
    let live = |state: usize| dfa.states[state].next.iter().flatten().count();
    let loops = |state: usize| dfa.states[state].next.contains(&Some(state));
    let mut order = rows.to_vec();
    order.sort_by_key(|&state| (!loops(state), live(state)));
    let mut shared = vec![None; dfa.states.len()];
    let mut whole: Vec<usize> = Vec::new();
    for state in order {
        let saving = |other: usize| {
            let pairs = dfa.states[state]
                .next
                .iter()
                .zip(&dfa.states[other].next)
                .filter(|pair| pair.1.is_some());
            pairs
                .map(|(own, theirs)| own.map(|_| usize::from(own == theirs)))
                .sum::<Option<usize>>()
        };
        let best = whole
            .iter()
            .rev()
            .take(MOST_SHARED)
            .filter_map(|&other| Some((saving(other)?, other)))
            .max();
        match best.filter(|&(saving, _)| saving >= WORTH_SHARING && 2 * saving >= live(state)) {
            Some((_, other)) => shared[state] = Some(other),
            None if live(state) >= WORTH_SHARING => whole.push(state),
            None => {}
        }
    }
    shared
}
