//! Whether a table fits the firmware of some grammar.

use std::path::Path;

use lr_core_nostd::{Blob, Firmware};

use super::Failure;
use super::input::GrammarFile;
use crate::compile::{Compiled, Offer, Options};
use crate::flash::{mismatches, too_many_values};
use crate::grammar::{Format, Grammar};

/// Firmware that is generated from a grammar.
pub struct Generated {
    offer: Offer,
    signatures: Vec<u32>,
    tokens: u32,
}

pub struct Fit {
    /// Why `Parser::load` refuses a blob.
    pub mismatches: Vec<String>,
    /// Why `Parser::open` refuses one that `Parser::load` takes.
    pub note: Option<String>,
}

impl Generated {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let file = GrammarFile::load(path)?;
        Ok(Self::new(&file.grammar, &file.compile(Options::default())?))
    }

    pub fn new(grammar: &Grammar, compiled: &Compiled) -> Self {
        Self {
            offer: compiled.offer(grammar),
            signatures: grammar.exports().iter().map(|it| it.hash()).collect(),
            tokens: compiled.blob().needs().tokens,
        }
    }

    /// What any firmware that runs `blob` has, whatever more it may have.
    pub fn least_for(blob: &Blob) -> Self {
        let needs = blob.needs();
        Self {
            offer: Offer {
                features: needs.features,
                stack: needs.stack,
                values: needs.values,
                text: needs.text,
            },
            signatures: blob.signatures().collect(),
            tokens: needs.tokens,
        }
    }

    pub fn judge(&self, blob: &Blob) -> Fit {
        let offer = self.offer;
        let firmware = Firmware::new(&self.signatures, offer.features, offer.stack, offer.text);
        let mismatches = mismatches(blob, &firmware.with_tokens(self.tokens));
        let reason = match blob.version() == Format::One.version() {
            true => Some("the table is in format 1: build it with `--format 2`".into()),
            false => too_many_values(blob, offer.values),
        };
        let reason = reason.filter(|_| mismatches.is_empty());
        let note = reason.map(|why| format!("`Parser::open` would refuse it, because {why}"));
        Fit { mismatches, note }
    }
}
