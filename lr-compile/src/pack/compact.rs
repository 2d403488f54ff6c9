//! LR tables laid out for size.

use super::ParseTables;
use crate::grammar::Grammar;
use crate::machine::{Machine, Programs};

/// `modes` has the lexer's state for each of the machine's modes. `None` if the tables do not fit.
pub fn pack(
    grammar: &Grammar,
    machine: &Machine,
    programs: &Programs,
    modes: &[u32],
) -> Option<ParseTables> {
    super::fast::pack(grammar, machine, programs, modes)
}
