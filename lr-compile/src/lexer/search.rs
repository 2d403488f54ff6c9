//! Finds a terminator or a sync token that starts inside a false start, as `AAB` does in `AAAB`.
//!
//! The driver drops the bytes of a match that fails, and lexes on in the recovery mode. So each
//! state here also knows the candidates: the runs of that mode which began among those bytes. Where
//! the match fails and a candidate lives on, the state gets a failure transition to it (Aho and
//! Corasick, 1975). A grammar in which that never happens keeps its DFA.

use std::collections::{BTreeSet, VecDeque};

use lr_core_nostd::format::MOST_LOOK_BACK;
use rustc_hash::FxHashMap;

use super::minimise::minimise;
use super::patterns::Patterns;
use super::{Dfa, Match, State};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{END, Reading, TerminalId};
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Reading a token that the parser wants.
    Token,
    /// That failed, but its bytes open a terminator or a payload. The parser rejects either as out
    /// of place, and still ends the record or drains the payload.
    Misplaced,
    /// The error has been reported.
    Recovery,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Candidate {
    /// A state of the recovery mode, or `None` once it has matched and more bytes have come.
    state: Option<usize>,
    /// The bytes since it began, counted to one more than the driver can back up.
    length: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    phase: Phase,
    state: usize,
    /// In [`Phase::Token`], the recovery mode's state after the same bytes.
    shadow: Option<usize>,
    /// Those that began after the first byte, oldest first.
    candidates: Vec<Candidate>,
    at_start: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Run(Run),
    /// Gives up the bytes before a candidate, and backs up to it.
    BackUp(Match),
}

struct Search<'a, 'b> {
    dfa: &'a Dfa,
    patterns: &'a Patterns<'b>,
    /// The patterns of the bytes that are given up: before the error is reported, and after.
    noise: usize,
    skipped: usize,
    /// The patterns that can still match from each state of the recovery mode.
    goals: FxHashMap<usize, BTreeSet<usize>>,
    numbers: FxHashMap<Key, usize>,
    pending: VecDeque<Key>,
    changed: bool,
    missed: BTreeSet<usize>,
}

pub fn add_failure_transitions(
    dfa: Dfa,
    patterns: &mut Patterns<'_>,
    diagnostics: &mut Diagnostics,
) -> Dfa {
    if !patterns.grammar.device.records {
        return dfa;
    }
    let (noise, skipped) = patterns.add_noise();
    let (goals, numbers, pending, changed, missed) = <_>::default();
    let mut search = Search {
        dfa: &dfa,
        patterns,
        noise,
        skipped,
        goals,
        numbers,
        pending,
        changed,
        missed,
    };
    let product = search.build();
    if product.is_none() {
        search.missed = search.goals(dfa.recovery);
    }
    let mut named = BTreeSet::new();
    for &pattern in &search.missed {
        if named.insert(patterns.all[pattern].terminal) {
            diagnostics.push(can_be_missed(patterns, pattern));
        }
    }
    match product.filter(|_| search.changed) {
        Some(product) => minimise(product),
        None => dfa,
    }
}

fn can_be_missed(patterns: &Patterns<'_>, pattern: usize) -> Diagnostic {
    let (name, span) = patterns.describe(pattern);
    Diagnostic::warning(format!("`{name}` can be missed after a false start"))
        .label(span, "")
        .note(format!(
            "it can begin at the first byte of a token that fails, or more than {MOST_LOOK_BACK} bytes back in one; that error then costs the next record too"
        ))
        .help("open it with a byte that is neither in the rest of it nor in another token")
}

impl Search<'_, '_> {
    /// `None` if there are too many states.
    fn build(&mut self) -> Option<Dfa> {
        let dfa = self.dfa;
        let mut start = |phase, state| {
            self.number(Key::Run(Run {
                phase,
                state,
                shadow: (phase == Phase::Token).then_some(dfa.recovery),
                candidates: Vec::new(),
                at_start: true,
            }))
        };
        let starts = dfa.starts.iter().map(|&state| start(Phase::Token, state));
        let starts = starts.collect();
        let recovery = start(Phase::Recovery, dfa.recovery);
        let classes = dfa.states[dfa.recovery].next.len();
        let mut states = Vec::new();
        while let Some(key) = self.pending.pop_front() {
            states.push(match key {
                Key::BackUp(found) => State {
                    next: vec![None; classes],
                    found: Some(found),
                },
                Key::Run(run) => State {
                    next: (0..classes)
                        .map(|class| self.next(&run, class).map(|key| self.number(key)))
                        .collect(),
                    found: self.found(&run),
                },
            });
            if self.numbers.len() > 2 * limits::LEXER_STATES {
                return None;
            }
        }
        Some(Dfa {
            classes: dfa.classes,
            states,
            starts,
            recovery,
        })
    }

