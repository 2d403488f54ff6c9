//! The driver's own look-ups, for `lr-compile diff` and `generate` to walk a blob with. All of it is
//! generic, so firmware links none.

pub use crate::driver::checksum_of;
pub use crate::engine::{Action, Rest, action, goto, rest};
pub use crate::lookup::{Form, Framing, Rule, RuleStep, constant, lexer, operand};
