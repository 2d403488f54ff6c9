//! What a grammar says beyond its rules and tokens: framing, capacities and actions.

use lr_core_nostd::Features;
use regex_syntax::hir::Hir;

use super::{Action, ActionId, Form, IdVec, TerminalId, Variant, spelled};
use crate::diagnostic::Span;

/// Which layout holds LR tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Layout {
    /// Small and quick; the default for .lr and .bnf
    Fast,
    /// Fewest bytes; the default for .y
    Compact,
    /// Fewest instructions, for several times the bytes
    Dense,
}

/// A version of the blob.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// For firmware that reads no later one
    #[cfg_attr(feature = "cli", value(name = "1"))]
    One = 1,
    /// Faster, and smaller for most grammars
    #[cfg_attr(feature = "cli", value(name = "2"))]
    #[default]
    Two = 2,
}

impl Format {
    /// The number in the blob's header.
    pub fn version(self) -> u8 {
        self as u8
    }
}

/// A running checksum, in the terms of the `Framing` section.
#[derive(Clone, Debug)]
pub struct Checksum {
    pub kind: usize,
    pub bits: u32,
    pub polynomial: u32,
    pub initial: u32,
    pub final_xor: u32,
    /// It starts afresh after these tokens.
    pub after: Vec<TerminalId>,
}

/// What ends a record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// A terminator, or else the end of the input.
    #[default]
    Marker,
    LastField,
    /// One of [`ending`](lr_core_nostd::format::framing::ending), and the byte that opens a frame or 0.
    Frame(usize, u8),
}

/// What firmware sets aside for grammars that are flashed later.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reserve {
    pub stack: usize,
    pub text: usize,
    pub features: Features,
    /// `%reserve none`: there is no headroom but what is named.
    pub none: bool,
}

/// Where the directives stand whose effect only a later stage can judge.
#[derive(Clone, Debug, Default)]
pub struct Places {
    pub word: Option<Span>,
    pub prefixes: Option<Span>,
    pub layout: Option<Span>,
    pub fallbacks: Vec<(TerminalId, Span)>,
    /// The mentions in precedence lines.
    pub ranks: Vec<(TerminalId, Span)>,
    /// Each `%prec`, by the span of its alternative.
    pub lenders: Vec<(Span, Span)>,
}

#[derive(Clone, Debug, Default)]
pub struct Device {
    /// The reserved ones come last, so the blob and the firmware number the rest alike.
    pub actions: IdVec<ActionId, Action>,
    /// The values of each enum, in order.
    pub variants: Vec<Variant>,
    pub skips: Vec<Form>,
    /// With `%prefixes`, the keywords that must still be written whole.
    pub prefixes: Option<Vec<TerminalId>>,
    pub ignore_case: bool,
    /// Whether the pattern of some number has a plus sign.
    pub signs: bool,
    /// A literal that matches this ends only where it does.
    pub word: Option<Hir>,
    /// Whether the end marker is a terminator that divides the input into records.
    pub records: bool,
    pub commits: Vec<TerminalId>,
    /// The separator of header paths, and the tokens that open a unit which ignores the path.
    pub path: Option<TerminalId>,
    pub globals: Vec<TerminalId>,
    /// Tokens that are looked for after an error, besides the terminator.
    pub sync: Vec<TerminalId>,
    pub checksums: Vec<Checksum>,
    pub ending: Ending,
    /// The terminal that stands for the end of a region.
    pub close: Option<TerminalId>,
    /// The bytes of a frame that follow a region of unknown length, if there is one.
    pub trailer: Option<usize>,
    pub stack: Option<(usize, Span)>,
    pub text: Option<(usize, Span)>,
    pub reserve: Reserve,
    pub layout: Option<Layout>,
    /// The usage and the `##` comment of each documented command.
    pub help: Vec<(String, String)>,
    pub places: Places,
}

impl Device {
    /// The settings of a `.bnf` grammar: blanks are skipped and the whole input is one record.
    pub fn textbook() -> Self {
        let blanks = b" \t\r\n".iter().map(|&blank| spelled(&[blank], false));
        Self {
            skips: vec![Form::plain(
                Hir::alternation(blanks.collect()),
                Span::default(),
            )],
            ..Self::default()
        }
    }
}
