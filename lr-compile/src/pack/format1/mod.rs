//! The sections that format 1 lays out in its own way, for devices that read no later format.

mod forms;
mod lexer;

pub use lexer::pack as lexer;

use lr_core_nostd::format::{Section, v1};

use super::Plane;

/// Whether some table needs the feature `large`.
pub fn outgrows_pages(tables: &[Plane; Section::TABLES], dense: bool) -> bool {
    let mut sections = Section::ALL.into_iter().zip(tables);
    sections.any(|(section, table)| table.wide || table.bytes.len() > v1::page(section, dense))
}

/// Lengthens the last table until every window fits, which dense tables and the smallest grammars need.
pub fn pad_to_windows(tables: &mut [Plane; Section::TABLES], dense: bool) {
    let onward = |section: Section| {
        let later = tables[section as usize..].iter();
        later.map(|table| table.bytes.len()).sum()
    };
    let lacking = Section::ALL[..Section::TABLES]
        .iter()
        .map(|&section| v1::window(section, dense).saturating_sub(onward(section)))
        .max();
    let last = &mut tables[Section::TABLES - 1].bytes;
    last.resize(last.len() + lacking.unwrap_or(0), 0);
}
