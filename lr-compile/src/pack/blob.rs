//! Puts the sections together behind a header.

use lr_core_nostd::Features;
use lr_core_nostd::format::{CRC, Header, MAGIC, Section, VERSION};

use super::{LexTables, ParseTables, Plane, sections};
use crate::bounds::Bounds;
use crate::grammar::{Grammar, Reading, Scalar, Type};
use crate::machine::Programs;

/// `None` if a section does not fit its cells.
pub fn assemble(
    grammar: &Grammar,
    parser: &ParseTables,
    programs: &Programs,
    lexer: &LexTables,
    bounds: Bounds,
    strip: bool,
) -> Option<Vec<u8>> {
    let framing = Plane::fitting(&sections::framing(grammar, lexer.recovery))?;
    let mut tables: [Plane; Section::TABLES] = [
        &lexer.check,
        &lexer.next,
        &parser.check,
        &parser.next,
        &lexer.forms,
        &parser.programs,
        &framing,
        &lexer.classes,
    ]
    .map(Plane::clone);
    let dense = parser.features.has(Features::DENSE);
    let overflows =
        |(section, table): (Section, &Plane)| table.wide || table.bytes.len() > section.page(dense);
    let large = !grammar.has_lexer()
        || parser.features.has(Features::COMPACT)
        || Section::ALL.into_iter().zip(&tables).any(overflows);
    if !large {
        pad_to_windows(&mut tables, dense);
    }
    let mut features = grammar_features(grammar)
        .with(parser.features)
        .with(programs.features)
        .with(lexer.features);
    features = features
        .with(value_features(features, std::iter::empty()))
        .with(if large {
            Features::LARGE
        } else {
            Features::default()
        });
    let header = Header {
        features,
        wide: tables
            .iter()
            .enumerate()
            .map(|(number, table)| u32::from(table.wide) << number)
            .sum(),
        stack: bounds.stack as u32,
        text: bounds.text as u32,
        tokens: sections::token_list_hash(grammar),
    };
    let (names, help) = if strip {
        Default::default()
    } else {
        (
            sections::names(grammar).ok()?,
            sections::help(grammar).ok()?,
        )
    };
    let rest = [
        sections::signatures(grammar),
        sections::declarations(grammar),
        names,
        help,
    ];

    let mut blob = [&MAGIC[..], &[VERSION]].concat();
    blob = postcard::to_extend(&header.to_words(), blob).ok()?;
    for section in tables.iter().map(|table| &table.bytes).chain(&rest) {
        blob = postcard::to_extend(&section[..], blob).ok()?;
    }
    blob.extend(CRC.checksum(&blob).to_le_bytes());
    Some(blob)
}

/// Lengthens the last table until every window fits, which dense tables and the smallest grammars need.
fn pad_to_windows(tables: &mut [Plane; Section::TABLES], dense: bool) {
    let onward = |section: Section| {
        tables[section as usize..]
            .iter()
            .map(|table| table.bytes.len())
            .sum()
    };
    let lacking = Section::ALL[..Section::TABLES]
        .iter()
        .map(|&section| section.window(dense).saturating_sub(onward(section)))
        .max();
    let last = &mut tables[Section::TABLES - 1].bytes;
    last.resize(last.len() + lacking.unwrap_or(0), 0);
}

fn grammar_features(grammar: &Grammar) -> Features {
    let device = &grammar.device;
    let shifts_error = |id| {
        grammar
            .rules
            .iter()
            .any(|rule| rule.body.contains(&crate::grammar::Symbol::Terminal(id)))
    };
    let wanted = [
        (device.records, Features::RECORDS),
        (
            grammar.error_token.is_some_and(shifts_error),
            Features::ERROR_TOKEN,
        ),
        (
            grammar.rules.iter().any(|rule| rule.body.is_empty()),
            Features::EMPTY_RULES,
        ),
        (device.checksum.is_some(), Features::CHECKSUM),
        (!device.commits.is_empty(), Features::COMMITS),
        (device.signs, Features::TAGS),
    ];
    let features = wanted
        .iter()
        .filter(|wanted| wanted.0)
        .fold(Features::default(), |all, wanted| all.with(wanted.1));
    let tokens = grammar
        .terminals
        .iter()
        .map(|terminal| terminal.reading)
        .filter_map(Reading::value);
    let rules = grammar
        .nonterminals
        .iter()
        .filter_map(|nonterminal| nonterminal.value);
    let actions = device
        .actions
        .iter()
        .filter(|action| !action.reserved)
        .flat_map(|action| action.signature.types());
    features.with(value_features(features, tokens.chain(rules).chain(actions)))
}

/// What values of these types need of the stack, and what decimals among `features` do.
pub fn value_features(features: Features, types: impl Iterator<Item = Type>) -> Features {
    let decimals = features
        .has(Features::DECIMALS)
        .then_some(Scalar::Decimal.into());
    types
        .chain(decimals)
        .fold(Features::default(), |all, Type { scalar, optional }| {
            let tagged = optional || matches!(scalar, Scalar::Signed(_) | Scalar::Decimal);
            let long = matches!(
                scalar,
                Scalar::Signed(64) | Scalar::Unsigned(64) | Scalar::Decimal
            );
            let wanted = [(tagged, Features::TAGS), (long, Features::LONG)];
            wanted
                .iter()
                .filter(|wanted| wanted.0)
                .fold(all, |all, wanted| all.with(wanted.1))
        })
}
