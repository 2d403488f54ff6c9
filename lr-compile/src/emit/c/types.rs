//! The C type of each of the notation's types.

use super::enums::Enums;
use crate::grammar::{Count, Scalar, Type};

/// A value's type, or that of a list's items. The size of a C enum depends on the compiler's
/// flags, so in a list it is a number.
pub fn spelling(kind: Type, enums: &Enums) -> &str {
    match (kind.scalar, kind.count) {
        (Scalar::Enum(name), Count::One) => &enums.named(name).type_name,
        (scalar, _) => plain(scalar).0,
    }
}

/// The `lr_type` of a value, or of a list's items.
pub fn code(kind: Type) -> String {
    match (kind.scalar, kind.count) {
        (Scalar::Char, Count::Exactly(_) | Count::UpTo(_)) => "LR_TYPE_CHAR".into(),
        (scalar, _) => format!("LR_TYPE_{}", plain(scalar).1),
    }
}

/// The C type as the library stores it, and the end of the name of its `lr_type`.
pub fn plain(scalar: Scalar) -> (&'static str, &'static str) {
    match scalar {
        Scalar::Bool => ("bool", "BOOL"),
        Scalar::Unsigned(8) => ("uint8_t", "U8"),
        Scalar::Unsigned(16) => ("uint16_t", "U16"),
        Scalar::Unsigned(32) | Scalar::Char | Scalar::Payload => ("uint32_t", "U32"),
        Scalar::Unsigned(_) => ("uint64_t", "U64"),
        Scalar::Signed(8) => ("int8_t", "I8"),
        Scalar::Signed(16) => ("int16_t", "I16"),
        Scalar::Signed(32) => ("int32_t", "I32"),
        Scalar::Signed(_) => ("int64_t", "I64"),
        Scalar::Decimal => ("lr_decimal", "DECIMAL"),
        Scalar::Float(32) => ("float", "F32"),
        Scalar::Float(_) => ("double", "F64"),
        Scalar::Enum(_) => ("uint32_t", "ENUM"),
        Scalar::Text => ("lr_text", "TEXT"),
        Scalar::Piece => ("lr_piece", "PIECE"),
    }
}
