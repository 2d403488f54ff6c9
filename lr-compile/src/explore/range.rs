//! A range of integers, with both ends included.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range(pub i128, pub i128);

impl Range {
    /// Every value of 64 bits, with either sign.
    pub const WHOLE: Self = Self(-(1 << 64), 1 << 64);

    pub fn and(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.min(other.1))
    }

    pub fn is_empty(self) -> bool {
        self.0 > self.1
    }

    pub fn contains(self, number: i128) -> bool {
        self.0 <= number && number <= self.1
    }

    pub fn covers(self, other: Self) -> bool {
        other.is_empty() || self.0 <= other.0 && other.1 <= self.1
    }

    pub fn nearest(self, number: i128) -> i128 {
        number.max(self.0).min(self.1)
    }
}
