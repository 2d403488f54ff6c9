//! The `Forms` section of format 1.

use lr_core_nostd::Features;
use lr_core_nostd::format::v1::form;
use lr_core_nostd::format::{Match as Code, kind};
use rustc_hash::FxHashMap;

use crate::grammar::{Form, Grammar, Id, Reading, Scalar};
use crate::lexer::{Match, Pattern};
use crate::pack::meaning::{self, Details, Meaning};
use crate::pack::{Interner, Plane};

pub struct Forms<'a> {
    grammar: &'a Grammar,
    patterns: &'a [Pattern],
    /// A terminal and its details, which are empty if it needs none.
    records: Interner<(u32, Vec<u32>)>,
    features: Features,
}

impl<'a> Forms<'a> {
    pub fn new(grammar: &'a Grammar, patterns: &'a [Pattern]) -> Self {
        Self {
            grammar,
            patterns,
            records: Interner::default(),
            features: Features::default(),
        }
    }

    /// The driver's number for a match.
    pub fn code(&mut self, found: Option<Match>) -> u32 {
        let (terminal, mut details) = match meaning::of(self.grammar, self.patterns, found) {
            Meaning::Fixed(Code::SKIP) => return form::SKIP as u32,
            Meaning::Fixed(Code::RESUME) => return form::RESUME as u32,
            Meaning::Fixed(_) => return form::FAIL as u32,
            Meaning::Token(terminal, details) => (terminal, details),
        };
        if details.signed {
            let range = Scalar::Signed(details.bits).range();
            details.range = range.map(|(least, most)| (least as i64, most as i64));
        }
        self.features = self.features.with(details.features());
        let mut cells = Vec::new();
        if details != Details::default() {
            let pattern = found.map(|found| &self.patterns[found.pattern]);
            let whole = pattern.filter(|pattern| details.back_up == 0 && !pattern.recovering);
            let reading = self.grammar.terminals[terminal].reading;
            let quick = whole.filter(|_| self.grammar.device.text.is_none());
            let quick = quick.map_or(0, |it| quick_length(reading, &it.form, details.base));
            cells = encode(&details, quick.min(0xFF));
        } else if terminal.index() < form::DIRECT {
            return (form::FIRST + terminal.index()) as u32;
        }
        (form::LISTED + self.records.number(&(terminal.0, cells))) as u32
    }

    /// `None` if the section is too long.
    pub fn finish(self) -> Option<(Plane, Features)> {
        let mut cells = vec![0; 2 * self.records.items.len()];
        let mut places = FxHashMap::default();
        for (number, (terminal, details)) in self.records.items.iter().enumerate() {
            cells[2 * number] = *terminal;
            if !details.is_empty() {
                cells[2 * number + 1] = *places.entry(details).or_insert_with(|| {
                    cells.extend(details);
                    (cells.len() - details.len()) as u32
                });
            }
        }
        Some((Plane::fitting(&cells)?, self.features))
    }
}

fn encode(details: &Details, quick: usize) -> Vec<u32> {
    let mut cells = vec![0; form::ACTION];
    cells[form::KIND] = details.kind.into();
    cells[form::FRONT] = details.front as u32;
    cells[form::BACK] = details.back as u32;
    cells[form::BASE] = details.base.into();
    cells[form::LIMIT] = match details.kind {
        kind::TEXT => details.limit as u32,
        _ => details.bits,
    };
    cells[form::FLAGS] = details.all_flags().into();
    cells[form::BACK_UP] = details.back_up as u32;
    cells[form::QUICK] = quick as u32;
    if details.kind == kind::PAYLOAD || details.range.is_some() {
        cells.push(details.limit as u32);
    }
    cells.extend(details.range_bytes().map(u32::from));
    cells
}

/// The longest token that needs no check, unless it has a sign or an escape.
fn quick_length(reading: Reading, spelled: &Form, radix: u8) -> usize {
    match reading {
        Reading::Text {
            upper: false,
            trim: false,
            ..
        }
        | Reading::Decimal => reading.room(spelled),
        Reading::Integer { scalar, range } if radix > 1 => {
            let range = range.map(|(least, most)| (least.into(), most.into()));
            match range.or(scalar.range()) {
                Some((..=0, most @ 0..)) => {
                    let digits = (most.min(u32::MAX.into()) + 1).ilog(radix.into());
                    spelled.front + digits as usize + spelled.back
                }
                _ => 0,
            }
        }
        _ => 0,
    }
}
