//! The table of labels that follows the names of the terminals. A label's text is in `Help`, where
//! a usage line most often has it already.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::literal::{Extractor, Literal};

use super::ParseTables;
use crate::grammar::{Form, Grammar, IdVec, Terminal, TerminalId};
use crate::machine::{Labels, Machine};

/// By the driver's number for the state that shifts the token.
pub struct LabelTable<'a>(BTreeMap<(u32, TerminalId), &'a str>);

impl<'a> LabelTable<'a> {
    pub fn new(
        grammar: &Grammar,
        machine: &Machine,
        labels: &Labels<'a>,
        parser: &ParseTables,
    ) -> Self {
        let numbered = parser.state_codes.pairs().map(|(id, &code)| (id, code));
        let terminals = grammar.terminals.iter();
        let takes_label: IdVec<TerminalId, _> = terminals.map(|it| !names_itself(it)).collect();
        let mut table = BTreeMap::new();
        for (id, code) in numbered.chain(parser.pair_codes.iter().copied()) {
            let state = &machine.states[id];
            let tokens = state.shifts.iter().map(|shift| shift.0);
            for token in tokens.filter(|&token| takes_label[token]) {
                table.extend(labels.get(state, token).map(|label| ((code, token), label)));
            }
        }
        Self(table)
    }

    pub fn append(&self, names: &mut Vec<u8>, help: &mut Vec<u8>) -> postcard::Result<()> {
        let known = bracketed(help);
        let missing = self
            .0
            .values()
            .filter(|label| !known.contains_key(label.as_bytes()));
        let missing: BTreeSet<_> = missing.map(|label| format!("<{label}>")).collect();
        if !missing.is_empty() {
            *help = postcard::to_extend(&*String::from_iter(missing), std::mem::take(help))?;
        }
        let places = bracketed(help);
        let (mut last, mut shown) = (0, BTreeSet::new());
        for (&(state, token), &label) in &self.0 {
            // A label that several tokens share is shown once: the others have an empty one.
            let skipped = if shown.insert((state, label)) {
                0
            } else {
                label.len()
            };
            let entry = (state - last, token.0, places[label.as_bytes()] + skipped);
            *names = postcard::to_extend(&entry, std::mem::take(names))?;
            last = state;
        }
        Ok(())
    }
}

/// Whether it is a literal, or opens with a word as `SOURce2` does, which a label would hide.
fn names_itself(terminal: &Terminal) -> bool {
    let is_word = |start: &Literal| {
        start
            .as_bytes()
            .first()
            .is_some_and(u8::is_ascii_alphabetic)
    };
    let opens_with_word = |form: &Form| {
        let starts = || Extractor::new().limit_literal_len(1).extract(&form.pattern);
        form.front > 0
            && starts()
                .literals()
                .is_some_and(|all| all.iter().all(is_word))
    };
    let lexeme = terminal.lexeme.as_ref();
    terminal.literal || lexeme.is_some_and(|lexeme| lexeme.forms.iter().all(opens_with_word))
}

/// Each text that stands between `<` and `>`, and where it first does.
fn bracketed(help: &[u8]) -> BTreeMap<&[u8], usize> {
    let (mut places, mut start) = (BTreeMap::new(), None);
    for (at, &byte) in help.iter().enumerate() {
        if byte == b'<' {
            start = Some(at + 1);
        } else if let Some(start) = start.take_if(|_| byte == b'>') {
            places.entry(&help[start..at]).or_insert(start);
        }
    }
    places
}
