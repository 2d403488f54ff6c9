//! The words of tables that have no lexer. `parse` reads their tokens by name.

use lr_core_nostd::format::Terminal;

use super::{Reading, Word, Words};
use crate::explore::tables::{Tables, Token};
use crate::run::Vocabulary;
use lr_core_nostd::Features;

/// Each token that input can hold, as `parse` reads it.
fn names(tables: &Tables<'_>) -> Vec<(String, usize)> {
    let vocabulary = Vocabulary::new(tables.blob, None);
    let error = (tables.uses(Features::ERROR_TOKEN)).then(|| tables.framing().error_token());
    let name = |token: lr_core_nostd::Token<'_>| {
        let number = usize::from(token.number());
        let name = (token.name()).map_or_else(|| number.to_string(), str::to_owned);
        let quoted = format!("'{}'", name.escape_default());
        let plain = (!name.contains(char::is_whitespace)).then_some(name);
        let mut spellings = plain.into_iter().chain([quoted]);
        let name = spellings.find(|it| vocabulary.number(it) == Some(token.number()))?;
        (error != Some(Terminal(number))).then_some((name, number))
    };
    let first = usize::from(!tables.uses(Features::RECORDS));
    tables.blob.tokens().skip(first).filter_map(name).collect()
}

impl Words<'_> {
    pub(super) fn name_tokens(&mut self, old: &Tables<'_>, new: Option<&Tables<'_>>) {
        let theirs = new.map(|new| Vocabulary::new(new.blob, None));
        for (name, terminal) in names(old) {
            let new = theirs.as_ref().and_then(|theirs| theirs.number(&name));
            let reading = self.readings.number(Reading {
                old: Some(Token::plain(terminal)),
                new: new.map(|terminal| Token::plain(terminal.into())),
                agreed: new.is_some(),
            });
            self.all.push(Word {
                gap: Vec::new(),
                text: (name + if terminal == 0 { "\n" } else { " " }).into(),
                reading,
                follow: Self::ANY,
                start: None,
            });
        }
        let end = self.end_of_input(Vec::new(), new.is_some());
        self.all.push(end);
        self.named = Some(0..self.all.len());
    }
}
