//! Turns a grammar's words into Rust identifiers, literals and comments that mean nothing else.

use proc_macro2::{Ident, Literal, Span};
use rustc_hash::FxHashSet;

pub fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// `net_ip` is `NetIp`, and `half-duplex` is `HalfDuplex`.
pub fn camel_case(name: &str) -> String {
    let capitalise = |word: &str| {
        let (first, rest) = word.split_at_checked(1).unwrap_or(("", word));
        first.to_ascii_uppercase() + rest
    };
    name.split(['-', '_']).map(capitalise).collect()
}

/// Gives each name an identifier of its own, whatever Rust makes of the name.
#[derive(Default)]
pub struct Scope(FxHashSet<String>);

impl Scope {
    pub fn identifier(&mut self, name: &str) -> Ident {
        let mut text: String = name
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
            .collect();
        if !text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            text.insert(0, '_');
        }
        while matches!(&*text, "_" | "self" | "Self" | "super" | "crate")
            || !self.0.insert(text.clone())
        {
            text.push('_');
        }
        match syn::parse_str::<Ident>(&text).is_ok() && text != "gen" {
            true => Ident::new(&text, Span::call_site()),
            false => Ident::new_raw(&text, Span::call_site()),
        }
    }
}

/// A line of the user's comment that rustdoc shows as it was written. Only `code` stays markup, so
/// nothing becomes a doctest, a link or HTML.
pub fn markdown(line: &str) -> String {
    let has_spans = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut text, mut in_span) = (String::new(), false);
    for character in line.chars() {
        match character {
            '`' if has_spans => in_span = !in_span,
            '`' | '~' | '[' | ']' | '<' | '>' | '*' | '&' | '#' | '\\' if !in_span => {
                text.push('\\')
            }
            // rustc refuses a comment that changes the direction of text.
            '\0'..='\x1F' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                text.extend(character.escape_default());
                continue;
            }
            _ => {}
        }
        text.push(character);
    }
    text
}
