//! Runs the stages from a `Grammar` to a blob.

mod build_script;
mod lr;
mod offer;
mod precedence;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use lr_core_nostd::Blob;
use lr_core_nostd::format::Section;

pub use build_script::{Build, Error};
#[cfg(feature = "cli")]
pub use offer::Offer;

use crate::automaton::Table;
use crate::bounds::{self, Bounds};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source};
use crate::explain::{idle, too_large, too_large::Packing};
use crate::grammar::{Format, Grammar, Layout, Method, Notation, RuleId, StateId};
use crate::lexer::{self, Patterns};
use crate::machine::{Labels, Machine, Programs};
use crate::pack::{self, LabelTable, LexTables, Packed, ParseTables, Plane};

/// What a generated parser favours. The blob is the same for both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Tuning {
    /// Least flash
    #[default]
    Size,
    /// Fewest instructions: the lexer that is compiled in has a row for as many states as it can
    Speed,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub tuning: Tuning,
    /// Each of these overrides the grammar's own choice.
    pub method: Option<Method>,
    pub layout: Option<Layout>,
    pub stack: Option<usize>,
    /// Unless it is given, the newest that holds the grammar.
    pub format: Option<Format>,
    /// Leaves out token names and help.
    pub strip: bool,
    /// Keeps every state and reduction of the table, so that a trace reads as the textbook's.
    pub unoptimised: bool,
}

impl Options {
    pub fn method(self, grammar: &Grammar) -> Method {
        self.method.or(grammar.method).unwrap_or(Method::Lalr)
    }

    fn layout(self, grammar: &Grammar) -> Layout {
        let usual = match grammar.notation {
            Notation::Yacc => Layout::Compact,
            _ => Layout::Fast,
        };
        self.layout.or(grammar.device.layout).unwrap_or(usual)
    }

    fn packing(self, grammar: &Grammar) -> Packing {
        Packing {
            method: self.method(grammar),
            layout: self.layout(grammar),
            by_flag: self.layout.is_some(),
        }
    }
}

pub struct Compiled {
    pub bytes: Vec<u8>,
    /// The same tables for compiling in.
    pub tables: [Plane; Section::TABLES],
    pub bounds: Bounds,
    pub table_bytes: usize,
    /// Whether some rule's operands are other than its body's values in order.
    pub lists_operands: bool,
    /// What the driver's numbers stand for. Only unoptimised tables keep every state and rule apart.
    pub states: BTreeMap<u32, StateId>,
    pub rules: BTreeMap<u32, RuleId>,
}

impl Compiled {
    pub fn blob(&self) -> Blob<'_> {
        Blob::open(&self.bytes).expect("the blob was opened when it was packed")
    }

    /// Where the blob's bytes go.
    pub fn sizes(&self) -> Vec<(&'static str, usize)> {
        let blob = self.blob();
        let of = |sections: &[Section]| {
            sections
                .iter()
                .map(|&section| blob.section(section).len())
                .sum::<usize>()
        };
        let mut sizes = vec![
            ("parse tables", self.table_bytes),
            (
                "rule effects",
                of(&[Section::ParseCheck, Section::ParseNext, Section::Programs])
                    .saturating_sub(self.table_bytes),
            ),
            (
                "lexer",
                of(&[
                    Section::LexCheck,
                    Section::LexNext,
                    Section::Forms,
                    Section::Classes,
                ]),
            ),
            ("actions", of(&[Section::Signatures, Section::Declarations])),
            ("names and help", of(&[Section::Names, Section::Help])),
        ];
        sizes.push((
            "header and CRC",
            blob.len() - sizes.iter().map(|size| size.1).sum::<usize>(),
        ));
        sizes
    }
}

