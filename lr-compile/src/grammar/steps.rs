//! What a rule does before its effect, for what a context-free grammar cannot say.

use lr_core_nostd::Features;
use lr_core_nostd::format::step;

use super::Operand;

/// A `depth` counts the values above the one that is meant, and may reach under the rule's own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Range {
        depth: usize,
        least: i64,
        most: i64,
    },
    Multiply {
        depth: usize,
        factor: i64,
    },
    Round {
        depth: usize,
    },
    /// Gives an option's value to its slot.
    Store {
        depth: usize,
        operand: Operand,
    },
    /// One of [`step::option`], and a bit for each option that it concerns.
    Option {
        verb: u8,
        these: u32,
    },
    /// Makes the body's values a list, or adds them to the first, which is one.
    List {
        extends: bool,
        item_bytes: usize,
        most: usize,
    },
    Text(Vec<u8>),
    /// Reads a bit field from the token in hand. `place` is its first bit, with the flags of [`step::bits`].
    Bits {
        width: usize,
        place: usize,
    },
    /// Opens a region of one of the kinds of [`step::region`]. Its bytes are `offset`, plus the
    /// value at a depth times a factor.
    Bound {
        count: Option<(usize, u16)>,
        offset: i16,
        kind: u8,
    },
}

impl Step {
    pub fn code(&self) -> u8 {
        match self {
            Self::Range { .. } => step::RANGE,
            Self::Multiply { .. } => step::MULTIPLY,
            Self::Round { .. } => step::ROUND,
            Self::Store { .. } => step::STORE,
            Self::Option { .. } => step::OPTION,
            Self::List { extends: false, .. } => step::NEW_LIST,
            Self::List { extends: true, .. } => step::EXTEND_LIST,
            Self::Text(_) => step::TEXT,
            Self::Bits { .. } => step::BITS,
            Self::Bound { .. } => step::BOUND,
        }
    }

    pub fn features(&self) -> Features {
        Features::STEPS.with(match self {
            Self::Range { .. } | Self::Multiply { .. } | Self::Round { .. } => Features::STEPS,
            Self::Store { .. } | Self::Option { .. } => Features::OPTIONS,
            Self::List { .. } | Self::Text(_) => Features::LISTS,
            Self::Bits { .. } | Self::Bound { .. } => Features::FRAMES,
        })
    }

    /// Whether it makes the head's value, in place of the body's first.
    pub fn makes_value(&self) -> bool {
        matches!(self, Self::List { .. } | Self::Text(_) | Self::Bits { .. })
    }
}
