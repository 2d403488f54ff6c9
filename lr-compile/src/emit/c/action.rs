//! One action in C: its prototype, and the statements that call it.

use super::text::{Names, comment, parameter};
use crate::grammar::{Action, Scalar, Type};

pub struct Callback<'a> {
    name: String,
    /// For an optional action, the macro by which firmware says that it has no such function.
    omit: Option<String>,
    action: &'a Action,
}

impl<'a> Callback<'a> {
    pub fn new(name: String, action: &'a Action) -> Self {
        let omit = action.optional.then(|| format!("OMIT_{name}"));
        Self { name, omit, action }
    }

    /// The result, where the return value cannot carry it.
    fn stored_result(&self) -> Option<Type> {
        let result = self.action.signature.result;
        result.filter(|kind| kind.optional || self.action.fallible)
    }

    pub fn declaration(&self) -> String {
        let Action {
            signature,
            early,
            fallible,
            help,
            ..
        } = self.action;
        let stored = self.stored_result();
        let mut notes = vec![match early {
            true => "Runs before its record is known to be valid: only compute or stage.",
            false => "Runs once its record is known to be valid.",
        }];
        let mut names = Names::default();
        let mut list = vec!["void *context".to_owned()];
        for (name, kind) in &signature.parameters {
            let (name, (spelling, _)) = (names.unique(parameter(name)), c_type(kind.scalar));
            list.push(match kind.optional {
                true => format!("const {spelling} *{name}"),
                false => format!("{spelling} {name}"),
            });
        }
        if signature.parameters.iter().any(|(_, kind)| kind.optional) {
            notes.push("An absent argument is null.");
        }
        if let Some(kind) = stored {
            list.push(format!("{} *result", c_type(kind.scalar).0));
            if kind.optional {
                list.push("bool *present".into());
                notes.push("Clear `*present` to give no result.");
            }
        }
        let returned = match signature.result {
            _ if *fallible => {
                notes.push("Return false to refuse.");
                "bool"
            }
            Some(kind) if stored.is_none() => c_type(kind.scalar).0,
            _ => "void",
        };
        let mut linkage = "";
        if self.action.optional {
            notes.push("Optional.");
            linkage = "LR_OPTIONAL ";
        }
        let help = help.as_deref().map(comment).unwrap_or_default();
        let (notes, name, list) = (comment(&notes.join(" ")), &self.name, list.join(", "));
        format!("{help}{notes}{linkage}{returned} {name}({list});\n")
    }

    /// The body of the dispatcher's case.
    pub fn statements(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut list = vec!["context".to_owned()];
        for (index, (_, kind)) in self.action.signature.parameters.iter().enumerate() {
            let (spelling, code) = c_type(kind.scalar);
            let fetch = format!("lr_argument(call, {index}, LR_TYPE_{code}, &a{index})");
            lines.push(format!("{spelling} a{index};"));
            if kind.optional {
                lines.push(format!("lr_status s{index} = {fetch};"));
                lines.push(format!(
                    "if (s{index} != LR_OK && s{index} != LR_ABSENT) return LR_OUT_OF_RANGE;"
                ));
                list.push(format!("s{index} == LR_OK ? &a{index} : NULL"));
            } else {
                lines.push(format!("if ({fetch} != LR_OK) return LR_OUT_OF_RANGE;"));
                list.push(format!("a{index}"));
            }
        }
        let (result, stored) = (self.action.signature.result, self.stored_result());
        if let Some(kind) = stored {
            let zero = if kind.scalar == Scalar::Decimal {
                "{0, 0}"
            } else {
                "0"
            };
            lines.push(format!("{} result = {zero};", c_type(kind.scalar).0));
            list.push("&result".into());
            if kind.optional {
                lines.push("bool present = true;".into());
                list.push("&present".into());
            }
        }
        let call = format!("{}({})", self.name, list.join(", "));
        let statement = match result {
            _ if self.action.fallible => format!("if (!{call}) return LR_REFUSED;"),
            Some(kind) if stored.is_none() => format!("{} result = {call};", c_type(kind.scalar).0),
            _ => format!("{call};"),
        };
        match &self.omit {
            None => lines.push(statement),
            Some(omit) => lines.extend([
                format!("#ifndef {omit}"),
                format!("if (LR_DEFINED({})) {{ {statement} }}", self.name),
                "#endif".into(),
            ]),
        }
        lines.push(result.map_or("return LR_OK;".into(), |kind| {
            let value = if kind.optional {
                "present ? &result : NULL"
            } else {
                "&result"
            };
            format!(
                "return lr_result(call, LR_TYPE_{}, {value});",
                c_type(kind.scalar).1
            )
        }));
        lines
    }
}

/// The C type, and the end of the name of its `lr_type`.
fn c_type(scalar: Scalar) -> (&'static str, &'static str) {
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
        Scalar::Enum(_) => ("uint16_t", "ENUM"),
        Scalar::Text => ("lr_text", "TEXT"),
        Scalar::Piece => ("lr_piece", "PIECE"),
    }
}
