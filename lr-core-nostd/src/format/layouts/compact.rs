//! The bit streams of the compact layout.

/// The widest field. With its offset in the first byte, it fits one 32-bit read.
pub const MOST_BITS: u32 = 25;
/// The first byte holds the bits of an offset, and above them the bits of a width.
pub const OFFSET_FIELD: u32 = 5;

/// The outcomes, which follow the states' numbers among the codes of actions.
pub const ERROR: u32 = 0;
pub const ACCEPT: u32 = 1;
pub const FIRST_REDUCTION: u32 = 2;

/// The numbers after the first byte of `ParseCheck`.
#[derive(Clone, Copy)]
pub enum Constant {
    /// How many states have cells.
    Rows,
    /// How many states there are: one more for each rule.
    States,
    Classes,
    Terminals,
}

pub const CONSTANTS: u32 = Constant::Terminals as u32 + 1;

/// The tables of `ParseCheck`, in order. Each holds pairs of numbers.
#[derive(Clone, Copy)]
pub enum Table {
    /// By state: its set, and the base of its exceptions.
    States,
    /// By state: its default outcome.
    Defaults,
    /// By layer and terminal: its class, and one of its usual actions.
    Terminals,
    /// By set and class: a layer counted from 1, or 0 if the set lacks the class.
    Members,
    /// A terminal and its action.
    Actions,
    /// By rule: its length and its head.
    Rules,
    /// By nonterminal: its usual target, and the base of its exceptions.
    Nonterminals,
    /// A nonterminal and its target.
    Gotos,
}

pub const TABLES: u32 = Table::Gotos as u32 + 1;

/// The tables of `ParseNext`, which holds what the lexer and the actions need.
pub const MODES: u32 = 0;
pub const PROGRAMS: u32 = 1;
