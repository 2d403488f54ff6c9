//! Gives each symbol a spelling that the target notation can read and that no other symbol has.

use std::collections::BTreeSet;

use super::mentioned_terminals;
use crate::explain::words;
use crate::grammar::{ACCEPT, END, Grammar, IdVec, NonterminalId, Rule, Symbol, TerminalId};

pub struct Names {
    pub terminals: IdVec<TerminalId, String>,
    pub nonterminals: IdVec<NonterminalId, String>,
}

impl Names {
    /// `keep` gives the spelling of each symbol that the notation can write as it is. The others
    /// get an identifier that is not among `reserved`.
    pub fn assign(
        grammar: &Grammar,
        reserved: &[&str],
        losses: &mut Vec<String>,
        keep: impl Fn(Symbol) -> Option<String>,
    ) -> Self {
        let nonterminals = grammar
            .nonterminals
            .ids()
            .filter(|&id| id != ACCEPT)
            .map(Symbol::Nonterminal);
        let terminals = mentioned_terminals(grammar)
            .into_iter()
            .map(Symbol::Terminal);
        let mut names = Self {
            terminals: vec![String::new(); grammar.terminals.len()].into(),
            nonterminals: vec![String::new(); grammar.nonterminals.len()].into(),
        };
        let mut taken = BTreeSet::new();
        let mut unnamed = Vec::new();
        // Terminals choose first, because input is written in their names.
        for symbol in terminals.chain(nonterminals) {
            match keep(symbol).filter(|name| taken.insert(name.clone())) {
                Some(name) => *names.slot(symbol) = name,
                None => unnamed.push(symbol),
            }
        }
        taken.extend(reserved.iter().map(|&word| word.to_owned()));
        let mut renamed = Vec::new();
        for symbol in unnamed {
            let stem = match symbol {
                Symbol::Terminal(END) => "END".to_owned(),
                Symbol::Terminal(_) => identifier(grammar.name(symbol)).to_ascii_uppercase(),
                Symbol::Nonterminal(_) => identifier(grammar.name(symbol)),
            };
            let (mut name, mut number) = (stem.clone(), 1);
            while !taken.insert(name.clone()) {
                number += 1;
                name = format!("{stem}_{number}");
            }
            renamed.push(format!("`{}` is `{name}`", grammar.spelling(symbol)));
            *names.slot(symbol) = name;
        }
        if !renamed.is_empty() {
            losses.push(format!(
                "some symbols need new names: {}",
                words::list(renamed)
            ));
        }
        names
    }

    fn slot(&mut self, symbol: Symbol) -> &mut String {
        match symbol {
            Symbol::Terminal(id) => &mut self.terminals[id],
            Symbol::Nonterminal(id) => &mut self.nonterminals[id],
        }
    }

    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id],
            Symbol::Nonterminal(id) => &self.nonterminals[id],
        }
    }

    pub fn body(&self, rule: &Rule, empty: &str) -> String {
        match rule.body.is_empty() {
            true => empty.to_owned(),
            false => rule
                .body
                .iter()
                .map(|&symbol| self.of(symbol))
                .collect::<Vec<_>>()
                .join(" "),
        }
    }
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_identifier_character)
}

fn is_identifier_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// An identifier that recalls `name`: `E'` gives `E_prime`, and `<=` gives `less_equal`.
fn identifier(name: &str) -> String {
    if let Some(number) = name
        .strip_prefix("$@")
        .or(name.strip_prefix('@'))
        .filter(|n| n.parse::<u32>().is_ok())
    {
        return format!("midrule_{number}");
    }
    let has_letters = name.contains(|c: char| c.is_ascii_alphabetic());
    let mut text = String::new();
    for character in name.chars() {
        match character {
            _ if is_identifier_character(character) => text.push(character),
            '-' | '.' | ' ' | '<' | '>' | '"' | '$' | '|' | '(' | ')' if has_letters => {
                text.push('_')
            }
            _ => text += &format!("_{}_", word(character)),
        }
    }
    let words: Vec<_> = text.split('_').filter(|word| !word.is_empty()).collect();
    match words.join("_") {
        joined if is_identifier(&joined) => joined,
        joined => format!("_{joined}"),
    }
}

fn word(character: char) -> String {
    const CHARACTERS: &str = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
    const WORDS: &str = "tab newline return space bang quote hash dollar percent and prime \
        open close star plus comma minus dot slash colon semicolon less equal greater question at \
        lbracket backslash rbracket caret backtick lbrace bar rbrace tilde";
    let known = CHARACTERS
        .chars()
        .zip(WORDS.split(' '))
        .find(|&(known, _)| known == character);
    known.map_or_else(
        || format!("u{:04x}", u32::from(character)),
        |(_, word)| word.to_owned(),
    )
}

#[cfg(test)]
mod tests {
    use super::identifier;

    #[test]
    fn identifiers_recall_the_names() {
        let names = ["E'", "<=", "$@12", "if-stmt", "<expr>", "42", "~", "→", ""];
        let wanted = [
            "E_prime",
            "less_equal",
            "midrule_12",
            "if_stmt",
            "expr",
            "_42",
            "tilde",
            "u2192",
            "_",
        ];
        assert_eq!(names.map(identifier), wanted);
    }
}
