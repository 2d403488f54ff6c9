//! The `Forms` section: a record for each match that needs more than its terminal.

use lr_core_nostd::Features;
use lr_core_nostd::format::v2::{form, target};
use lr_core_nostd::format::{Match as Code, flag, kind};

use crate::grammar::{Id, TerminalId};
use crate::pack::Interner;
use crate::pack::meaning::{Details, Meaning};

#[derive(Default)]
pub struct Forms {
    records: Interner<(TerminalId, Details)>,
    pub features: Features,
}

impl Forms {
    /// The driver's number for a match.
    pub fn code(&mut self, meaning: Meaning) -> usize {
        match meaning {
            Meaning::Fixed(code) => code.0,
            Meaning::Token(id, details) if details == Details::default() => id.index(),
            Meaning::Token(id, details) => {
                self.features = self.features.with(details.features());
                let number = self.records.number(&(
                    id,
                    Details {
                        back_up: 0,
                        ..details
                    },
                ));
                Code::of_form(
                    number,
                    details.back_up,
                    kind::prepares(details.kind, details.flags),
                )
                .0
            }
        }
    }

    /// The records, and then the ranges. `None` if they are too many.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        let (mut records, mut ranges) = (Vec::new(), Interner::default());
        for (terminal, details) in &self.records.items {
            let mut record = [0; form::SIZE];
            // A decimal's mantissa is an `i64`.
            let (bits, signed) = match details.kind {
                kind::DECIMAL => (64, true),
                _ => (details.bits as u8, details.signed),
            };
            record[form::KIND] = details.kind;
            record[form::FLAGS] = details.all_flags() | (u8::from(signed) * flag::SIGNED);
            record[form::BASE] = details.base;
            record[form::BITS] = bits - u8::from(signed);
            record[form::CHECKED] =
                (details.range.is_some() || details.kind == kind::CHECKSUM).into();
            record[form::TOP_BIT] = record[form::BITS].clamp(1, 32) - 1;
            let range = details.range.map_or(0, |_| {
                let bytes: Vec<_> = details.range_bytes().collect();
                (self.records.items.len() + ranges.number(&bytes)) * form::SIZE
            });
            for (place, number) in [
                (form::TERMINAL, terminal.index()),
                (form::FRONT, details.front),
                (form::BACK, details.back),
                (form::LIMIT, details.limit),
                (form::RANGE, range),
            ] {
                record[place..][..2].copy_from_slice(&u16::try_from(number).ok()?.to_le_bytes());
            }
            records.extend(record);
        }
        records.extend(ranges.items.concat());
        let last = Code::of_form(self.records.items.len(), 0, false);
        (target::MATCH + last.0 <= 1 << 16).then_some(records)
    }
}
