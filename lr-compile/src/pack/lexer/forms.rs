//! The `Forms` section: a record for each match that needs more than its terminal.

use lr_core_nostd::Features;
use lr_core_nostd::format::v2::{PLAIN_MATCH, form};
use lr_core_nostd::format::{Match as Code, flag};

use crate::grammar::{Id, TerminalId};
use crate::pack::Interner;
use crate::pack::meaning::{Details, Meaning};

#[derive(Default)]
pub struct Forms(Interner<(TerminalId, Details)>);

impl Forms {
    /// The driver's number for a match.
    pub fn code(&mut self, meaning: Meaning) -> usize {
        match meaning {
            Meaning::Fixed(code) => code.0,
            Meaning::Token(id, details) if details == Details::default() => {
                PLAIN_MATCH + id.index()
            }
            Meaning::Token(id, details) => Code::FIRST_TOKEN + self.0.number(&(id, details)),
        }
    }

    pub fn features(&self) -> Features {
        let each = self.0.items.iter().map(|(_, details)| details.features());
        each.fold(Features::default(), Features::with)
    }

    /// The records, and then the ranges. `None` if they are too many.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        let (mut records, mut ranges) = (Vec::new(), Interner::default());
        for (terminal, details) in &self.0.items {
            let mut record = [0; form::SIZE];
            let signed = u8::from(details.signed);
            record[form::KIND] = details.kind;
            record[form::FLAGS] = details.all_flags() | (signed * flag::SIGNED);
            record[form::BACK] = details.back.try_into().ok()?;
            record[form::BASE] = details.base;
            record[form::BACK_UP] = details.back_up as u8;
            record[form::BITS] = details.bits as u8 - signed;
            let range = details.range.map_or(0, |_| {
                let bytes: Vec<_> = details.range_bytes().collect();
                (self.0.items.len() + ranges.number(&bytes)) * form::SIZE
            });
            for (place, number) in [
                (form::TERMINAL, terminal.index()),
                (form::FRONT, details.front),
                (form::LIMIT, details.limit),
                (form::RANGE, range),
            ] {
                record[place..][..2].copy_from_slice(&u16::try_from(number).ok()?.to_le_bytes());
            }
            records.extend(record);
        }
        records.extend(ranges.items.concat());
        (Code::FIRST_TOKEN + records.len() / form::SIZE <= PLAIN_MATCH).then_some(records)
    }
}
