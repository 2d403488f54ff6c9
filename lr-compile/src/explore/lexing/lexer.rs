//! One blob's lexer, as a DFA over sets of bytes.

use std::cell::RefCell;
use std::rc::Rc;

use lr_core_nostd::Blob;
use lr_core_nostd::format::{LexState, Match};
use lr_core_nostd::survey::Form;
use lr_core_nostd::survey::lexer::{self, Code};
use rustc_hash::FxHashMap;

use super::Bytes;
use crate::explore::tables::{Token, token_of_form};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// Before the first byte of a token.
    Mode(usize),
    State(usize),
    /// After a byte that completes this match, whatever follows.
    Ended(usize),
}

/// A match that ends some bytes before the place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Found {
    /// `None` for something to skip.
    pub token: Option<Token>,
    pub back_up: usize,
}

/// Where bytes lead. Any other ends the match.
pub type Row = Rc<[(Bytes, Place)]>;

pub struct Lexer<'a> {
    blob: Blob<'a>,
    rows: RefCell<FxHashMap<Place, Row>>,
}

impl<'a> Lexer<'a> {
    pub fn new(blob: Blob<'a>) -> Self {
        let rows = RefCell::default();
        Self { blob, rows }
    }

    pub fn row(&self, place: Place) -> Row {
        if let Some(row) = self.rows.borrow().get(&place) {
            return row.clone();
        }
        let row: Row = match place {
            Place::Mode(state) => self.with_single_blanks(self.read(state)).into(),
            Place::State(state) => self.read(state).into(),
            Place::Ended(_) => Rc::default(),
        };
        self.rows.borrow_mut().insert(place, row.clone());
        row
    }

    fn read(&self, state: usize) -> Vec<(Bytes, Place)> {
        let (blob, state) = (&self.blob, LexState(state));
        let mut codes: Vec<(Bytes, Code)> = Vec::new();
        for byte in 0..=u8::MAX {
            let mut code = lexer::look_up(blob, state, byte);
            if code == Code::ASK {
                code = lexer::search(blob, state, byte.into()).0;
            }
            if code == Code::STOP {
                continue;
            }
            match codes.iter_mut().rev().find(|known| known.1 == code) {
                Some(known) => known.0 = known.0.or(Bytes::one(byte)),
                None => codes.push((Bytes::one(byte), code)),
            }
        }
        let place = |code: Code| match code {
            Code::BLANK => Place::Ended(Match::SKIP.0),
            _ => (code.onward(blob)).map_or_else(|it| Place::Ended(it.0), |it| Place::State(it.0)),
        };
        Vec::from_iter(codes.into_iter().map(|(bytes, code)| (bytes, place(code))))
    }

    /// Skipping a run of blanks is the same as skipping each, and blobs differ in which they do.
    fn with_single_blanks(&self, mut row: Vec<(Bytes, Place)>) -> Vec<(Bytes, Place)> {
        for (bytes, place) in &mut row {
            let only_repeats =
                |(more, to): &(Bytes, Place)| to == place && more.without(*bytes).is_empty();
            let skips = |found: Found| found.token.is_none() && found.back_up == 0;
            if self.found(*place).is_some_and(skips) && self.row(*place).iter().all(only_repeats) {
                *place = Place::Ended(Match::SKIP.0);
            }
        }
        row
    }

    /// The match if the next byte leads nowhere.
    pub fn found(&self, place: Place) -> Option<Found> {
        let found = match place {
            Place::Mode(_) => return None,
            Place::State(state) => lexer::outcome(&self.blob, LexState(state)),
            Place::Ended(found) => Match(found),
        };
        let (token, back_up) = match (found, found.plain()) {
            (Match::FAIL | Match::RESUME, _) => return None,
            (Match::SKIP, _) => (None, 0),
            (_, Some(terminal)) => (Some(Token::plain(terminal.0)), 0),
            _ => {
                let mut scratch = None;
                let form = Form::read(&self.blob, found, &mut scratch)?;
                let token = token_of_form(&self.blob, found, form);
                (token, found.back_up().unwrap_or(0))
            }
        };
        Some(Found { token, back_up })
    }
}
