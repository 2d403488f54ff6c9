//! The cells of the precedence layout.
//!
//! `ParseCheck` holds a header, the entries and the guards, and `ParseNext` a header, the
//! positions and the cases. Each module gives the places of one record's cells.

/// The cells that open each section.
pub mod header {
    /// The number of entries, or of positions.
    pub const FIRST_RECORDS: usize = 0;
    /// The number of guards, or of cases.
    pub const SECOND_RECORDS: usize = 1;
    /// In `ParseNext`, how far a state's case is shifted above its position; else 0.
    pub const POSITION_BITS: usize = 2;
    /// Cells in a header.
    pub const SIZE: usize = 3;
}

/// One way to take a terminal. Entry `t` is the first for terminal `t`.
pub mod entry {
    /// The function g of this use of the terminal.
    pub const G: usize = 0;
    /// The number of its guard.
    pub const GUARD: usize = 1;
    /// The position to shift to, or the rule to reduce by.
    pub const TARGET: usize = 2;
    /// Cells in an entry.
    pub const SIZE: usize = 3;
}

/// Where an entry applies, and what it does. Most operators share one guard.
pub mod guard {
    /// The first case, and the one after the last.
    pub const CASES: usize = 0;
    /// The first position, and the one after the last.
    pub const POSITIONS: usize = 2;
    /// See [`super::outcome`].
    pub const OUTCOME: usize = 4;
    /// A later entry for the same terminal, or 0.
    pub const NEXT_ENTRY: usize = 5;
    /// Cells in a guard.
    pub const SIZE: usize = 6;
}

/// What an entry does.
pub mod outcome {
    /// Rejects the terminal, as `%nonassoc` does.
    pub const ERROR: usize = 0;
    /// Accepts the input.
    pub const ACCEPT: usize = 1;
    /// Reduces by the entry's target.
    pub const REDUCE: usize = 2;
    /// Reduces by the position's rule.
    pub const REDUCE_OWN: usize = 3;
    /// Shifts to the entry's target, in the case that is added to this.
    pub const SHIFT: usize = 4;
}

/// A terminal at its place in a handle. Position 0 is the bottom of the stack.
pub mod position {
    /// The function f of the terminal.
    pub const F: usize = 0;
    /// The rule whose last terminal it is.
    pub const RULE: usize = 1;
    /// Cells in a position.
    pub const SIZE: usize = 2;
}

/// An operand, or none, above a run of positions. The cases of one operand are consecutive,
/// and a rule's head is the first of them.
pub mod case {
    /// The position after the run.
    pub const END: usize = 0;
    /// What happens when no entry applies: see [`super::reduction`].
    pub const REDUCTION: usize = 1;
    /// The lexer's mode, or none if the reduction needs no look-ahead.
    pub const MODE: usize = 2;
    /// Cells in a case.
    pub const SIZE: usize = 3;
}

/// The rule that a case reduces by.
pub mod reduction {
    /// None: the terminal is an error.
    pub const NONE: usize = 0;
    /// That of the position.
    pub const OWN: usize = 1;
    /// The rule that is added to this.
    pub const RULE: usize = 2;
}
