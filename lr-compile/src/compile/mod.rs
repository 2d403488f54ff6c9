//! Runs the stages from a `Grammar` to a blob.

mod build_script;
mod lr;
mod precedence;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use lr_core_nostd::format::Section;
use lr_core_nostd::{Blob, Features};

pub use build_script::{Build, Error};

use crate::automaton::Table;
use crate::bounds::{self, Bounds};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source};
use crate::explain::{idle, too_large::Packing};
use crate::grammar::{Grammar, Layout, Method, Notation, Reserve, RuleId, StateId, TerminalId};
use crate::lexer::{self, Patterns};
use crate::machine::{Machine, Programs, State};
use crate::pack::{self, LexOptions, LexState, LexTables, ParseTables};

/// What a generated parser favours. The blob is the same for both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Tuning {
    /// Least flash: one loop runs the tables
    #[default]
    Size,
    /// Fewest instructions: the driver gets short cuts, and compiled-in tables also become code
    Speed,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub tuning: Tuning,
    /// Each of these overrides the grammar's own choice.
    pub method: Option<Method>,
    pub layout: Option<Layout>,
    pub stack: Option<usize>,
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

/// A state in which the parser waits for the lexer.
pub struct Waiting {
    /// The lexer's state.
    pub mode: u32,
    /// The state that each terminal is shifted to.
    pub shifts: BTreeMap<u32, u32>,
}

pub struct Compiled {
    pub bytes: Vec<u8>,
    pub bounds: Bounds,
    pub table_bytes: usize,
    pub tuning: Tuning,
    /// The lexer's states, and the parser's that wait for it, by the driver's numbers.
    pub lexer: BTreeMap<u32, LexState>,
    pub waiting: BTreeMap<u32, Waiting>,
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

    /// The capacities and features of firmware that is generated from `grammar`.
    pub fn offer(&self, grammar: &Grammar) -> Reserve {
        let (needs, reserve) = (self.blob().needs(), grammar.device.reserve);
        let mut features = needs.features.with(reserve.features);
        features = features.with(pack::value_features(
            features,
            grammar
                .device
                .actions
                .iter()
                .flat_map(|action| action.signature.types()),
        ));
        // Pages have one shape for dense tables, and another for the rest.
        let sparse = Features::COMB.with(Features::PRECEDENCE);
        if features.has(Features::COMPACT) || features.has(Features::DENSE) && features.has(sparse)
        {
            features = features.with(Features::LARGE);
        }
        Reserve {
            stack: needs.stack.max(reserve.stack),
            text: needs.text.max(reserve.text),
            features,
        }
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
    let mut own = Diagnostics::default();
    let compiled = match options.method(grammar) {
        Method::Precedence => precedence::compile(grammar, table, options, &mut own),
        _ => lr::compile(grammar, table, options, &mut own),
    };
    own.iter()
        .for_each(|diagnostic| diagnostics.push(diagnostic.clone()));
    compiled
}

/// What both engines share once the machine has its modes: bounds, lexer, programs and the blob.
struct Stages<'a> {
    grammar: &'a Grammar,
    options: Options,
    programs: Programs,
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
        let mut lexer = LexTables::default();
        if let Some(mut patterns) = patterns {
            let dfa = lexer::build(&mut patterns, &machine.modes, diagnostics)?;
            let dense = options.layout(grammar) == Layout::Dense
                && options.method(grammar) != Method::Precedence;
            let wanted = LexOptions {
                dense,
                optimised: !options.unoptimised,
                as_code: options.tuning == Tuning::Speed,
            };
            lexer = pack::lexer(&patterns.grammar_with_noise(), &patterns.all, &dfa, wanted)
                .ok_or_else(|| diagnostics.fail(options.packing(grammar).lexer_too_large()))?;
        }
        let bounds = bounds::measure(grammar, machine, options.stack, diagnostics)?;
        idle::capacities(grammar, bounds, options.stack, diagnostics);
        Ok(Self {
            grammar,
            options,
            programs: Programs::new(grammar),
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
                self.options.strip,
            )
        };
        let (bytes, parser) = parser
            .and_then(|parser| Some((assemble(&parser)?, parser)))
            .ok_or_else(|| {
                diagnostics.fail(self.options.packing(self.grammar).parser_too_large())
            })?;
        if let Err(error) = Blob::open(&bytes) {
            let fault =
                Diagnostic::error(format!("the runtime refuses the packed tables: {error}"));
            return Err(diagnostics.fail(
                fault.help("this is a fault in lr-compile; please report it with the grammar"),
            ));
        }
        let states = parser
            .state_codes
            .iter()
            .zip(machine.states.iter())
            .map(|(&code, state)| (code, state.origin))
            .collect();
        let waits = |(&code, state): (&u32, &State)| {
            let mode = self.lexer.modes[state.mode?];
            let shift = |&(on, to): &(TerminalId, StateId)| (on.0, parser.state_codes[to]);
            let shifts = state.shifts.iter().map(shift).collect();
            Some((code, Waiting { mode, shifts }))
        };
        let waiting = parser
            .state_codes
            .iter()
            .zip(machine.states.iter())
            .filter_map(waits)
            .collect();
        Ok(Compiled {
            tuning: self.options.tuning,
            lexer: self.lexer.states,
            waiting,
            bytes,
            bounds: self.bounds,
            table_bytes: parser.table_bytes,
            states,
            rules: parser.rule_codes,
        })
    }
}
