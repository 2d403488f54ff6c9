//! The sections that come straight from the grammar: actions, names and help.

use lr_core_nostd::format::CRC;
use lr_core_nostd::format::spelling;

use crate::grammar::{END, Grammar, Import};

pub fn signatures(grammar: &Grammar) -> Vec<u8> {
    let imports = grammar.imports();
    imports
        .iter()
        .flat_map(|it| it.hash().to_le_bytes())
        .collect()
}

pub fn declarations(grammar: &Grammar) -> Vec<u8> {
    let lines: Vec<_> = grammar.imports().iter().map(Import::declaration).collect();
    lines.join("\n").into_bytes()
}

pub fn names(grammar: &Grammar) -> postcard::Result<Vec<u8>> {
    grammar
        .terminals
        .pairs()
        .try_fold(Vec::new(), |bytes, (id, terminal)| {
            let spelling = match terminal.literal {
                _ if Some(id) == grammar.error_token => spelling::HIDDEN,
                true if grammar.device.ignore_case => spelling::CASELESS,
                true => spelling::LITERAL,
                false => spelling::NAMED,
            };
            postcard::to_extend(&(spelling, &*terminal.name), bytes)
        })
}

pub fn help(grammar: &Grammar) -> postcard::Result<Vec<u8>> {
    grammar
        .device
        .help
        .iter()
        .try_fold(Vec::new(), |bytes, (usage, text)| {
            postcard::to_extend(&(&**usage, &**text), bytes)
        })
}

/// Firmware with its own lexer sends tokens by number, so a blob must have the very same list.
pub fn token_list_hash(grammar: &Grammar) -> u32 {
    if grammar.has_lexer() {
        return 0;
    }
    let tokens = grammar
        .terminals
        .pairs()
        .filter(|(id, _)| *id != END)
        .map(|(_, terminal)| {
            let value = terminal
                .reading
                .value()
                .map(|value| value.to_string())
                .unwrap_or_default();
            format!("{}:{value}\n", terminal.name)
        });
    CRC.checksum(tokens.collect::<String>().as_bytes()).max(1)
}