/// Builds the table, reports its conflicts as the notation asks, and packs it.
pub fn compile(
    source: &Source,
    grammar: &Grammar,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Result<Compiled, Reported> {
    let table = table(source, grammar, options, diagnostics)?;
    let compiled = from_table(grammar, &table, options, diagnostics);
    diagnostics.check().and(compiled)
}

/// The LR table, with its conflicts among the diagnostics.
pub fn table(
    source: &Source,
    grammar: &Grammar,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Result<Table, Reported> {
    let method = options.method(grammar);
    let table = crate::automaton::build(grammar, method, diagnostics)?;
    if method != Method::Precedence {
        crate::explain::conflicts::report(source, grammar, &table, method, diagnostics);
        idle::precedences(grammar, &table, diagnostics);
    } else {
        idle::layout(grammar, options.layout, diagnostics);
    }
    Ok(table)
}

/// Packs a table, whose conflicts go as yacc would settle them.
pub fn from_table(
    grammar: &Grammar,
    table: &Table,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Result<Compiled, Reported> {
    let pack = |options, own: &mut Diagnostics| match Options::method(options, grammar) {
        Method::Precedence => precedence::compile(grammar, table, options, own),
        _ => lr::compile(grammar, table, options, own),
    };
    let mut own = Diagnostics::default();
    let (tuning, format) = (Tuning::Size, Some(Format::Two));
    let mut compiled = pack(Options { tuning, ..options }, &mut own);
    own.iter()
        .for_each(|diagnostic| diagnostics.push(diagnostic.clone()));
    if let (Ok(compiled), Tuning::Speed) = (&mut compiled, options.tuning) {
        // The blob is the same for both, so only the tables to compile in are packed again.
        let again = || pack(Options { format, ..options }, &mut Diagnostics::default()).ok();
        match (compiled.blob().version() > 1).then(again).flatten() {
            Some(dense) if dense.bytes != compiled.bytes => compiled.tables = dense.tables,
            _ => idle::tuning(diagnostics),
        }
    }
    compiled
}

/// What both engines share once the machine has its modes: bounds, lexer, programs and the blob.
struct Stages<'a> {
    grammar: &'a Grammar,
    options: Options,
    programs: Programs,
    labels: Labels<'a>,
    lexer: LexTables,
    bounds: Bounds,
}

impl<'a> Stages<'a> {
    /// `patterns` is `None` where the grammar has no lexer.
    fn new(
        grammar: &'a Grammar,
        machine: &Machine,
        patterns: Option<Patterns<'a>>,
        options: Options,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let (mut format, mut lexer) = (options.format.unwrap_or_default(), LexTables::default());
        let newer = pack::newer_than_format_1(grammar);
        if let Some(newer) = newer.as_ref().filter(|_| format == Format::One) {
            return Err(diagnostics.fail(too_large::not_in_format_1(newer)));
        }
        if let Some(mut patterns) = patterns {
            let dfa = lexer::build(&mut patterns, &machine.modes, diagnostics)?;
            let dense = options.layout(grammar) == Layout::Dense
                && options.method(grammar) != Method::Precedence;
            let (noisy, all) = (&patterns.grammar_with_noise(), &patterns.all);
            let pack = |format| {
                let tables = match format {
                    Format::One => {
                        pack::format1::lexer(noisy, all, &dfa, dense, !options.unoptimised)
                    }
                    Format::Two => {
                        pack::lexer(noisy, all, &dfa, dense || options.tuning == Tuning::Speed)
                    }
                };
                Some((format, tables?))
            };
            // Format 1 has room for more short keywords.
            let may_fall_back = options.format.is_none() && newer.is_none();
            (format, lexer) = pack(format)
                .or_else(|| may_fall_back.then(|| pack(Format::One))?)
                .ok_or_else(|| diagnostics.fail(options.packing(grammar).lexer_too_large()))?;
            if format != options.format.unwrap_or_default() {
                diagnostics.push(too_large::only_in_format_1());
            }
        }
        let bounds = bounds::measure(grammar, machine, options.stack, diagnostics)?;
        idle::capacities(grammar, bounds, options.stack, diagnostics);
        Ok(Self {
            grammar,
            options,
            programs: Programs::new(grammar, format),
            labels: Labels::new(grammar, machine),
            lexer,
            bounds,
        })
    }

    fn finish(
        self,
        machine: &Machine,
        parser: Option<ParseTables>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Compiled, Reported> {
        let assemble = |parser: &ParseTables| {
            pack::assemble(
                self.grammar,
                parser,
                &self.programs,
                &self.lexer,
                self.bounds,
                &LabelTable::new(self.grammar, machine, &self.labels, parser),
                self.options.strip,
            )
        };
        let (
            Packed {
                blob: bytes,
                tables,
            },
            parser,
        ) = parser
            .and_then(|parser| Some((assemble(&parser)?, parser)))
            .ok_or_else(|| {
                diagnostics.fail(self.options.packing(self.grammar).parser_too_large())
            })?;
        let blob = Blob::open(&bytes).map_err(|error| {
            let fault =
                Diagnostic::error(format!("the runtime refuses the packed tables: {error}"));
            diagnostics.fail(
                fault.help("this is a fault in lr-compile; please report it with the grammar"),
            )
        })?;
        let planes = [Section::ParseCheck, Section::ParseNext];
        let widening = planes.map(|it| blob.section(it).len() - tables[it as usize].bytes.len());
        let widening: usize = widening.iter().sum();
        let states = parser
            .state_codes
            .iter()
            .zip(machine.states.iter())
            .map(|(&code, state)| (code, state.origin))
            .collect();
        Ok(Compiled {
            lists_operands: self.programs.lists_operands(),
            bounds: self.bounds,
            table_bytes: parser.table_bytes + widening,
            bytes,
            tables,
            states,
            rules: parser.rule_codes,
        })
    }
}
