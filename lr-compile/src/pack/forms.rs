//! The `Forms` section: what each match of the lexer means.

use lr_core_nostd::Features;
use lr_core_nostd::format::records::form::{self, flag, kind};
use rustc_hash::FxHashMap;

use super::Plane;
use crate::grammar::{Coding, END, Form, Grammar, Id, Reading, Scalar};
use crate::lexer::{Match, Pattern};

/// A terminal and its details, which are empty if it needs none.
type Record = (u32, Vec<u32>);

pub struct Forms<'a> {
    grammar: &'a Grammar,
    patterns: &'a [Pattern],
    records: Vec<Record>,
    numbers: FxHashMap<Record, usize>,
    features: Features,
}

impl<'a> Forms<'a> {
    pub fn new(grammar: &'a Grammar, patterns: &'a [Pattern]) -> Self {
        Self {
            grammar,
            patterns,
            records: Vec::new(),
            numbers: FxHashMap::default(),
            features: Features::default(),
        }
    }

    /// The driver's number for a match.
    pub fn code(&mut self, found: Option<Match>) -> u32 {
        let Some(Match { pattern, back_up }) = found else {
            return form::FAIL as u32;
        };
        let Pattern {
            terminal,
            form,
            recovering,
            ..
        } = &self.patterns[pattern];
        let mut details = match *terminal {
            None if back_up == 0 => return form::SKIP as u32,
            Some(END) if *recovering => return form::RESUME as u32,
            None => [kind::SKIP]
                .into_iter()
                .chain([0; form::ACTION - 1])
                .collect(),
            Some(id) => self.details(self.grammar.terminals[id].reading, form),
        };
        let mut restarters = self
            .grammar
            .device
            .checksum
            .iter()
            .flat_map(|checksum| &checksum.after);
        details[form::FLAGS] |= self.flag(
            restarters.any(|id| Some(*id) == *terminal),
            flag::RESTARTS_SUM,
            Features::CHECKSUM,
        ) | self.flag(
            *recovering && terminal.is_some(),
            flag::SYNC,
            Features::SYNC,
        );
        details[form::BACK_UP] = self.flag(back_up > 0, back_up, Features::LOOK_BACK);
        if back_up > 0 || *recovering {
            details[form::QUICK] = 0;
        }
        if details.iter().all(|&cell| cell == 0) {
            details.clear();
        }
        if let Some(id) = terminal.filter(|id| details.is_empty() && id.index() < form::DIRECT) {
            return (form::FIRST + id.index()) as u32;
        }
        let record = (
            terminal.map_or(0, |id| id.0),
            details.into_iter().map(|cell| cell as u32).collect(),
        );
        let number = *self.numbers.entry(record).or_insert_with_key(|record| {
            self.records.push(record.clone());
            self.records.len() - 1
        });
        (form::LISTED + number) as u32
    }

    /// `value` if `wanted`, which then needs `feature`; else 0.
    fn flag(&mut self, wanted: bool, value: usize, feature: Features) -> usize {
        if wanted {
            self.features = self.features.with(feature);
        }
        if wanted { value } else { 0 }
    }

    fn details(&mut self, reading: Reading, spelled: &Form) -> Vec<usize> {
        let mut details = vec![0; form::ACTION];
        if reading == Reading::None {
            return details;
        }
        (
            details[form::FRONT],
            details[form::BACK],
            details[form::LIMIT],
        ) = (spelled.front, spelled.back, reading.bits() as usize);
        let mut flags = 0;
        details[form::BASE] = match spelled.coding {
            Coding::Plain if matches!(reading, Reading::Char { .. } | Reading::Text { .. }) => 0,
            Coding::Plain => 10,
            Coding::Base(radix) => radix.into(),
            Coding::Bytes { little_endian } => {
                flags |= self.flag(
                    true,
                    usize::from(little_endian) * flag::LITTLE_ENDIAN,
                    Features::BYTES,
                );
                0
            }
            Coding::Escapes { escape, codes } => {
                flags |= self.flag(true, flag::ESCAPES, Features::ESCAPES)
                    | self.flag(codes, flag::CODE_ESCAPES, Features::CODE_ESCAPES);
                escape.into()
            }
        };
        let (kind, feature, range) = match reading {
            Reading::None => (kind::PLAIN, Features::default(), None),
            Reading::Integer {
                scalar: scalar @ Scalar::Signed(_),
                range: None,
            } => (
                kind::INTEGER,
                Features::INTEGERS,
                scalar
                    .range()
                    .map(|(least, most)| (least as i64, most as i64)),
            ),
            Reading::Integer { range, .. } => (kind::INTEGER, Features::INTEGERS, range),
            Reading::Char { upper } => {
                flags |= usize::from(upper) * flag::UPPER;
                (
                    kind::INTEGER,
                    Features::INTEGERS.with(Features::BYTES),
                    None,
                )
            }
            Reading::Decimal => (kind::DECIMAL, Features::DECIMALS, None),
            Reading::Text { limit, upper, trim } => {
                details[form::LIMIT] = limit;
                flags |= self.flag(upper, flag::UPPER, Features::TEXT_EDITS)
                    | self.flag(trim, flag::TRIM, Features::TEXT_EDITS);
                (kind::TEXT, Features::TEXT, None)
            }
            Reading::Checksum => (kind::CHECKSUM, Features::INTEGERS, None),
            Reading::Payload { most, action } => {
                details.push(action.index());
                (
                    kind::PAYLOAD,
                    Features::INTEGERS.with(Features::PAYLOADS),
                    (most < u32::MAX).then_some((0, most.into())),
                )
            }
        };
        if self.grammar.device.text.is_none() {
            details[form::QUICK] = quick_length(reading, spelled, details[form::BASE]).min(0xFF);
        }
        details[form::KIND] = self.flag(true, kind, feature);
        details[form::FLAGS] = flags | self.flag(range.is_some(), flag::RANGED, Features::RANGES);
        if range.is_some() {
            details.resize(form::RANGE, 0);
        }
        let bounds = range.into_iter().flat_map(|(least, most)| [least, most]);
        details.extend(bounds.flat_map(i64::to_le_bytes).map(usize::from));
        details
    }

    /// `None` if the section is too long.
    pub fn finish(self) -> Option<(Plane, Features)> {
        let mut cells = vec![0; 2 * self.records.len()];
        let mut places = FxHashMap::default();
        for (number, (terminal, details)) in self.records.iter().enumerate() {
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

/// The longest token that needs no check, unless it has a sign or an escape.
fn quick_length(reading: Reading, spelled: &Form, radix: usize) -> usize {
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
                    let digits = (most.min(u32::MAX.into()) + 1).ilog(radix as i128);
                    spelled.front + digits as usize + spelled.back
                }
                _ => 0,
            }
        }
        _ => 0,
    }
}
