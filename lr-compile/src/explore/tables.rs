//! What a blob's forms and framing mean, in terms that are the same for every format and layout.

use std::cell::RefCell;
use std::rc::Rc;

use lr_core_nostd::format::framing::{MOST_SUMS, ending, role};
use lr_core_nostd::format::{Match, NO_ACTION, RuleId, Terminal, flag, kind};
use lr_core_nostd::survey::{Form, Framing, lexer};
use lr_core_nostd::{Blob, Features, LoadError};
use rustc_hash::FxHashMap;

use super::lexing::{Lexer, Place};
use super::range::Range;
use super::rules::Reduction;
use crate::grammar::Signature;
use crate::run::Recorder;

/// The features whose meaning `parsing` follows in full. With any other, nothing is proven.
const FOLLOWED: Features = Features::from_bits((Features::FRAMES.bits() << 1) - 1);

pub struct Tables<'a> {
    pub blob: Blob<'a>,
    pub(super) lexer: Lexer<'a>,
    pub(super) signatures: Vec<Signature>,
    rules: RefCell<FxHashMap<usize, Option<Rc<Reduction>>>>,
}

/// A match of the lexer that the parser gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    pub terminal: usize,
    pub coding: Option<Coding>,
    /// Of a number's value, a text's length or a payload's count.
    pub range: Range,
    pub restarts_sum: bool,
    /// The action that takes a payload's pieces.
    pub pieces: Option<usize>,
}

/// How a token's bytes stand for a value. Equal codings give equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Coding {
    pub kind: u8,
    pub front: usize,
    pub back: usize,
    /// A number's radix, a float's bits, a raw field's order, or a text's escape byte.
    pub base: u8,
    pub flags: u8,
    /// For a checksum, which it is and what is mixed into it.
    pub choice: usize,
}

impl Token {
    pub fn plain(terminal: usize) -> Self {
        Self {
            terminal,
            coding: None,
            range: Range::WHOLE,
            restarts_sum: false,
            pieces: None,
        }
    }

    pub fn is(&self, kind: u8) -> bool {
        self.coding.is_some_and(|coding| coding.kind == kind)
    }

    /// Whether bytes follow it that the lexer does not see.
    pub fn has_payload(&self) -> bool {
        self.is(kind::PAYLOAD) || self.is(kind::REST)
    }
}

impl<'a> Tables<'a> {
    pub fn new(blob: Blob<'a>) -> Result<Self, LoadError> {
        Ok(Self {
            blob,
            lexer: Lexer::new(blob),
            signatures: Recorder::new(blob, false)?.signatures,
            rules: RefCell::default(),
        })
    }

    pub fn uses(&self, feature: Features) -> bool {
        self.blob.needs().features.has(feature)
    }

    pub fn is_followed(&self) -> bool {
        self.blob.needs().features.without(FOLLOWED).is_empty()
    }

    /// The bits of [`role`] that a terminal has.
    pub(super) fn role(&self, terminal: usize) -> usize {
        match self.uses(Features::WORDS.with(Features::FRAMES)) {
            true => self.framing().role(Terminal(terminal)),
            false => 0,
        }
    }

    pub(super) fn minds_blanks(&self) -> bool {
        (0..self.framing().terminals())
            .any(|terminal| self.role(terminal) & (role::KEEPS_SUM - 1) != 0)
    }

    pub fn has_lexer(&self) -> bool {
        self.blob.needs().tokens == 0
    }

    pub fn action_name(&self, action: usize) -> &str {
        self.signatures.get(action).map_or("", |it| &it.name)
    }

