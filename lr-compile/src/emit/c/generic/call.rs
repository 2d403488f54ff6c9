//! One case of the dispatcher: it fetches an action's arguments, calls it, and stores its result.

use super::decoder_name;
use crate::emit::c::action::Callback;
use crate::emit::c::enums::Enums;
use crate::emit::c::types::{code, plain};
use crate::grammar::{Count, Scalar, Type};

pub fn statements(callback: &Callback<'_>, enums: &Enums) -> Vec<String> {
    let (name, action) = (&callback.name, callback.action);
    let mut lines = Vec::new();
    let mut list = vec!["context".to_owned()];
    for (index, &(_, kind)) in action.signature.parameters.iter().enumerate() {
        list.extend(fetch(index, kind, enums, &mut lines));
    }
    let (result, stored) = (action.signature.result, callback.stored_result());
    if let Some(kind) = stored {
        let zero = match kind.scalar {
            Scalar::Decimal => "{0, 0}",
            _ => "0",
        };
        lines.push(format!("{} result = {zero};", plain(kind.scalar).0));
        list.push("&result".into());
        if kind.optional {
            lines.push("bool present = true;".into());
            list.push("&present".into());
        }
    }
    let call = format!("{name}({})", list.join(", "));
    let statement = match result {
        _ if action.fallible => format!("if (!{call}) return LR_REFUSED;"),
        Some(kind) if stored.is_none() => format!("{} result = {call};", plain(kind.scalar).0),
        _ => format!("{call};"),
    };
    match callback.omit() {
        None => lines.push(statement),
        Some(omit) => lines.extend([
            format!("#ifndef {omit}"),
            format!("if (LR_DEFINED({name})) {{ {statement} }}"),
            "#else".into(),
            format!("(void){};", list.join(", (void)")),
            "#endif".into(),
        ]),
    }
    lines.push(result.map_or("return LR_OK;".into(), |kind| {
        let value = match kind.optional {
            true => "present ? &result : NULL",
            false => "&result",
        };
        format!("return lr_result(call, {}, {value});", code(kind))
    }));
    lines
}

/// Adds the statements that fetch argument `i`, and gives what passes it on.
fn fetch(i: usize, kind: Type, enums: &Enums, lines: &mut Vec<String>) -> Vec<String> {
    let (item, code) = (plain(kind.scalar).0, code(kind));
    // A list of bytes is read where it lies.
    let in_place = kind.scalar == Scalar::Unsigned(8) && matches!(kind.count, Count::UpTo(_));
    let (variables, fetch) = match kind.count.most() {
        None => (
            format!("{item} a{i};"),
            format!("lr_argument(call, {i}, {code}, &a{i})"),
        ),
        Some(most) if in_place => (
            format!("lr_text a{i} = {{NULL, 0}};"),
            format!("lr_bytes(call, {i}, &a{i}, {most})"),
        ),
        Some(most) => (
            format!("{item} a{i}[{most}]; size_t n{i} = 0;"),
            format!("lr_list(call, {i}, {code}, a{i}, {most}, &n{i})"),
        ),
    };
    lines.push(variables);
    if kind.optional {
        lines.push(format!("lr_status s{i} = {fetch};"));
        lines.push(format!(
            "if (s{i} != LR_OK && s{i} != LR_ABSENT) return LR_OUT_OF_RANGE;"
        ));
    } else {
        lines.push(format!("if ({fetch} != LR_OK) return LR_OUT_OF_RANGE;"));
    }
    let mut value = format!("a{i}");
    if let Scalar::Enum(name) = kind.scalar {
        let of = enums.named(name);
        let (of, decode) = (&of.type_name, decoder_name(of));
        lines.push(match (kind.count, kind.optional) {
            (Count::One, false) => format!("{of} e{i} = {decode}(a{i});"),
            (Count::One, true) => format!("{of} e{i} = {decode}(s{i} == LR_OK ? a{i} : 0);"),
            _ => {
                format!("for (size_t i = 0; i < n{i}; i++) a{i}[i] = (uint32_t){decode}(a{i}[i]);")
            }
        });
        if kind.count == Count::One {
            value = format!("e{i}");
        }
    }
    let (pointer, count) = match kind.count {
        Count::One if !kind.optional => return vec![value],
        Count::One => (format!("&{value}"), None),
        Count::Exactly(_) => (value, None),
        Count::UpTo(_) if in_place => (format!("a{i}.bytes"), Some(format!("a{i}.length"))),
        Count::UpTo(_) => (value, Some(format!("n{i}"))),
    };
    let pointer = match kind.optional {
        true => format!("(s{i} == LR_OK ? {pointer} : NULL)"),
        false => pointer,
    };
    [pointer].into_iter().chain(count).collect()
}
