//! The lexer's tables in format 1. The runtime's `lookup/format1/lexer.rs` describes the cells.

use lr_core_nostd::format::PAGE;
use lr_core_nostd::format::v1::LEX_SCALE;
use lr_core_nostd::format::v1::form::{FAIL, FIRST, LISTED, SKIP};

use super::forms::Forms;
use crate::grammar::Grammar;
use crate::lexer::{Dfa, Pattern};
use crate::pack::comb::{self, Comb, Row};
use crate::pack::{LexTables, Plane, Width};

/// Sharing a row costs a second look-up, so it must save this many cells.
const WORTH_SHARING: isize = 4;
/// Rows that others may share. More would slow the compiler for little gain.
const MOST_SHARED: usize = 48;

/// Where a byte leads.
#[derive(Clone, Copy)]
enum Onward {
    State(u32),
    Match(u32),
}

impl Onward {
    fn code(self, width: Width) -> u32 {
        match self {
            Self::State(number) => number,
            Self::Match(found) => width.states + found,
        }
    }
}

/// The DFA, with its matches numbered.
struct Rows<'a> {
    dfa: &'a Dfa,
    outcomes: Vec<u32>,
    classes: usize,
    /// The states that have a row. One with no way on needs none: the transition to it holds its match.
    states: Vec<usize>,
    /// The driver's number for each of those.
    numbers: Vec<Option<usize>>,
    /// The classes that a token with no details takes with it, so that they cost no match of their own.
    blanks: Vec<usize>,
}

/// `None` if the tables do not fit.
pub fn pack(
    grammar: &Grammar,
    patterns: &[Pattern],
    dfa: &Dfa,
    dense: bool,
    optimised: bool,
) -> Option<LexTables> {
    let mut forms = Forms::new(grammar, patterns);
    let has_row = |state: &usize| {
        dfa.states[*state].next.iter().any(Option::is_some)
            || dfa.starts.contains(state)
            || dfa.recovery == *state
    };
    let mut rows = Rows {
        dfa,
        outcomes: dfa
            .states
            .iter()
            .map(|state| forms.code(state.found))
            .collect(),
        classes: Some(dfa.states.first()?.next.len()).filter(|&classes| classes < PAGE)?,
        states: (0..dfa.states.len()).filter(has_row).collect(),
        numbers: vec![None; dfa.states.len()],
        blanks: Vec::new(),
    };
    // A rule with `%accept` may end its record at a keyword, and the blank belongs to the next.
    if optimised && !grammar.rules.iter().any(|rule| rule.immediate) {
        rows.blanks = (0..rows.classes)
            .filter(|&class| rows.is_blank(class))
            .collect();
    }
    let [check, next] = if dense { rows.dense()? } else { rows.comb()? };
    let (forms, features) = forms.finish()?;
    Some(LexTables {
        features,
        check,
        next,
        forms,
        classes: Plane::bytes(dfa.classes.iter().map(|class| class + 1).collect()),
        modes: dfa.starts.iter().map(|&start| rows.number(start)).collect(),
        recovery: rows.number(dfa.recovery),
    })
}

impl Rows<'_> {
    fn number(&self, state: usize) -> u32 {
        self.numbers[state].unwrap_or(0) as u32
    }

    fn width(&self, last_state: usize) -> Option<Width> {
        Width::holding(last_state, self.outcomes.iter().copied().max()?)
    }

    /// Whether every mode skips a byte of `class` by itself, and recovery passes over it.
    fn is_blank(&self, class: usize) -> bool {
        let next = |state: usize| self.dfa.states[state].next[class];
        let skips =
            |to: usize| self.outcomes[to] == SKIP as u32 && self.states.binary_search(&to).is_err();
        next(self.dfa.recovery).is_none()
            && self
                .dfa
                .starts
                .iter()
                .all(|&start| next(start).is_some_and(skips))
    }

    fn target(&self, to: usize) -> Onward {
        self.numbers[to].map_or(Onward::Match(self.outcomes[to]), |number| {
            Onward::State(number as u32)
        })
    }

    /// Where a byte of `class` leads from `state`, if it is taken.
    fn onward(&self, state: usize, class: usize) -> Option<Onward> {
        let outcome = self.outcomes[state];
        // The terminator is the first token, and what follows it belongs to the next record.
        let takes_blank =
            (FIRST + 1..LISTED).contains(&(outcome as usize)) && self.blanks.contains(&class);
        let to = self.dfa.states[state].next[class];
        to.map(|to| self.target(to))
            .or(takes_blank.then_some(Onward::Match(outcome)))
    }

    fn comb(&mut self) -> Option<[Plane; 2]> {
        let dfa = self.dfa;
        let shared = share_rows(dfa, &self.states);
        let row = |&state: &usize| {
            let columns = own_cells(dfa, state, shared[state]).map(|(class, _)| 1 + class);
            Row {
                columns: [0].into_iter().chain(columns).collect(),
                mistaken_for: None,
            }
        };
        let places = comb::place(&self.states.iter().map(row).collect::<Vec<_>>(), false)?;
        for (&state, &place) in self.states.iter().zip(&places) {
            self.numbers[state] = Some(place);
        }
        let (check, next) = (
            self.width(self.classes)?,
            self.width(*places.iter().max()?)?,
        );
        let mut comb = Comb::new(&places, self.classes, 0);
        for (&state, &place) in self.states.iter().zip(&places) {
            let outcome = check.states + self.outcomes[state];
            comb.set(place, outcome, self.number(shared[state].unwrap_or(state)));
            for (class, to) in own_cells(dfa, state, shared[state]) {
                let code = to.map_or(next.states + FAIL as u32, |to| self.target(to).code(next));
                comb.set(place + 1 + class, 1 + class as u32, code);
            }
        }
        Some([
            Plane::new(&comb.check, check.wide),
            Plane::new(&comb.next, next.wide),
        ])
    }

    fn dense(&mut self) -> Option<[Plane; 2]> {
        let stride = (1 + self.classes).div_ceil(LEX_SCALE);
        for (rank, &state) in self.states.iter().enumerate() {
            self.numbers[state] = Some(rank * stride);
        }
        let end = self.states.len() * stride;
        // The matches that take no byte have the cells below those that take it.
        let has_room = |width: &Width| end - stride < (width.states - width.codes) as usize;
        let next = [self.width(0)?, Width::of(true)]
            .into_iter()
            .find(has_room)?;
        let mut cells = vec![next.none; end * LEX_SCALE];
        for &state in &self.states {
            let number = self.numbers[state]?;
            let outcome = next.states + self.outcomes[state];
            cells[number * LEX_SCALE] = outcome;
            for class in 0..self.classes {
                let onward = self.onward(state, class);
                cells[number * LEX_SCALE + 1 + class] =
                    onward.map_or(outcome - next.codes, |to| to.code(next));
            }
        }
        Some([Plane::default(), Plane::new(&cells, next.wide)])
    }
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