    pub(super) fn framing(&self) -> Framing<'_> {
        Framing::of(&self.blob)
    }

    /// Everything that decides the checksums of given bytes.
    pub(super) fn checksums(&self) -> Vec<[u32; 5]> {
        let more = self.if_frames(|it| it.more_sums().into());
        let numbers = (0..MOST_SUMS).filter(|&it| it == 0 || more >> (4 * (it - 1)) & 15 != 0);
        let sums = numbers.map(|number| self.framing().checksum(number));
        Vec::from_iter(sums.map(|it| {
            [
                it.kind() as u32,
                it.bits(),
                it.polynomial(),
                it.initial(),
                it.final_xor(),
            ]
        }))
    }

    /// A bit for each checksum that starts again after the token.
    pub(super) fn restarts(&self, token: &Token) -> usize {
        let all = (1 << MOST_SUMS) - 1;
        let kept = self.role(token.terminal) / role::KEEPS_SUM;
        if token.restarts_sum { all & !kept } else { 0 }
    }

    fn if_frames(&self, read: impl FnOnce(Framing<'_>) -> usize) -> usize {
        if self.uses(Features::FRAMES) {
            read(self.framing())
        } else {
            0
        }
    }

    /// One of [`ending`], or 0 where a token ends each record.
    pub(super) fn ending(&self) -> usize {
        self.if_frames(|it| it.ending())
    }

    /// All that decides which bytes the lexer gets, and when.
    pub(super) fn intake(&self) -> [usize; 3] {
        let opener = self.if_frames(|it| it.opener().into());
        [self.ending(), opener, self.if_frames(|it| it.trailer())]
    }

    /// The terminal that stands for the end of a region.
    pub(super) fn close(&self) -> Option<usize> {
        Some(self.if_frames(|it| it.close().0)).filter(|&it| it != 0)
    }

    /// Whether a record that is valid, or not, can be followed by another with no silence between.
    pub fn streams(&self, is_valid: bool) -> bool {
        let recovery = lexer::mode(&self.blob, self.framing().recovery_mode());
        let recovers = || !self.has_lexer() || !self.lexer.row(Place::Mode(recovery.0)).is_empty();
        self.uses(Features::RECORDS)
            && self.ending() != ending::SILENCE
            && (is_valid || self.ending() != 0 || recovers())
    }

    /// Whether the token takes a place among the values.
    pub(super) fn pushes_value(&self, token: &Token) -> bool {
        match self.blob.version() {
            _ if self.uses(Features::REPORTS) => false,
            1 => true,
            _ if token.is(kind::REST) => token.pieces.is_some(),
            _ if self.has_lexer() => token.coding.is_some() && !token.is(kind::CHECKSUM),
            _ => self.framing().has_value(Terminal(token.terminal)),
        }
    }

    pub(super) fn reduction(&self, id: RuleId) -> Option<Rc<Reduction>> {
        let read = || Reduction::read(self, id).map(Rc::new);
        let mut rules = self.rules.borrow_mut();
        rules.entry(id.0).or_insert_with(read).clone()
    }
}

/// The token of a match that has a form, or `None` if it is to be skipped.
pub fn token_of_form(blob: &Blob<'_>, found: Match, form: Form<'_>) -> Option<Token> {
    let flags = |all: &[u8]| all.iter().filter(|&&flag| form.has(flag)).sum::<u8>();
    let (base, flags, range) = match form.kind() {
        kind::SKIP => return None,
        kind::PLAIN => (0, 0, Range::WHOLE),
        kind::FLOAT => (form.bits() as u8, 0, Range::WHOLE),
        kind::FIELD => (form.radix(), flags(&[flag::SIGNED]), range_of_field(form)),
        kind::REST => (0, 0, Range(1, u32::MAX.into())),
        kind::TEXT => (
            form.escape(),
            flags(&[flag::ESCAPES, flag::CODE_ESCAPES, flag::UPPER, flag::TRIM]),
            Range(0, form.limit() as i128),
        ),
        _ => (
            form.radix(),
            flags(&[flag::UPPER, flag::LITTLE_ENDIAN]),
            range_of_number(blob, form),
        ),
    };
    Some(Token {
        terminal: Form::terminal(blob, found).0,
        coding: (form.kind() != kind::PLAIN).then(|| Coding {
            kind: form.kind(),
            front: form.front(),
            back: form.back(),
            base,
            flags,
            choice: if form.kind() == kind::CHECKSUM && blob.version() > 1 {
                form.limit()
            } else {
                0
            },
        }),
        range,
        restarts_sum: form.has(flag::RESTARTS_SUM),
        pieces: matches!(form.kind(), kind::PAYLOAD | kind::REST)
            .then(|| form.action())
            .filter(|&action| action != usize::from(NO_ACTION)),
    })
}

fn range_of_field(form: Form<'_>) -> Range {
    let most = (1 << form.bits().min(64)) - 1;
    Range(if form.has(flag::SIGNED) { -most - 1 } else { 0 }, most)
}

fn range_of_number(blob: &Blob<'_>, form: Form<'_>) -> Range {
    let most = (1 << form.bits().min(64)) - 1;
    let range = match form.kind() {
        kind::DECIMAL => Range(i64::MIN.into(), i64::MAX.into()),
        _ => Range(-most - i128::from(form.has(flag::SIGNED)), most),
    };
    form.range(blob).map_or(range, |ends| {
        let [least, most] = [0, 8].map(|place| (ends.long(place) as i64).into());
        range.and(Range(least, most))
    })
}
