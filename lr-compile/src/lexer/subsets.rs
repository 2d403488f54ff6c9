//! The subset construction (Rabin and Scott, 1959), done only as far as it is asked for.

use std::collections::VecDeque;

use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::primitives::{PatternID, StateID};
use regex_syntax::hir::Hir;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits;

/// The patterns need more states or memory than the limits allow.
pub struct Explodes;

/// The state in which no pattern can match.
pub const DEAD: usize = 0;

const NFA_BYTES: usize = 16 << 20;
/// NFA states, added up over all subsets.
const MOST_MEMBERS: usize = 4_000_000;

#[derive(Default)]
struct Subset {
    members: Vec<StateID>,
    /// Empty until it is asked for.
    next: Vec<u32>,
}

pub struct Subsets {
    nfa: NFA,
    /// The pattern that each NFA state belongs to.
    owners: Vec<usize>,
    /// The first byte of each class.
    pub bytes: Vec<u8>,
    subsets: Vec<Subset>,
    numbers: FxHashMap<Vec<StateID>, usize>,
    members: usize,
}

impl Subsets {
    pub fn new(patterns: &[&Hir]) -> Result<Self, Explodes> {
        let config = NFA::config()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(NFA_BYTES));
        let nfa = thompson::Compiler::new()
            .configure(config)
            .build_many_from_hir(patterns)
            .map_err(|_| Explodes)?;
        let classes = nfa.byte_classes();
        let bytes = (0..=255)
            .filter(|&byte| byte == 0 || classes.get(byte) != classes.get(byte - 1))
            .collect();
        let mut owners = vec![usize::MAX; nfa.states().len()];
        for pattern in nfa.patterns() {
            let mut pending = Vec::from_iter(nfa.start_pattern(pattern));
            while let Some(id) = pending.pop() {
                if std::mem::replace(&mut owners[id.as_usize()], pattern.as_usize()) == usize::MAX {
                    follow_empty(nfa.state(id), &mut pending);
                    pending.extend(
                        (0..=255)
                            .filter_map(|byte| step(nfa.state(id), byte))
                            .collect::<FxHashSet<_>>(),
                    );
                }
            }
        }
        let numbers = FxHashMap::from_iter([(Vec::new(), DEAD)]);
        Ok(Self {
            nfa,
            owners,
            bytes,
            subsets: vec![Subset::default()],
            numbers,
            members: 0,
        })
    }

    pub fn class_of(&self, byte: u8) -> u8 {
        self.nfa.byte_classes().get(byte)
    }

    pub fn start(&mut self, patterns: impl Iterator<Item = usize>) -> Result<usize, Explodes> {
        let starts =
            patterns.filter_map(|pattern| self.nfa.start_pattern(PatternID::new(pattern).ok()?));
        self.close(starts.collect())
    }

    pub fn next(&mut self, subset: usize, class: usize) -> Result<usize, Explodes> {
        if self.subsets[subset].next.is_empty() {
            let mut next = Vec::with_capacity(self.bytes.len());
            for class in 0..self.bytes.len() {
                let members = self.subsets[subset].members.iter();
                let moved = members
                    .filter_map(|&id| step(self.nfa.state(id), self.bytes[class]))
                    .collect();
                next.push(self.close(moved)? as u32);
            }
            self.subsets[subset].next = next;
        }
        Ok(self.subsets[subset].next[class] as usize)
    }

    pub fn after(&mut self, subset: usize, byte: u8) -> Result<usize, Explodes> {
        self.next(subset, self.class_of(byte).into())
    }

    /// The subset of the patterns that are `kept`.
    pub fn keeping(
        &mut self,
        subset: usize,
        kept: impl Fn(usize) -> bool,
    ) -> Result<usize, Explodes> {
        let mut members = self.subsets[subset].members.clone();
        members.retain(|id| kept(self.owners[id.as_usize()]));
        self.close(members)
    }

    /// Whether a match of `pattern` can start with `byte`.
    pub fn can_start(&self, pattern: usize, byte: u8) -> bool {
        let start = self.nfa.start_pattern(PatternID::must(pattern));
        let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(start));
        while let Some(id) = pending.pop() {
            let state = self.nfa.state(id);
            if seen.insert(id) && !follow_empty(state, &mut pending) && step(state, byte).is_some()
            {
                return true;
            }
        }
        false
    }

    /// The patterns that match here, in order.
    pub fn matching(&self, subset: usize) -> Vec<usize> {
        self.owners_of(subset, true)
    }

    /// The patterns that could match after more bytes, in order.
    pub fn unfinished(&self, subset: usize) -> Vec<usize> {
        self.owners_of(subset, false)
    }

    fn owners_of(&self, subset: usize, matching: bool) -> Vec<usize> {
        let members = self.subsets[subset].members.iter();
        let chosen =
            members.filter(|&&id| matches!(self.nfa.state(id), State::Match { .. }) == matching);
        let mut owners: Vec<_> = chosen.map(|id| self.owners[id.as_usize()]).collect();
        owners.sort_unstable();
        owners.dedup();
        owners
    }

    /// The pattern with the most states in the newest subset, which is the one to blame for their number.
    pub fn busiest(&self) -> Option<usize> {
        let mut counts = std::collections::BTreeMap::new();
        for id in self
            .subsets
            .iter()
            .rev()
            .take(64)
            .flat_map(|subset| &subset.members)
        {
            *counts.entry(self.owners[id.as_usize()]).or_insert(0) += 1;
        }
        counts
            .into_iter()
            .max_by_key(|&(_, count)| count)
            .map(|(pattern, _)| pattern)
    }

    fn close(&mut self, mut pending: Vec<StateID>) -> Result<usize, Explodes> {
        let (mut seen, mut members) = (FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            let state = self.nfa.state(id);
            if seen.insert(id)
                && !follow_empty(state, &mut pending)
                && !matches!(state, State::Fail)
            {
                members.push(id);
            }
        }
        members.sort_unstable();
        if let Some(&number) = self.numbers.get(&members) {
            return Ok(number);
        }
        self.members += members.len();
        if self.subsets.len() > limits::LEXER_STATES || self.members > MOST_MEMBERS {
            return Err(Explodes);
        }
        self.numbers.insert(members.clone(), self.subsets.len());
        self.subsets.push(Subset {
            members,
            next: Vec::new(),
        });
        Ok(self.subsets.len() - 1)
    }
}

