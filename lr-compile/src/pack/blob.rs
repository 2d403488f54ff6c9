//! Puts the sections together behind a header.

use lr_core_nostd::Features;
use lr_core_nostd::format::{CRC, Header, MAGIC, Section};

use super::{LabelTable, LexTables, ParseTables, Plane, Width, format1, framing, sections};
use crate::bounds::Bounds;
use crate::grammar::{Format, Grammar, Reading, Scalar, Step, Type};
use crate::machine::Programs;

pub struct Packed {
    pub blob: Vec<u8>,
    /// The tables to compile in, whose cells may be narrower than the blob's.
    pub tables: [Plane; Section::TABLES],
}

/// `None` if a section does not fit its cells.
pub fn assemble(
    grammar: &Grammar,
    parser: &ParseTables,
    programs: &Programs,
    lexer: &LexTables,
    bounds: Bounds,
    labels: &LabelTable<'_>,
    strip: bool,
) -> Option<Packed> {
    let framing = Plane::fitting(&framing::cells(grammar, lexer.recovery, programs.format))?;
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
    let mut features = grammar_features(grammar)
        .with(parser.features)
        .with(programs.features)
        .with(lexer.features);
    features = features.with(value_features(features, std::iter::empty()));
    if programs.format == Format::One {
        let dense = features.has(Features::DENSE);
        let paged = grammar.has_lexer() && !features.has(Features::COMPACT);
        match paged && !format1::outgrows_pages(&tables, dense) {
            true => format1::pad_to_windows(&mut tables, dense),
            false => features = features.with(Features::LARGE),
        }
    }
    let narrowest = tables.clone();
    if programs.format != Format::One && features.has(Features::COMB) {
        let (modes, accept) = (grammar.terminals.len() as u32, Width::of(false).none - 1);
        tables[Section::ParseCheck as usize] = parser.check.widened(modes, false);
        tables[Section::ParseNext as usize] = parser.next.widened(accept, true);
    }
    let header = Header {
        features,
        wide: wide_bits(&tables),
        stack: bounds.stack as u32,
        text: bounds.text as u32,
        tokens: sections::token_list_hash(grammar),
        values: bounds.values as u32,
    };
    let (mut names, mut help) = if strip {
        Default::default()
    } else {
        (
            sections::names(grammar).ok()?,
            sections::help(grammar).ok()?,
        )
    };
    if !strip && programs.format != Format::One {
        labels.append(&mut names, &mut help).ok()?;
    }
    let rest = [
        sections::signatures(grammar),
        sections::declarations(grammar),
        names,
        help,
    ];

    let version = programs.format.version();
    let mut blob = [&MAGIC[..], &[version]].concat();
    for word in &header.to_words()[..Header::words(version)] {
        blob = postcard::to_extend(word, blob).ok()?;
    }
    for section in tables.iter().map(|table| &table.bytes).chain(&rest) {
        blob = postcard::to_extend(&section[..], blob).ok()?;
    }
    blob.extend(CRC.checksum(&blob).to_le_bytes());
    let tables = narrowest;
    Some(Packed { blob, tables })
}

/// A bit for each table with 16-bit cells.
pub fn wide_bits(tables: &[Plane]) -> u32 {
    (tables.iter().zip(0..))
        .map(|(table, number)| u32::from(table.wide) << number)
        .sum()
}

/// The names of whatever the grammar needs that format 1 lacks.
pub fn newer_than_format_1(grammar: &Grammar) -> Option<String> {
    let features = grammar_features(grammar).without(Features::OF_FORMAT_1);
    let enums = if grammar.device.variants.is_empty() {
        ""
    } else {
        " enums"
    };
    Some(format!("{features}{enums}").trim_start().to_owned()).filter(|names| !names.is_empty())
}

fn grammar_features(grammar: &Grammar) -> Features {
    let device = &grammar.device;
    let shifts_error = |id| {
        grammar
            .rules
            .iter()
            .any(|rule| rule.body.contains(&crate::grammar::Symbol::Terminal(id)))
    };
    let features = super::features([
        (device.records, Features::RECORDS),
        (
            grammar.error_token.is_some_and(shifts_error),
            Features::ERROR_TOKEN,
        ),
        (
            grammar.rules.iter().any(|rule| rule.body.is_empty()),
            Features::EMPTY_RULES,
        ),
        (!device.checksums.is_empty(), Features::CHECKSUM),
        (framing::has_frames(grammar), Features::FRAMES),
        (!device.commits.is_empty(), Features::COMMITS),
        (device.signs, Features::TAGS),
        (framing::has_words(grammar), Features::WORDS),
        (
            grammar
                .terminals
                .iter()
                .any(|it| matches!(it.reading, Reading::Float(_)) && !it.is_raw_field()),
            Features::FLOATS,
        ),
    ]);
    let steps = grammar.rules.iter().flat_map(|rule| &rule.steps);
    let features = steps.map(Step::features).fold(features, Features::with);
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
    types.chain(decimals).fold(
        Features::default(),
        |all,
         Type {
             scalar, optional, ..
         }| {
            let tagged = optional || matches!(scalar, Scalar::Signed(_) | Scalar::Decimal);
            let long = matches!(
                scalar,
                Scalar::Signed(64) | Scalar::Unsigned(64) | Scalar::Float(64) | Scalar::Decimal
            );
            all.with(super::features([
                (tagged, Features::TAGS),
                (long, Features::LONG),
            ]))
        },
    )
}
