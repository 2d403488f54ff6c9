//! The layouts of the parse tables, which are the same in every format. `engine` reads them.

pub mod compact;
pub mod precedence;

/// The dense layout numbers a state by the place of its row over this, so that a byte reaches further.
pub const DENSE_SCALE: usize = 8;
/// Outside the compact layout, a rule's number is the place of its record over this.
pub const RULE_ALIGNMENT: usize = 4;
