//! Actions, and what reducing a rule does.

use std::fmt;

use lr_core_nostd::format::CRC;
use lr_core_nostd::format::signature::EARLY;

use super::{ActionId, Constant, Scalar, Type};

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
        // A value of an enum has only a name.
        let (name, rest) = text.split_once('(').unwrap_or((text, ")"));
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
