//! Turns a sentence into bytes that the real driver accepts.

mod frames;
mod layout;
mod values;

use lr_core_nostd::ErrorKind;
use lr_core_nostd::format::framing::{MOST_SUMS, role};
use lr_core_nostd::format::kind;

pub use values::furthest;

use super::device::{Device, Run};
use super::graph::Graph;
use super::lexing::{Bytes, WordId, Words};
use super::paths::Sentence;
use super::range::Range;
use super::tables::{Tables, Token};

/// The most by which the lengths that a region takes are thought to differ.
const MOST_STRIDE: i128 = 4;

/// A word, as it is to be written.
#[derive(Clone)]
pub struct Piece {
    pub word: WordId,
    pub token: Token,
    pub gap: Vec<u8>,
    pub text: Vec<u8>,
    pub payload: Vec<u8>,
    /// The value of a number, the length of a text or the count of a payload, where it was chosen.
    pub amount: Option<i128>,
    pub origin: Origin,
    /// The bytes that can come next with no gap.
    follow: Bytes,
}

/// Where a piece's value comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// It may be changed to fill a region.
    Free,
    Chosen,
    /// It is worked out from the region that it counts.
    Count,
    /// It is a count or a checksum that is wrong on purpose.
    Forged,
}

pub type Draft = Vec<Piece>;

pub struct Writer<'g> {
    tables: &'g Tables<'g>,
    words: &'g Words<'g>,
    pub device: Device<'g>,
    /// The longest payload that is written.
    most_payload: i128,
}

impl<'g> Writer<'g> {
    pub fn new(graph: &'g Graph<'g>, most_payload: u32) -> Self {
        Self {
            tables: graph.machines.old,
            words: &graph.machines.words,
            device: Device::new(graph.machines.old),
            most_payload: most_payload.into(),
        }
    }

    /// Each word in its shortest spelling.
    pub fn draft(&self, sentence: &Sentence) -> Draft {
        let piece = |&id: &WordId| {
            let word = &self.words.all[id];
            let mut piece = Piece {
                word: id,
                token: self.words.token(id),
                gap: word.gap.clone(),
                text: word.text.clone(),
                payload: Vec::new(),
                amount: None,
                origin: Origin::Free,
                follow: self.words.follows[word.follow].allowed,
            };
            if piece.token.has_payload() {
                self.set_near(&mut piece, 0);
            }
            piece
        };
        sentence.words.iter().map(piece).collect()
    }

    /// The bytes on the wire, with the blanks, counts and checksums that they need, and where each
    /// piece starts among those that the lexer gets.
    pub fn write(&self, draft: &mut Draft) -> (Vec<u8>, Vec<usize>) {
        self.part_all(draft);
        self.fill_in_counts(draft);
        let (mut bytes, mut starts, mut sums) = (Vec::new(), Vec::new(), [0; MOST_SUMS]);
        for piece in draft {
            bytes.extend(&piece.gap);
            if piece.token.is(kind::CHECKSUM) && piece.origin != Origin::Forged {
                self.fill_in_sum(piece, &bytes, &sums);
            }
            starts.push(bytes.len());
            bytes.extend(&piece.text);
            let restarts = self.tables.restarts(&piece.token);
            for number in (0..MOST_SUMS).filter(|number| restarts >> number & 1 != 0) {
                sums[number] = bytes.len();
            }
            bytes.extend(&piece.payload);
        }
        (self.encode(bytes), starts)
    }

    /// Puts a gap wherever a piece would be taken for more of the one before.
    fn part_all(&self, draft: &mut Draft) {
        let mut follow = Bytes::ALL;
        for piece in draft {
            if piece.text.first().is_some_and(|&it| !follow.contains(it)) {
                self.part(follow, piece);
            }
            follow = piece.follow;
        }
    }

    /// Puts a gap before a piece that has none. Returns whether it did.
    pub fn part(&self, before: Bytes, piece: &mut Piece) -> bool {
        let opening = piece.text.first().filter(|_| piece.gap.is_empty());
        let gap = opening.and_then(|&opening| self.words.gap(before, piece.word, opening));
        gap.map(|gap| piece.gap = gap).is_some()
    }

    /// Puts a gap before every piece but the first and the last, wherever one can stand.
    pub fn space_out(&self, draft: &mut Draft) {
        for index in 1..draft.len().saturating_sub(1) {
            if self.tables.role(draft[index].token.terminal) & role::GLUED == 0 {
                self.part(draft[index - 1].follow, &mut draft[index]);
            }
        }
    }

    /// Changes whatever the driver refuses, but for the `pinned` piece, until it accepts the bytes.
    pub fn mend(&self, draft: &mut Draft, pinned: Option<usize>) -> Option<(Vec<u8>, Run)> {
        let mut attempts = vec![0; draft.len()];
        (pinned.into_iter()).for_each(|index| draft[index].origin = Origin::Chosen);
        loop {
            let (bytes, starts) = self.write(draft);
            let run = self.device.run(&bytes);
            let Some(error) = run.errors.first() else {
                return Some((bytes, run));
            };
            let index = starts
                .partition_point(|&at| at <= error.at)
                .checked_sub(1)?;
            attempts[index] += 1;
            let is_mended = match error.kind {
                ErrorKind::OutOfRange | ErrorKind::TooLong | ErrorKind::Escape => {
                    let amount = *[1, 0, -1].get(attempts[index] - 1)?;
                    pinned != Some(index)
                        && (self.mend_bits(draft, index)
                            || self.set_near(&mut draft[index], amount))
                }
                // The lexer read a token into the next, and could not back up.
                _ => (index.max(1)..draft.len().min(index + 2))
                    .any(|index| self.part(draft[index - 1].follow, &mut draft[index])),
            };
            if !is_mended {
                return None;
            }
        }
    }

    /// The draft with one amount changed, if the driver accepts that.
    pub fn with_amount(&self, draft: &Draft, index: usize, amount: i128) -> Option<(Vec<u8>, Run)> {
        let mut draft = draft.clone();
        self.set(&mut draft[index], amount).then_some(())?;
        self.mend(&mut draft, Some(index))
    }

    /// The least and the most amount that the driver accepts for a piece of a mended draft.
    pub fn limits(&self, draft: &Draft, index: usize) -> Option<[i128; 2]> {
        let accepts = |amount| self.with_amount(draft, index, amount).is_some();
        let piece = Some(&draft[index]).filter(|it| it.origin != Origin::Count)?;
        let range = self.amounts(&piece.token)?;
        let mut known = draft[index]
            .amount
            .into_iter()
            .chain([1, 0].map(|it| range.nearest(it)));
        let start = known.find(|&amount| accepts(amount))?;
        // A region may take only every second length, or every fourth.
        let is_length = piece.token.has_payload() || piece.token.is(kind::TEXT);
        let stride = if is_length && self.tables.close().is_some() {
            MOST_STRIDE
        } else {
            1
        };
        Some([range.0, range.1].map(|end| {
            let inward =
                |amount| (0..stride).map(move |back| amount + back * (start - end).signum());
            let near = |amount| inward(amount).find(|&it| accepts(it));
            near(furthest(start, end, |it| near(it).is_some())).unwrap_or(start)
        }))
    }
}
