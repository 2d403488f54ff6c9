//! The largest inputs that the compiler takes. Each is well above what real grammars need.

/// Bytes in a grammar file, with those that it includes.
pub const FILE_BYTES: usize = 8 << 20;
/// Files that a grammar includes, at any remove.
pub const INCLUDED_FILES: usize = 64;
/// Names, literals and marks in an `.lr` file, which is held whole as a tree.
pub const WORDS: usize = 500_000;
/// Bytes of all the literals and patterns in an `.lr` file.
pub const QUOTED_BYTES: usize = 1 << 20;
/// Bytes in one literal.
pub const LITERAL_BYTES: usize = 255;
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
/// Estimated memory of an LR automaton. Few states can still fill it, if each has thousands of items.
pub const AUTOMATON_BYTES: usize = 256 << 20;
/// Terminals under the precedence method. The compiler holds their whole matrix, though the blob does not.
pub const PRECEDENCE_TERMINALS: usize = 1_000;
/// Items of a list.
pub const LIST_ITEMS: usize = 4_096;
/// Options in one pair of braces, and the labels among them.
pub const OPTIONS: usize = 30;
