//! The DFA as the packer sees it: with its matches numbered, and its keywords told from its patterns.

use lr_core_nostd::format::Match;

use crate::lexer::Dfa;

/// What a state does with a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Way {
    Stop,
    To(usize),
    /// Takes it as the last byte of this match.
    Took(usize),
    /// Only in the row of a mode: skips it, or leaves it to the mode's node.
    Blank,
    Ask,
}

/// A way for each of the DFA's classes, or `None` where any will do.
pub type Outline = Vec<Option<Way>>;

/// A run of bytes, from the first to the last, and their way.
pub type Edge = (u8, u8, Way);

pub struct Graph<'a> {
    pub dfa: &'a Dfa,
    /// The match that ends in each state.
    pub found: Vec<usize>,
    /// The states that are stored. One with no way on is not: the way to it holds its match.
    pub states: Vec<usize>,
    /// By state and class.
    pub ways: Vec<Vec<Way>>,
    /// Whether a token starts in each state, and none comes back to it.
    pub is_start: Vec<bool>,
    /// The bytes of each class.
    pub bytes: Vec<Vec<u8>>,
}

impl<'a> Graph<'a> {
    pub fn new(dfa: &'a Dfa, found: Vec<usize>) -> Self {
        let mut is_start = vec![false; dfa.states.len()];
        for &start in dfa.starts.iter().chain([&dfa.recovery]) {
            is_start[start] = true;
        }
        let goes_on: Vec<_> = (dfa.states.iter())
            .map(|state| state.next.iter().any(Option::is_some))
            .collect();
        let way = |next: &Option<usize>| match *next {
            None => Way::Stop,
            Some(to) if goes_on[to] => Way::To(to),
            Some(to) => Way::Took(found[to]),
        };
        let ways = dfa
            .states
            .iter()
            .map(|it| it.next.iter().map(way).collect());
        let mut bytes = vec![Vec::new(); dfa.states[dfa.recovery].next.len()];
        for (byte, class) in (0..=255).zip(dfa.classes) {
            bytes[usize::from(class)].push(byte);
        }
        let stored = (0..goes_on.len()).filter(|&state| goes_on[state] || is_start[state]);
        let states = stored.collect();
        for &to in dfa
            .states
            .iter()
            .flat_map(|state| state.next.iter().flatten())
        {
            is_start[to] = false;
        }
        Self {
            dfa,
            states,
            ways: ways.collect(),
            found,
            is_start,
            bytes,
        }
    }

    /// Whether `way` serves `state` for `class`. A match that fails may take the byte or leave it, if
    /// recovery would pass over that byte anyway.
    pub fn serves(&self, state: usize, class: usize, way: Way) -> bool {
        let fails = |way| way == Way::Took(Match::FAIL.0) || way == Way::Stop;
        let own = self.ways[state][class];
        own == way
            || fails(own)
                && fails(way)
                && self.found[state] == Match::FAIL.0
                && self.ways[self.dfa.recovery][class] == Way::Stop
    }

    /// Whether the state can stay where it is, as in a run of digits.
    pub fn loops(&self, state: usize) -> bool {
        self.ways[state].contains(&Way::To(state))
    }

    /// The state's ways, less those of keywords, which at most two bytes take. Where a token starts,
    /// only letters count as such, so that punctuation and blanks are found in one step.
    pub fn background(&self, state: usize) -> Outline {
        let ways = &self.ways[state];
        let is_spelled = |class: usize| {
            let alike = (0..ways.len()).filter(|&other| ways[other] == ways[class]);
            let mut bytes = alike.flat_map(|other| &self.bytes[other]);
            let lettered = !self.is_start[state] || self.bytes[class][0].is_ascii_alphabetic();
            ways[class] != Way::Stop
                && self.bytes[class].len() <= 2
                && lettered
                && bytes.nth(2).is_none()
        };
        let way = |class| (!is_spelled(class)).then_some(ways[class]);
        (0..ways.len()).map(way).collect()
    }

    /// What the row of a mode has for a byte that is skipped, or that recovery passes over.
    pub fn with_blanks(&self, state: usize, way: Way) -> Way {
        let only_recovers = state == self.dfa.recovery && !self.dfa.starts.contains(&state);
        let blank = way == Way::Took(Match::SKIP.0) || way == Way::Stop && only_recovers;
        if blank && self.is_start[state] {
            Way::Blank
        } else {
            way
        }
    }

    pub fn class_of(&self, byte: u8) -> usize {
        self.dfa.classes[usize::from(byte)].into()
    }

    /// The runs of the `asked` bytes on which `state` differs from `row`.
    pub fn edges(&self, state: usize, row: &Outline, asked: impl Fn(u8) -> bool) -> Vec<Edge> {
        let mut edges: Vec<Edge> = Vec::new();
        for byte in (0..=255).filter(|&byte| asked(byte)) {
            let class = self.class_of(byte);
            let own = self.ways[state][class];
            match edges.last_mut() {
                _ if row[class].is_some_and(|way| self.serves(state, class, way)) => {}
                Some((_, last, way)) if *last + 1 == byte && *way == own => *last = byte,
                _ => edges.push((byte, byte, own)),
            }
        }
        edges
    }

    /// Those of `rows` from which `state` differs on the fewest of the `asked` classes, nearest first.
    pub fn nearest<'r>(
        &self,
        state: usize,
        rows: impl Iterator<Item = (usize, &'r Outline)>,
        asked: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        /// Few classes can still be many runs, so the caller weighs this many.
        const CANDIDATES: usize = 4;
        let distance = |row: &Outline| {
            let serves =
                |class: usize| row[class].is_some_and(|way| self.serves(state, class, way));
            (0..row.len())
                .filter(|&class| asked(class) && !serves(class))
                .count()
        };
        let mut distances: Vec<_> = rows.map(|(index, row)| (distance(row), index)).collect();
        distances.sort_unstable();
        distances.iter().take(CANDIDATES).map(|it| it.1).collect()
    }
}
