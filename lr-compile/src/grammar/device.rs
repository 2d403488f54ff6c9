//! What a grammar says beyond its rules: tokens, values, actions and framing.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Bool,
}

/// How the lexer finds a token.
#[derive(Clone, Debug)]
pub struct Lexeme {
    text: String,
}

impl Lexeme {
    /// A token that matches exactly `text`.
    pub fn literal(text: &str) -> Self {
        Self {
            text: text.to_owned(),
        }
    }
}

/// What reducing a rule does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Effect {
    #[default]
    None,
    /// Tells the handler the rule's number.
    Report,
}

#[derive(Clone, Debug, Default)]
pub struct Device {
    skips_blanks: bool,
}

impl Device {
    /// The settings of a `.bnf` grammar: blanks are skipped and the whole input is one record.
    pub fn textbook() -> Self {
        Self { skips_blanks: true }
    }
}
