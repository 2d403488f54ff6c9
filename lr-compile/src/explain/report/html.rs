//! Pieces of HTML. Whatever comes from a grammar passes through [`escape`].

use crate::grammar::{Grammar, StateId, Symbol};

pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if character.is_control() && character != '\n' => {
                escaped.extend(character.escape_default())
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(_) => tokens(&grammar.spelling(symbol)),
        Symbol::Nonterminal(_) => escape(grammar.name(symbol)),
    }
}

pub fn tokens(text: &str) -> String {
    format!(r#"<span class="token">{}</span>"#, escape(text))
}

pub fn state_link(StateId(id): StateId) -> String {
    format!(r##"<a href="#state-{id}">{id}</a>"##)
}

/// A table in a box that scrolls. `rows` are `<tr>` elements.
pub fn table(class: &str, headings: &[&str], rows: impl IntoIterator<Item = String>) -> String {
    let headings: String = headings
        .iter()
        .map(|text| format!("<th>{}</th>", escape(text)))
        .collect();
    let rows: String = rows.into_iter().map(|row| row + "\n").collect();
    format!(
        r#"<div class="card scroll"><table class="{class}"><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table></div>"#
    )
}