/// Adds where `state` leads with no byte, and returns whether it is such a state.
fn follow_empty(state: &State, pending: &mut Vec<StateID>) -> bool {
    match state {
        State::Union { alternates } => pending.extend(alternates.iter()),
        State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
        State::Capture { next, .. } | State::Look { next, .. } => pending.push(*next),
        _ => return false,
    }
    true
}

fn step(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(transitions) => transitions.matches_byte(byte),
        State::Dense(transitions) => transitions.matches_byte(byte),
        _ => None,
    }
}

/// The shortest text that `first` matches and `second` does not. A pattern that is too large to
/// tell is refused when the lexer is built.
pub fn only_in_first(first: &Hir, second: &Hir) -> Option<Vec<u8>> {
    let mut subsets = Subsets::new(&[first, second]).ok()?;
    let start = subsets.start(0..2).ok()?;
    let mut came_from = FxHashMap::default();
    let mut pending = VecDeque::from([start]);
    while let Some(subset) = pending.pop_front() {
        if subsets.matching(subset) == [0] {
            return Some(text_to(subset, &came_from));
        }
        for class in 0..subsets.bytes.len() {
            let next = subsets.next(subset, class).ok()?;
            if next != start && !came_from.contains_key(&next) {
                came_from.insert(next, (subset, subsets.bytes[class]));
                pending.push_back(next);
            }
        }
    }
    None
}

/// The bytes that lead to `state` in a search that noted each state's parent and byte.
pub fn text_to(state: usize, came_from: &FxHashMap<usize, (usize, u8)>) -> Vec<u8> {
    let steps = std::iter::successors(came_from.get(&state), |(parent, _)| came_from.get(parent));
    let mut text: Vec<u8> = steps.map(|step| step.1).collect();
    text.reverse();
    text
}
