//! One action as a C function.

use super::enums::Enums;
use super::text::{Names, comment, parameter};
use super::types::spelling;
use crate::grammar::{Action, Count, Scalar, Type};

pub struct Callback<'a> {
    pub name: String,
    /// Its place among the firmware's signatures.
    pub number: usize,
    pub action: &'a Action,
}

impl Callback<'_> {
    /// For an optional action, the macro by which firmware says that it has no such function.
    pub fn omit(&self) -> Option<String> {
        (self.action.optional).then(|| format!("OMIT_{}", self.name))
    }

    /// The result, where the return value cannot carry it.
    pub fn stored_result(&self) -> Option<Type> {
        let result = self.action.signature.result;
        result.filter(|kind| kind.optional || self.action.fallible)
    }

    pub fn declaration(&self, enums: &Enums, c_strings: bool) -> String {
        let Action {
            signature,
            early,
            fallible,
            help,
            ..
        } = self.action;
        let stored = self.stored_result();
        let mut notes = vec![String::from(match early {
            true => "Runs before its record is known to be valid: only compute or stage.",
            false => "Runs once its record is known to be valid.",
        })];
        let mut names = Names::default();
        let mut list = vec!["void *context".to_owned()];
        for &(ref name, kind) in &signature.parameters {
            let (name, item) = (names.unique(parameter(name)), spelling(kind, enums));
            let is_string = c_strings && kind.scalar == Scalar::Text;
            list.push(match (kind.count, kind.optional) {
                (Count::One, _) if is_string => format!("const char *{name}"),
                (Count::Exactly(count), false) if is_string => {
                    format!("const char *const {name}[{count}]")
                }
                _ if is_string => format!("const char *const *{name}"),
                (Count::One, false) => format!("{item} {name}"),
                (Count::Exactly(count), false) => format!("const {item} {name}[{count}]"),
                _ => format!("const {item} *{name}"),
            });
            match kind.count {
                Count::UpTo(most) => {
                    let count = names.unique(format!("{name}_count"));
                    list.push(format!("size_t {count}"));
                    notes.push(format!("`{count}` is at most {most}."));
                }
                Count::Exactly(count) if kind.optional => {
                    notes.push(format!("`{name}` has {count} items."));
                }
                _ => {}
            }
            if let (Scalar::Enum(of), Some(_)) = (kind.scalar, kind.count.most()) {
                let of = &enums.named(of).type_name;
                notes.push(format!("Each of `{name}` is a `{of}`."));
            }
        }
        if signature.parameters.iter().any(|(_, kind)| kind.optional) {
            notes.push("An absent argument is null.".into());
        }
        if let Some(kind) = stored {
            list.push(format!("{} *result", spelling(kind, enums)));
            if kind.optional {
                list.push("bool *present".into());
                notes.push("Clear `*present` to give no result.".into());
            }
        }
        let returned = match signature.result {
            _ if *fallible => {
                notes.push("Return false to refuse.".into());
                "bool"
            }
            Some(kind) if stored.is_none() => spelling(kind, enums),
            _ => "void",
        };
        let mut linkage = "";
        if self.action.optional {
            notes.push("Optional.".into());
            linkage = "LR_OPTIONAL ";
        }
        let help = help.as_deref().map(comment).unwrap_or_default();
        let (notes, name, list) = (comment(&notes.join(" ")), &self.name, list.join(", "));
        format!("{help}{notes}{linkage}{returned} {name}({list});\n")
    }
}
