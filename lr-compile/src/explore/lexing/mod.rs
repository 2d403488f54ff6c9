//! The words that can come next: each is a token of the old lexer, after any blanks that it needs.

mod bytes;
mod lexer;
mod names;
mod product;
mod spell;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use bytes::Bytes;
pub use lexer::{Lexer, Place};
pub use product::Reading;
pub use spell::Style;

use super::interner::Interner;
use super::tables::{Tables, Token};
use product::{NodeId, Product};

pub type WordId = usize;
pub type FollowId = usize;
pub type ReadingId = usize;

/// The bytes that can come right after a token, without being taken for more of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Follow {
    pub allowed: Bytes,
    /// Those of them on which the new lexer reads on.
    pub overrun: Bytes,
}

impl Follow {
    pub const ANY: Self = Self::new(Bytes::ALL, Bytes::NONE);
    /// After the end of the input.
    const NOTHING: Self = Self::new(Bytes::NONE, Bytes::NONE);

    const fn new(allowed: Bytes, overrun: Bytes) -> Self {
        Self { allowed, overrun }
    }

    fn all_or_none(allowed: Bytes, overrun: Bytes) -> Self {
        Self::new(allowed, if overrun.is_empty() { overrun } else { allowed })
    }
}

#[derive(Clone)]
pub struct Word {
    pub gap: Vec<u8>,
    /// Its shortest spelling. That of the end of the input, or of a region, is empty.
    pub text: Vec<u8>,
    pub reading: ReadingId,
    pub follow: FollowId,
    /// The modes that it is read in, unless tokens go by name.
    start: Option<NodeId>,
}

/// A shortest match among those that open with one of some bytes.
struct Lexeme {
    first: Bytes,
    rest: Vec<u8>,
    reading: ReadingId,
    follow: FollowId,
}

pub struct Words<'t> {
    product: Product<'t>,
    pub readings: Interner<Reading>,
    pub follows: Interner<Follow>,
    pub all: Vec<Word>,
    lexemes: FxHashMap<NodeId, Rc<[Lexeme]>>,
    after: FxHashMap<(usize, Option<usize>, FollowId), std::ops::Range<WordId>>,
    /// The words of tables that have no lexer, which are the same everywhere.
    named: Option<std::ops::Range<WordId>>,
    /// Whether a parser may care if a word has a gap.
    minds_gaps: bool,
    /// For each blob, the terminal that ends a region.
    closes: [Option<usize>; 2],
}

impl<'t> Words<'t> {
    pub const ANY: FollowId = 0;

    pub fn new(old: &'t Tables<'t>, new: Option<&'t Tables<'t>>) -> Self {
        let mut words = Self {
            product: Product::new(&old.lexer, new.map(|new| &new.lexer)),
            readings: Interner::default(),
            follows: Interner::default(),
            all: Vec::new(),
            lexemes: FxHashMap::default(),
            after: FxHashMap::default(),
            named: None,
            closes: [old.close(), new.and_then(Tables::close)],
            minds_gaps: new.into_iter().chain([old]).any(Tables::minds_blanks),
        };
        words.follows.number(Follow::ANY);
        if !old.has_lexer() {
            words.name_tokens(old, new);
        }
        words
    }

    pub fn token(&self, word: WordId) -> Token {
        let reading = &self.readings[self.all[word].reading];
        reading.old.expect("no word is skipped")
    }

