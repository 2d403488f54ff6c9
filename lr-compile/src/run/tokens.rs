//! Input that is token names.

use lr_core_nostd::Blob;
use lr_core_nostd::untyped::{Token, Value};
use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Symbol};

/// Every way to write each terminal.
pub struct Vocabulary(FxHashMap<String, u16>);

impl Vocabulary {
    /// The grammar, if it is at hand, adds yacc's aliases. A token's own name comes before any
    /// other token's spelling, and a stripped blob's tokens go by number.
    pub fn new(blob: Blob<'_>, grammar: Option<&Grammar>) -> Self {
        let mut names = Vec::new();
        for token in blob.tokens() {
            names.push((
                token
                    .name()
                    .map_or_else(|| token.number().to_string(), str::to_owned),
                token.number(),
            ));
        }
        for token in blob.tokens().filter(|token| token.is_literal()) {
            let name = token.name().unwrap_or_default();
            let spellings = [
                format!("{name:?}"),
                format!("'{name}'"),
                format!("'{}'", name.escape_default()),
                name.escape_default().to_string(),
            ];
            names.extend(spellings.map(|spelling| (spelling, token.number())));
        }
        for (id, terminal) in grammar.iter().flat_map(|grammar| grammar.terminals.pairs()) {
            let aliases = terminal
                .alias
                .iter()
                .flat_map(|alias| [format!("{alias:?}"), format!("\"{alias}\""), alias.clone()]);
            let spelling = grammar.map(|grammar| grammar.spelling(Symbol::Terminal(id)));
            names.extend(aliases.chain(spelling).map(|name| (name, id.0 as u16)));
        }
        Self(names.into_iter().rev().collect())
    }

    pub fn knows(&self, word: &str) -> bool {
        self.0.contains_key(word)
    }

    pub fn number(&self, word: &str) -> Option<u16> {
        self.0.get(word).copied()
    }

    /// An unknown word is a token that no rule takes.
    pub fn token(&self, word: &str) -> Token<'static> {
        Token::new(self.0.get(word).copied().unwrap_or(u16::MAX), Value::ZERO)
    }
}

/// The words of `text` and their offsets. A known name in quotes may hold blanks.
pub fn words<'a>(
    text: &'a str,
    vocabulary: &'a Vocabulary,
) -> impl Iterator<Item = (usize, &'a str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let quote = rest.chars().next()?;
        let quoted = matches!(quote, '"' | '\'')
            .then(|| rest[1..].find(quote).map(|close| close + 2))
            .flatten();
        let plain = rest.find(char::is_whitespace).unwrap_or(rest.len());
        let length = quoted
            .filter(|&length| length > plain && vocabulary.knows(&rest[..length]))
            .unwrap_or(plain);
        let (at, word) = (text.len() - rest.len(), &rest[..length]);
        rest = &rest[length..];
        Some((at, word))
    })
}
