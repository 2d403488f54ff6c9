//! Sets of bytes.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bytes(u128, u128);

impl Bytes {
    pub const NONE: Self = Self(0, 0);
    pub const ALL: Self = Self(!0, !0);
    pub const PRINTABLE: Self = Self::ascii(b' ', b'~');

    const fn ascii(first: u8, last: u8) -> Self {
        Self((1 << (last + 1)) - (1 << first), 0)
    }

    pub fn one(byte: u8) -> Self {
        match byte {
            ..128 => Self(1 << byte, 0),
            _ => Self(0, 1 << (byte - 128)),
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0, self.1 & other.1)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0, self.1 | other.1)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0, self.1 & !other.1)
    }

    pub fn is_empty(self) -> bool {
        self.0 | self.1 == 0
    }

    pub fn contains(self, byte: u8) -> bool {
        !self.and(Self::one(byte)).is_empty()
    }

    /// The member that reads best, and its rank among all bytes. The set must not be empty.
    pub fn plainest(self) -> (usize, u8) {
        const PLAIN: [Bytes; 7] = [
            Bytes::ascii(b'a', b'z'),
            Bytes::ascii(b'1', b'9'),
            Bytes::ascii(b'0', b'0'),
            Bytes::ascii(b'A', b'Z'),
            Bytes::PRINTABLE,
            Bytes::ascii(b'\n', b'\n'),
            Bytes::ALL,
        ];
        let mut kinds = PLAIN.iter().map(|kind| kind.and(self)).enumerate();
        let (rank, set) = kinds.find(|kind| !kind.1.is_empty()).unwrap_or_default();
        (rank, set.first())
    }

    fn first(self) -> u8 {
        match self.0 {
            0 => (self.1.trailing_zeros() + 128) as u8,
            low => low.trailing_zeros() as u8,
        }
    }

    /// Any member. The set must not be empty.
    pub fn pick(mut self, random: &mut fastrand::Rng) -> u8 {
        for _ in 0..random.u32(..self.0.count_ones() + self.1.count_ones()) {
            self = self.without(Self::one(self.first()));
        }
        self.first()
    }
}
