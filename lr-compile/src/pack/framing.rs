//! The `Framing` section: recovery, commit points, checksums, and what is special about each terminal.

use lr_core_nostd::format::framing::{self, role, sum, tail};

use crate::grammar::{Checksum, Ending, Format, Grammar, Joint, Reading, Terminal};

pub fn cells(grammar: &Grammar, recovery_mode: u32, format: Format) -> Vec<u32> {
    let device = &grammar.device;
    let mut cells = vec![0; framing::LISTS];
    cells[framing::TERMINALS] = grammar.terminals.len() as u32;
    cells[framing::RECOVERY_MODE] = recovery_mode;
    cells[framing::ERROR_TOKEN] = grammar.error_token.map_or(0, |id| id.0);
    cells[framing::PATH_TOKEN] = device.path.map_or(0, |id| id.0);
    cells[framing::COMMIT_COUNT] = device.commits.len() as u32;
    cells[framing::GLOBAL_COUNT] = device.globals.len() as u32;
    if let Some(sum) = device.checksums.first() {
        cells[framing::SUM_KIND..].copy_from_slice(&checksum(sum));
    }
    cells.extend(device.commits.iter().chain(&device.globals).map(|id| id.0));
    if format != Format::One {
        let valued = |terminal: &Terminal| u32::from(terminal.reading.value().is_some());
        let bits: Vec<_> = grammar.terminals.iter().map(valued).collect();
        cells.extend(
            bits.chunks(8)
                .map(|bits| bits.iter().rev().fold(0, |cell, bit| cell << 1 | bit)),
        );
        if has_words(grammar) || has_frames(grammar) {
            cells.extend(device.checksums.iter().skip(1).rev().flat_map(checksum));
            return cells.into_iter().chain(tail(grammar).rev()).collect();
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
        device.commits.is_empty() && device.checksums.is_empty(),
        grammar.error_token,
    ) {
        (true, None) => framing::ERROR_TOKEN,
        (true, Some(_)) => framing::PATH_TOKEN,
        (false, _) => cells.len(),
    };
    cells.truncate(read);
    cells
}

fn checksum(sum: &Checksum) -> Vec<u32> {
    let bytes = [sum.polynomial, sum.initial, sum.final_xor].map(u32::to_le_bytes);
    let cells = bytes.into_iter().flatten().map(u32::from);
    [sum.kind as u32, sum.bits]
        .into_iter()
        .chain(cells)
        .collect()
}

/// The cells that are counted back from the section's end.
fn tail(grammar: &Grammar) -> impl DoubleEndedIterator<Item = u32> {
    let device = &grammar.device;
    let mut cells = vec![0; tail::ROLES];
    if let Ending::Frame(ending, opener) = device.ending {
        let trailer = device.trailer.map_or(0, |bytes| bytes + 1);
        cells[tail::ENDING] = (ending | trailer << tail::TRAILER_SHIFT) as u32;
        cells[tail::OPENER] = opener.into();
    }
    cells[tail::CLOSE] = device.close.map_or(0, |id| id.0);
    let more = device.checksums.iter().skip(1).rev();
    cells[tail::MORE_SUMS] = more.fold(0, |kinds, sum| kinds << 4 | (sum.kind as u32 + 1));
    cells.extend(grammar.terminals.pairs().map(|(id, terminal)| {
        let numbered = device.checksums.iter().zip(0..);
        let kept = numbered.filter(|(sum, _)| !sum.after.contains(&grammar.original(id)));
        role(terminal)
            | kept
                .map(|(_, number)| (role::KEEPS_SUM as u32) << number)
                .sum::<u32>()
    }));
    cells.into_iter()
}

/// Whether the driver looks at the blanks around tokens, or takes prefixes.
pub fn has_words(grammar: &Grammar) -> bool {
    grammar.device.prefixes.is_some()
        || grammar.terminals.iter().any(|terminal| role(terminal) != 0)
}

pub fn has_frames(grammar: &Grammar) -> bool {
    let device = &grammar.device;
    let is_new = |terminal: &Terminal| {
        terminal.is_raw_field()
            || matches!(terminal.reading, Reading::Checksum { mix: Some(_), .. })
    };
    matches!(device.ending, Ending::Frame(..))
        || device.close.is_some()
        || device.checksums.len() > 1
        || device
            .checksums
            .iter()
            .any(|it| it.kind >= sum::FLETCHER_256)
        || grammar.terminals.iter().any(is_new)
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