    fn number(&mut self, key: Key) -> usize {
        let count = self.numbers.len();
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.pending.push_back(key.clone());
            count
        })
    }

    fn found(&self, run: &Run) -> Option<Match> {
        let found = self.dfa.states[run.state].found?;
        match run.phase {
            Phase::Misplaced => self.acts_when_misplaced(found.pattern).then(|| Match {
                pattern: self.patterns.outside_recovery(found.pattern),
                ..found
            }),
            _ => Some(found),
        }
    }

    fn next(&mut self, run: &Run, class: usize) -> Option<Key> {
        let states = &self.dfa.states;
        let own = states[run.state].next[class];
        if own.is_none() && self.found(run).is_some() {
            return None;
        }
        let onward = Run {
            phase: run.phase,
            state: own.unwrap_or(run.state),
            shadow: run.shadow.and_then(|shadow| states[shadow].next[class]),
            candidates: self.advance(run, class),
            at_start: false,
        };
        // A keyword that turns out to be inside a word fails only once it has taken the byte.
        let lives =
            |&to: &usize| states[to].found.is_some() || states[to].next.iter().any(Option::is_some);
        // Where no byte is lost, the driver's own start of the recovery mode is enough.
        if !run.at_start
            && own.filter(lives).is_none()
            && let Some(key) = self.fail(&onward, own.is_some())
        {
            self.changed = true;
            return Some(key);
        }
        own.map(|_| Key::Run(onward))
    }

    /// The candidates after a byte of `class`.
    fn advance(&self, run: &Run, class: usize) -> Vec<Candidate> {
        let new = (!run.at_start).then_some(Candidate {
            state: Some(self.dfa.recovery),
            length: 0,
        });
        let mut all: Vec<Candidate> = Vec::new();
        for old in run.candidates.iter().chain(&new) {
            let from = old.state.map(|state| &self.dfa.states[state]);
            let state = from.and_then(|from| from.next[class]);
            // A token that the parser wants may hold a whole terminator, as a string may.
            let has_matched = run.phase == Phase::Recovery
                && old.length < MOST_LOOK_BACK
                && from.is_none_or(|from| from.found.is_some());
            if (state.is_some() || has_matched) && all.iter().all(|older| older.state != state) {
                let length = old.length.min(MOST_LOOK_BACK) + 1;
                all.push(Candidate { state, length });
            }
        }
        all
    }

    /// Where to go on when the match of `run` has failed at the last byte, which it has `taken` or left.
    fn fail(&mut self, run: &Run, taken: bool) -> Option<Key> {
        let take_over = |phase, state, younger: &[Candidate]| {
            Key::Run(Run {
                phase,
                state,
                shadow: None,
                candidates: younger.to_vec(),
                at_start: false,
            })
        };
        if let Some(shadow) = run.shadow {
            let goals = self.goals(shadow);
            if goals.iter().any(|&goal| self.acts_when_misplaced(goal)) {
                return Some(take_over(Phase::Misplaced, shadow, &run.candidates));
            }
            // The driver cannot back up over the whole of a match.
            self.missed.extend(goals);
        }
        let recovers = run.phase == Phase::Recovery;
        for (index, &Candidate { state, length }) in run.candidates.iter().enumerate() {
            if length == 1 && !taken {
                break;
            }
            let goals = state.map(|state| self.goals(state)).unwrap_or_default();
            let in_reach = length <= MOST_LOOK_BACK;
            // Backing up links a feature, so it is only for a token whose start matters.
            let keeps_noise = |&goal: &usize| {
                self.terminal(goal) == END || !in_reach && self.only_offset_needs_start(goal)
            };
            if let Some(state) = state.filter(|_| recovers && goals.iter().all(keeps_noise)) {
                let younger = &run.candidates[index + 1..];
                return Some(take_over(Phase::Recovery, state, younger));
            } else if in_reach {
                return Some(Key::BackUp(Match {
                    pattern: if recovers { self.skipped } else { self.noise },
                    back_up: length,
                }));
            }
            self.missed.extend(goals);
        }
        None
    }

    fn goals(&mut self, from: usize) -> BTreeSet<usize> {
        let states = &self.dfa.states;
        let search = || {
            let (mut seen, mut pending) = (BTreeSet::from([from]), vec![from]);
            while let Some(state) = pending.pop() {
                let next = states[state].next.iter().flatten();
                pending.extend(next.filter(|&&to| seen.insert(to)));
            }
            let found = seen.into_iter().filter_map(|state| states[state].found);
            found.map(|found| found.pattern).collect()
        };
        self.goals.entry(from).or_insert_with(search).clone()
    }

    fn terminal(&self, goal: usize) -> TerminalId {
        self.patterns.all[goal].terminal.unwrap_or(END)
    }

    fn reading(&self, goal: usize) -> Reading {
        self.patterns.grammar.terminals[self.terminal(goal)].reading
    }

    fn acts_when_misplaced(&self, goal: usize) -> bool {
        self.patterns.all[goal].terminal == Some(END)
            || matches!(self.reading(goal), Reading::Payload { .. })
    }

    /// Whether neither a value nor a checksum is taken from the token's bytes.
    fn only_offset_needs_start(&self, goal: usize) -> bool {
        let mut checksums = self.patterns.grammar.device.checksums.iter();
        self.reading(goal) == Reading::None
            && checksums.all(|checksum| checksum.after.contains(&self.terminal(goal)))
    }
}
