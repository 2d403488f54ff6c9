//! The types of values, and constants.

use std::fmt;

use lr_core_nostd::format::step;

/// The name of an enum or of one of its values. Its length is bounded so that types can be copied.
pub type ShortName = arrayvec::ArrayString<39>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    Char,
    Unsigned(u32),
    Signed(u32),
    Decimal,
    Float(u32),
    Enum(ShortName),
    Text,
    /// The length of a counted payload.
    Payload,
    /// Some of its bytes.
    Piece,
}

impl Scalar {
    /// The types that inference may choose, in order of preference.
    pub const NATURAL: [Self; 7] = [
        Self::Bool,
        Self::Char,
        Self::Unsigned(32),
        Self::Signed(32),
        Self::Signed(64),
        Self::Unsigned(64),
        Self::Decimal,
    ];

    const NAMED: [(&'static str, Self); 16] = [
        ("bool", Self::Bool),
        ("char", Self::Char),
        ("u8", Self::Unsigned(8)),
        ("u16", Self::Unsigned(16)),
        ("u32", Self::Unsigned(32)),
        ("u64", Self::Unsigned(64)),
        ("i8", Self::Signed(8)),
        ("i16", Self::Signed(16)),
        ("i32", Self::Signed(32)),
        ("i64", Self::Signed(64)),
        ("decimal", Self::Decimal),
        ("f32", Self::Float(32)),
        ("f64", Self::Float(64)),
        ("text", Self::Text),
        ("payload", Self::Payload),
        ("piece", Self::Piece),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
            .or_else(|| {
                let is_enum = name.starts_with(|first: char| first.is_ascii_uppercase());
                ShortName::from(name)
                    .ok()
                    .filter(|_| is_enum)
                    .map(Self::Enum)
            })
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Enum(name) => name,
            _ => (Self::NAMED.iter().find(|entry| entry.1 == *self)).map_or("", |entry| entry.0),
        }
    }

    /// What one takes in a list.
    pub fn item_bytes(self) -> usize {
        match self {
            Self::Bool | Self::Char => 1,
            Self::Unsigned(bits) | Self::Signed(bits) | Self::Float(bits) => bits as usize / 8,
            Self::Decimal => step::DECIMAL_ITEM,
            Self::Enum(_) => step::VARIANT_ITEM,
            Self::Text | Self::Payload | Self::Piece => step::TEXT_ITEM,
        }
    }

    /// The least and the most of an integer type.
    pub fn range(self) -> Option<(i128, i128)> {
        match self {
            Self::Unsigned(bits) => Some((0, (1 << bits) - 1)),
            Self::Signed(bits) => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
            _ => None,
        }
    }

    /// Whether every value of this type is one of `other`.
    pub fn widens_to(self, other: Self) -> bool {
        let outer = if other == Self::Decimal {
            Self::Signed(64)
        } else {
            other
        };
        let within = self.range().zip(outer.range());
        self == other
            || within.is_some_and(|(inner, outer)| outer.0 <= inner.0 && inner.1 <= outer.1)
    }
}

/// How many scalars a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Count {
    One,
    /// An array.
    Exactly(usize),
    /// A list.
    UpTo(usize),
}

impl Count {
    /// The most items, unless it is no list or array.
    pub fn most(self) -> Option<usize> {
        match self {
            Self::One => None,
            Self::Exactly(most) | Self::UpTo(most) => Some(most),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub scalar: Scalar,
    pub count: Count,
    /// Whether the value may be absent.
    pub optional: bool,
}

impl Type {
    pub fn widens_to(self, other: Self) -> bool {
        let fits = match (self.count, other.count) {
            (Count::One, Count::One) => self.scalar.widens_to(other.scalar),
            (Count::Exactly(count) | Count::UpTo(count), Count::UpTo(most)) => {
                self.scalar == other.scalar && count <= most
            }
            _ => (self.scalar, self.count) == (other.scalar, other.count),
        };
        fits && self.optional <= other.optional
    }

    /// The least and the most of an integer.
    pub fn range(self) -> Option<(i128, i128)> {
        self.scalar.range().filter(|_| self.count == Count::One)
    }

    /// Whether such a value lies in the text buffer.
    pub fn is_buffered(self) -> bool {
        self.scalar == Scalar::Text || self.count != Count::One
    }

    #[cfg(feature = "cli")]
    pub(super) fn parse(text: &str) -> Option<Self> {
        let present = text.strip_suffix('?');
        let text = present.unwrap_or(text);
        let (name, count) = match text.strip_suffix('}').and_then(|it| it.split_once('{')) {
            None => (text, Count::One),
            Some((name, count)) => match count.strip_prefix("..=") {
                Some(most) => (name, Count::UpTo(most.parse().ok()?)),
                None => (name, Count::Exactly(count.parse().ok()?)),
            },
        };
        Some(Self {
            scalar: Scalar::named(name)?,
            count,
            optional: present.is_some(),
        })
    }
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Self {
            scalar,
            count: Count::One,
            optional: false,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.scalar.name())?;
        match self.count {
            Count::One => {}
            Count::Exactly(count) => write!(f, "{{{count}}}")?,
            Count::UpTo(most) => write!(f, "{{..={most}}}")?,
        }
        f.write_str(if self.optional { "?" } else { "" })
    }
}

/// A value of an enum. It displays as `Mode.fast`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub of: ShortName,
    pub name: ShortName,
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.of, self.name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Absent,
    Bool(bool),
    Char(u8),
    Number { mantissa: i128, exponent: i16 },
    Variant(Variant),
}

impl Constant {
    pub fn integer(mantissa: i128) -> Self {
        Self::Number {
            mantissa,
            exponent: 0,
        }
    }

    /// The bits of the nearest float that has so many, unless it is no number or too large.
    pub fn float_bits(self, bits: u32) -> Option<u64> {
        let Self::Number { mantissa, exponent } = self else {
            return None;
        };
        let number = lr_core_nostd::Decimal::new(mantissa.try_into().ok()?, exponent);
        match bits {
            32 => number.to_f32().map(|float| float.to_bits().into()),
            _ => number.to_f64().map(f64::to_bits),
        }
    }

    /// Its type where nothing else decides that.
    pub fn natural_type(self) -> Option<Type> {
        if let Self::Variant(variant) = self {
            return Some(Scalar::Enum(variant.of).into());
        }
        let mut all = Scalar::NATURAL.into_iter().map(Type::from);
        all.find(|&candidate| self.fits(candidate))
    }

    pub fn fits(self, target: Type) -> bool {
        match (self, target.scalar) {
            (Self::Absent, _) => target.optional,
            _ if target.count != Count::One => false,
            (Self::Variant(variant), Scalar::Enum(name)) => variant.of == name,
            (_, Scalar::Float(bits)) => self.float_bits(bits).is_some(),
            (Self::Bool(_), Scalar::Bool) | (Self::Char(_), Scalar::Char) => true,
            (Self::Number { mantissa, .. }, Scalar::Decimal) => i64::try_from(mantissa).is_ok(),
            (
                Self::Number {
                    mantissa,
                    exponent: 0,
                },
                scalar,
            ) => scalar
                .range()
                .is_some_and(|(least, most)| (least..=most).contains(&mantissa)),
            _ => false,
        }
    }
}
