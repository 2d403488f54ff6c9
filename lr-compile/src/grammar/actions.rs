//! Types, actions, and what reducing a rule does.

use std::fmt;

use lr_core_nostd::format::CRC;
use lr_core_nostd::format::signature::EARLY;

use super::ActionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    Char,
    Unsigned(u32),
    Signed(u32),
    Decimal,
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

    const NAMED: [(&'static str, Self); 14] = [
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
        ("text", Self::Text),
        ("payload", Self::Payload),
        ("piece", Self::Piece),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }

    pub fn name(self) -> &'static str {
        Self::NAMED
            .iter()
            .find(|entry| entry.1 == self)
            .map_or("", |entry| entry.0)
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub scalar: Scalar,
    /// Whether the value may be absent.
    pub optional: bool,
}

impl Type {
    pub fn widens_to(self, other: Self) -> bool {
        self.scalar.widens_to(other.scalar) && self.optional <= other.optional
    }

    #[cfg(feature = "cli")]
    fn parse(text: &str) -> Option<Self> {
        let name = text.strip_suffix('?');
        Some(Self {
            scalar: Scalar::named(name.unwrap_or(text))?,
            optional: name.is_some(),
        })
    }
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Self {
            scalar,
            optional: false,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            self.scalar.name(),
            if self.optional { "?" } else { "" }
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Absent,
    Bool(bool),
    Char(u8),
    Number { mantissa: i128, exponent: i16 },
}

impl Constant {
    /// Its type where nothing else decides that.
    pub fn natural_type(self) -> Option<Type> {
        let mut all = Scalar::NATURAL.into_iter().map(Type::from);
        all.find(|&candidate| self.fits(candidate))
    }

    pub fn fits(self, target: Type) -> bool {
        match (self, target.scalar) {
            (Self::Absent, _) => target.optional,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// The value of this symbol of the rule's body.
    Position(usize),
    Constant(Constant),
}

/// What reducing a rule does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Effect {
    #[default]
    None,
    /// Tells the handler the rule's number.
    Report,
    Copy(Operand),
    /// A position's value times a power of ten.
    Scale(usize, i8),
    Call(ActionId, Vec<Operand>),
}

/// An action's name and types, as the blob declares them: `add(a:u32,b:u32)u32`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub name: String,
    pub parameters: Vec<(String, Type)>,
    pub result: Option<Type>,
}

impl Signature {
    #[cfg(feature = "cli")]
    pub fn parse(text: &str) -> Option<Self> {
        let (name, rest) = text.split_once('(')?;
        let (list, result) = rest.split_once(')')?;
        let parameter = |text: &str| {
            let (name, kind) = text.split_once(':')?;
            Some((name.to_owned(), Type::parse(kind)?))
        };
        Some(Self {
            name: name.to_owned(),
            parameters: list
                .split_terminator(',')
                .map(parameter)
                .collect::<Option<_>>()?,
            result: if result.is_empty() {
                None
            } else {
                Some(Type::parse(result)?)
            },
        })
    }

    pub fn types(&self) -> impl Iterator<Item = Type> + '_ {
        self.parameters
            .iter()
            .map(|parameter| parameter.1)
            .chain(self.result)
    }

    /// Whether the action takes the pieces of a payload.
    pub fn takes_pieces(&self) -> bool {
        self.parameters
            .first()
            .is_some_and(|(_, kind)| kind.scalar == Scalar::Piece)
    }

    fn spell(&self, parameter: impl Fn(&str, Type) -> String) -> String {
        let list: Vec<_> = self
            .parameters
            .iter()
            .map(|(name, kind)| parameter(name, *kind))
            .collect();
        let result = self.result.map(|kind| kind.to_string()).unwrap_or_default();
        format!("{}({}){result}", self.name, list.join(","))
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(|name, kind| format!("{name}:{kind}")))
    }
}

/// A function of the firmware.
#[derive(Clone, Debug)]
pub struct Action {
    pub signature: Signature,
    /// An inner action: it may run before its record is known to be valid.
    pub early: bool,
    /// It may refuse its values.
    pub fallible: bool,
    /// Firmware may leave it out. It then does nothing, and refuses nothing.
    pub optional: bool,
    /// No rule calls it. The firmware has it for grammars that are flashed later.
    pub reserved: bool,
    pub help: Option<String>,
}

impl Action {
    /// What a blob and firmware match by. Parameter names take no part, so they may be changed.
    pub fn hash(&self) -> u32 {
        let text = self.signature.spell(|_, kind| kind.to_string());
        CRC.checksum(text.as_bytes()) & !EARLY | u32::from(self.early)
    }
}
