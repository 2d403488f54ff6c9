//! The largest inputs that the compiler takes. Each is well above what real grammars need.

/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 8 << 20;
/// Levels of brackets in a rule or a pattern.
pub const NESTING: usize = 64;
/// Terminals, and likewise nonterminals.
pub const SYMBOLS: usize = 8_000;
/// Rules, after groups and options are written out.
pub const RULES: usize = 16_000;
/// Symbols in one rule.
pub const RULE_LENGTH: usize = 200;
/// States of an LR automaton.
pub const STATES: usize = 30_000;
/// States of the lexer's DFA.
pub const LEXER_STATES: usize = 20_000;
