//! The sections that come straight from the grammar: framing, actions, names and help.

use lr_core_nostd::format::CRC;
use lr_core_nostd::format::framing::{self, role};
use lr_core_nostd::format::spelling;

use crate::grammar::{END, Format, Grammar, Import, Joint, Terminal};

pub fn framing(grammar: &Grammar, recovery_mode: u32, format: Format) -> Vec<u32> {
    let device = &grammar.device;
    let mut cells = vec![0; framing::LISTS];
    cells[framing::TERMINALS] = grammar.terminals.len() as u32;
    cells[framing::RECOVERY_MODE] = recovery_mode;
    cells[framing::ERROR_TOKEN] = grammar.error_token.map_or(0, |id| id.0);
    cells[framing::PATH_TOKEN] = device.path.map_or(0, |id| id.0);
    cells[framing::COMMIT_COUNT] = device.commits.len() as u32;
    cells[framing::GLOBAL_COUNT] = device.globals.len() as u32;
    if let Some(sum) = &device.checksum {
        (cells[framing::SUM_KIND], cells[framing::SUM_BITS]) = (sum.kind as u32, sum.bits);
        let numbers = [
            (framing::SUM_POLYNOMIAL, sum.polynomial),
            (framing::SUM_INITIAL, sum.initial),
            (framing::SUM_FINAL_XOR, sum.final_xor),
        ];
        for (at, number) in numbers {
            cells[at..at + 4].copy_from_slice(&number.to_le_bytes().map(u32::from));
        }
    }
    cells.extend(device.commits.iter().chain(&device.globals).map(|id| id.0));
    if format != Format::One {
        let valued = |terminal: &Terminal| u32::from(terminal.reading.value().is_some());
        let bits: Vec<_> = grammar.terminals.iter().map(valued).collect();
        cells.extend(
            bits.chunks(8)
                .map(|bits| bits.iter().rev().fold(0, |cell, bit| cell << 1 | bit)),
        );
        if has_roles(grammar) {
            let mut tail = vec![0; framing::tail::ROLES];
            tail.extend(grammar.terminals.iter().map(role));
            return cells.into_iter().chain(tail.into_iter().rev()).collect();
        }
        // What is past the end reads as 0.
        cells.truncate(
            cells
                .iter()
                .rposition(|&cell| cell != 0)
                .map_or(0, |last| last + 1),
        );
        return cells;
    }
    // A page runs on into the next section, so cells that a feature reads cannot be left off.
    let read = match (
        device.commits.is_empty() && device.checksum.is_none(),
        grammar.error_token,
    ) {
        (true, None) => framing::ERROR_TOKEN,
        (true, Some(_)) => framing::PATH_TOKEN,
        (false, _) => cells.len(),
    };
    cells.truncate(read);
    cells
}

/// Whether the driver looks at the role of each terminal.
pub fn has_roles(grammar: &Grammar) -> bool {
    grammar.device.prefixes.is_some()
        || grammar.terminals.iter().any(|terminal| role(terminal) != 0)
}

fn role(terminal: &Terminal) -> u32 {
    let word = usize::from(terminal.word);
    let before = match terminal.joint {
        Joint::Usual => word * role::SPACED,
        Joint::Loose => 0,
        Joint::Glued => role::GLUED,
    };
    ((word * role::WORD) | before) as u32
}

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