    /// The shortest word for each way that the parsers can go on, in these modes and after `follow`.
    pub fn after(
        &mut self,
        old: usize,
        new: Option<usize>,
        follow: FollowId,
    ) -> std::ops::Range<WordId> {
        let known = self.after.get(&(old, new, follow));
        if let Some(words) = self.named.as_ref().or(known) {
            return words.clone();
        }
        let mut words: Vec<Word> = Vec::new();
        let (mut places, minds_gaps) = (FxHashMap::default(), self.minds_gaps);
        let mut offer = |word: Word| {
            let length = |word: &Word| word.gap.len() + word.text.len();
            let key = (word.reading, word.follow, minds_gaps && word.gap.is_empty());
            let place = *places.entry(key).or_insert(words.len());
            match words.get_mut(place) {
                None => words.push(word),
                Some(known) if length(&word) < length(known) => *known = word,
                Some(_) => {}
            }
        };
        let mut gaps = vec![(Vec::new(), follow, new)];
        let mut seen = FxHashSet::default();
        while let Some(shortest) = (0..gaps.len()).min_by_key(|&index| gaps[index].0.len()) {
            let (gap, follow, new) = gaps.remove(shortest);
            if !seen.insert((follow, new, minds_gaps && gap.is_empty())) {
                continue;
            }
            offer(self.end_of_input(gap.clone(), new.is_some()));
            let Follow { allowed, overrun } = self.follows[follow];
            let close = self.end_of_region(&gap, new.is_some() && overrun.is_empty());
            close.into_iter().for_each(&mut offer);
            for (bytes, new) in [(allowed.without(overrun), new), (overrun, None)] {
                if bytes.is_empty() {
                    continue;
                }
                let start = self.product.start(old, new);
                for lexeme in self.lexemes(start).iter() {
                    let first = lexeme.first.and(bytes);
                    if first.is_empty() {
                        continue;
                    }
                    let text = [&[first.plainest().1], &lexeme.rest[..]].concat();
                    match self.readings[lexeme.reading] {
                        Reading {
                            old: None, agreed, ..
                        } => {
                            let gap = [&gap[..], &text].concat();
                            gaps.push((gap, lexeme.follow, new.filter(|_| agreed)));
                        }
                        _ => offer(Word {
                            gap: gap.clone(),
                            text,
                            reading: lexeme.reading,
                            follow: lexeme.follow,
                            start: Some(start),
                        }),
                    }
                }
            }
        }
        let ids = self.all.len()..self.all.len() + words.len();
        self.all.extend(words);
        self.after.insert((old, new, follow), ids.clone());
        ids
    }

    fn end_of_input(&mut self, gap: Vec<u8>, agreed: bool) -> Word {
        let end = Token::plain(0);
        Word {
            gap,
            text: Vec::new(),
            reading: self.readings.number(Reading {
                old: Some(end),
                new: agreed.then_some(end),
                agreed,
            }),
            follow: self.follows.number(Follow::NOTHING),
            start: None,
        }
    }

    /// If the region is empty, this does not stop a new lexer that reads on past the token before it.
    fn end_of_region(&mut self, gap: &[u8], agreed: bool) -> Option<Word> {
        let [old, new] = self.closes.map(|close| close.map(Token::plain));
        let new = new.filter(|_| agreed);
        let reading = Reading {
            old: Some(old?),
            new,
            agreed: new.is_some(),
        };
        Some(Word {
            gap: gap.to_vec(),
            text: Vec::new(),
            reading: self.readings.number(reading),
            follow: Self::ANY,
            start: None,
        })
    }

    fn lexemes(&mut self, start: NodeId) -> Rc<[Lexeme]> {
        if let Some(lexemes) = self.lexemes.get(&start) {
            return lexemes.clone();
        }
        let (nodes, mut lexemes) = (&self.product.nodes, Vec::new());
        for &(first, second) in &nodes[start].edges {
            let mut seen = FxHashSet::from_iter([second]);
            let mut queue = VecDeque::from([(second, Vec::new())]);
            while let Some((node, rest)) = queue.pop_front() {
                for &(bytes, to) in nodes[node].edges.iter().filter(|it| seen.insert(it.1)) {
                    queue.push_back((to, [&rest[..], &[bytes.plainest().1]].concat()));
                }
                let Some(end) = nodes[node].end else { continue };
                lexemes.push(Lexeme {
                    first,
                    rest: rest[..rest.len().saturating_sub(end.back_up)].to_vec(),
                    reading: self.readings.number(end.reading),
                    follow: self.follows.number(end.follow),
                });
            }
        }
        self.lexemes.entry(start).or_insert(lexemes.into()).clone()
    }

    /// The shortest thing to skip that can stand between a token with this follow and `word`.
    pub fn gap(&self, before: Bytes, word: WordId, opening: u8) -> Option<Vec<u8>> {
        let lexemes = self.lexemes.get(&self.all[word].start?)?.iter();
        let fits = |lexeme: &&Lexeme| {
            self.readings[lexeme.reading].old.is_none()
                && !lexeme.first.and(before).is_empty()
                && self.follows[lexeme.follow].allowed.contains(opening)
        };
        let lexeme = lexemes.filter(fits).min_by_key(|it| it.rest.len())?;
        Some([&[lexeme.first.and(before).plainest().1], &lexeme.rest[..]].concat())
    }
}
