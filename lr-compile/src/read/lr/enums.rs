//! `%enum`: a type of named values, and the rule that reads their keywords.

use rustc_hash::FxHashSet;

use super::cursor::Cursor;
use super::mistake::{Checked, undefined, wrong};
use super::scan::Kind;
use super::syntax::*;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Constant, Grammar, Joint, Scalar, ShortName, Variant};

/// What a generated module can have or use already.
const TAKEN_NAMES: &str = "Actions BLOB Builtin Command Commands FIRMWARE Flashed H InnerActions \
    InnerLanguage Language Opened Option Parser Result Self Token";

/// `Mode fast slow off=("off" | "0")`
pub fn declaration(cursor: &mut Cursor<'_>, file: &mut File) -> Checked<()> {
    let (head, of) = cursor.short_name("the enum's name")?;
    if !matches!(Scalar::named(&of), Some(Scalar::Enum(_))) || of.contains('-') {
        return wrong(
            head.span,
            "an enum's name starts with a capital, and has no hyphen",
            "for example: %enum RunMode fast slow",
        );
    } else if TAKEN_NAMES.split(' ').any(|taken| taken == &*of) {
        return wrong(
            head.span,
            format!("generated code already has the name `{of}`"),
            "give the enum another",
        );
    }
    let (mut names, mut alternatives) = (Vec::new(), Vec::new());
    while names.is_empty() || *cursor.peek() != Kind::End {
        cursor.mark("|");
        let (value, name) = cursor.short_name("a value's name")?;
        let spelling = match cursor.mark("=") {
            true => super::parse::element(cursor, 0)?,
            false => Some(keyword(&value)),
        };
        let Some(spelling) = spelling else {
            return cursor.expected("a spelling", r#"%enum Level low="0" high=("1" | "on")"#);
        };
        let span = value.span.to(spelling.span);
        alternatives.push(Alternative {
            elements: vec![spelling],
            result: Some((
                Outcome::Constant(Constant::Variant(Variant { of, name })),
                span,
            )),
            span,
            ..Alternative::default()
        });
        names.push(value);
    }
    file.enums.push((head.clone(), names));
    file.definitions.push(Definition {
        head,
        value: Some(Scalar::Enum(of).into()),
        alternatives,
    });
    Ok(())
}

fn keyword(Name { text, span }: &Name) -> Element {
    Element {
        joint: Joint::Usual,
        label: None,
        atom: Atom::Symbol(Mention::Literal(text.clone().into(), *span)),
        atom_span: *span,
        repeat: Repeat::Once,
        count: None,
        span: *span,
    }
}

/// Adds the values to `grammar`, and checks every use of one. A second `%enum` of a name adds to the first.
pub fn declare(file: &File, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut known = FxHashSet::default();
    let short = |name: &Name| ShortName::from(&name.text).unwrap_or_default();
    for (of, names) in &file.enums {
        for name in names {
            let variant = Variant {
                of: short(of),
                name: short(name),
            };
            if known.insert(variant) {
                grammar.device.variants.push(variant);
            } else {
                let twice = Diagnostic::error(format!("`{variant}` is declared twice"));
                let help = format!(
                    r#"give it all its spellings at once: {}=("a" | "b")"#,
                    name.text
                );
                diagnostics.push(twice.label(name.span, "").help(help));
            }
        }
    }
    let variants = &grammar.device.variants;
    for (of, name) in &file.enum_uses {
        let values = variants
            .iter()
            .filter(|it| *it.of == of.text)
            .map(|it| &*it.name);
        match name {
            _ if values.clone().next().is_none() => diagnostics.push(undefined(
                of,
                variants.iter().map(|it| &*it.of),
                format!("declare it: %enum {} first second", of.text),
            )),
            Some(name) if values.clone().all(|value| value != name.text) => {
                diagnostics.push(undefined(
                    name,
                    values,
                    format!("add it to `%enum {}`", of.text),
                ));
            }
            _ => {}
        }
    }
}
