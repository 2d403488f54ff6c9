//! What a device's manual says of each rule: its usage, its comment, and what each value takes.

use super::syntax::*;
use super::{parse, usage};
use crate::diagnostic::{self, Diagnostics};
use crate::grammar::{Coding, Constant, Reading, Type};

/// The alternatives of one rule.
pub struct Chapter {
    pub rule: String,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub usage: String,
    pub help: Option<String>,
    /// Whether some of it may come in any order.
    pub has_options: bool,
    pub values: Vec<Placeholder>,
}

/// A name of the usage, or an enum that has a default.
pub struct Placeholder {
    pub name: String,
    pub takes: Takes,
    /// The least and the most items of a list.
    pub count: Option<(usize, usize)>,
    /// What stands between them.
    pub separator: Option<String>,
    pub range: Option<(i128, i128)>,
    pub default: Option<String>,
}

pub enum Takes {
    /// With the one base in which all its spellings are, unless that is plain.
    Token(Reading, Option<u8>),
    /// A token that has only these spellings.
    Keywords(Vec<String>),
    Rule(String),
    Enum,
}

/// The rules of a valid file, with the start first and without those of enums.
pub fn reference(source: &diagnostic::Source) -> Vec<Chapter> {
    let file = parse::file(&source.text, &mut Diagnostics::default()).unwrap_or_default();
    let (mut chapters, mut places) = (Vec::new(), rustc_hash::FxHashMap::default());
    for definition in &file.definitions {
        if usage::is_enum(&file, &definition.head) {
            continue;
        }
        let rule = &definition.head.text;
        let place = *places.entry(rule).or_insert_with(|| {
            chapters.push(Chapter {
                rule: rule.clone(),
                entries: Vec::new(),
            });
            chapters.len() - 1
        });
        let entry = |alternative| entry(&file, alternative, definition.value);
        chapters[place]
            .entries
            .extend(definition.alternatives.iter().map(entry));
    }
    let start = file.start.as_ref().map(|it| &it.0.text);
    chapters.sort_by_key(|chapter| Some(&chapter.rule) != start);
    chapters
}

fn entry(file: &File, alternative: &Alternative, value: Option<Type>) -> Entry {
    let mut entry = Entry {
        usage: usage::usage(file, alternative),
        help: alternative.help.as_ref().map(|help| help.text.clone()),
        has_options: false,
        values: Vec::new(),
    };
    let mut pending = Vec::from_iter(alternative.elements.iter().rev());
    while let Some(element) = pending.pop() {
        match &element.atom {
            Atom::Mixed(..) | Atom::Open(_) | Atom::Close => {}
            Atom::Symbol(Mention::Literal(..)) => {}
            Atom::Symbol(Mention::Name(name)) => {
                let mut placeholder = placeholder(file, element, name);
                apply_result(&mut placeholder, alternative, value);
                let is_said = matches!(placeholder.takes, Takes::Enum)
                    && placeholder.default.is_none()
                    && placeholder.count.is_none();
                if !is_said && entry.values.iter().all(|it| it.name != placeholder.name) {
                    entry.values.push(placeholder);
                }
            }
            Atom::Group { alternatives, .. } => {
                pending.extend(alternatives.iter().flat_map(|it| &it.elements).rev());
            }
            Atom::Options(options) => {
                entry.has_options = true;
                pending.extend(options.iter().rev());
            }
        }
    }
    entry
}

fn placeholder(file: &File, element: &Element, symbol: &Name) -> Placeholder {
    let takes = match file.tokens.iter().find(|it| it.name.text == symbol.text) {
        Some(token) => token_takes(token),
        None if usage::is_enum(file, symbol) => Takes::Enum,
        None => Takes::Rule(symbol.text.clone()),
    };
    let range = match takes {
        Takes::Token(Reading::Integer { scalar, range }, _) => range.map(widen).or(scalar.range()),
        _ => None,
    };
    let count = element.count.as_ref();
    Placeholder {
        name: element.label.as_ref().unwrap_or(symbol).text.clone(),
        takes,
        count: count.map(|it| (it.least, it.most)),
        separator: count.and_then(|it| Some(usage::symbol(&it.separator.as_ref()?.1, None))),
        range,
        default: None,
    }
}

fn token_takes(token: &TokenDeclaration) -> Takes {
    let keyword = |it: &Spelling| {
        it.pattern
            .is_none()
            .then(|| String::from_utf8_lossy(&it.front).into_owned())
    };
    let keywords: Option<Vec<_>> = token.spellings.iter().map(keyword).collect();
    if let Some(keywords) = keywords.filter(|it| !it.is_empty()) {
        return Takes::Keywords(keywords);
    }
    let mut codings = token.spellings.iter().map(|it| it.coding);
    let base = match codings.next() {
        Some(first @ Coding::Base(base)) if codings.all(|it| it == first) => Some(base),
        _ => None,
    };
    Takes::Token(token.reading, base)
}

/// Adds what follows `=>`: a narrower range, and a default.
fn apply_result(placeholder: &mut Placeholder, alternative: &Alternative, value: Option<Type>) {
    let mut narrow = |to: Option<(i128, i128)>| {
        let both = placeholder.range.zip(to);
        let both = both.map(|(one, other)| (one.0.max(other.0), one.1.min(other.1)));
        placeholder.range = both.or(placeholder.range).or(to);
    };
    if let Some((Outcome::Scale(label, Constant::Number { mantissa, exponent }), _)) =
        &alternative.result
        && label.text == placeholder.name
    {
        let power = u32::try_from(*exponent)
            .ok()
            .and_then(|it| 10i128.checked_pow(it));
        let factor = power
            .and_then(|it| it.checked_mul(*mantissa))
            .filter(|&it| it > 0);
        let range = value.and_then(Type::range).zip(factor);
        narrow(range.map(|((least, most), factor)| (least / factor, most / factor)));
    }
    for argument in alternative.arguments() {
        let label = match &argument.source {
            Some(Source::Label(label)) => label,
            _ => &argument.name,
        };
        if label.text == placeholder.name {
            narrow(
                argument
                    .range
                    .map(widen)
                    .or(argument.kind.and_then(Type::range)),
            );
            placeholder.default = argument.source.as_ref().and_then(default);
        }
    }
}

fn widen((least, most): (i64, i64)) -> (i128, i128) {
    (least.into(), most.into())
}

fn default(source: &Source) -> Option<String> {
    Some(match *source {
        Source::Label(_) | Source::Constant(Constant::Absent) => return None,
        Source::Text(ref text) => format!("\"{}\"", String::from_utf8_lossy(text)),
        Source::Constant(Constant::Bool(value)) => value.to_string(),
        Source::Constant(Constant::Char(byte)) => char::from(byte).into(),
        Source::Constant(Constant::Variant(variant)) => variant.name.to_string(),
        Source::Constant(Constant::Number { mantissa, exponent }) => match mantissa.try_into() {
            Ok(mantissa) => lr_core_nostd::Decimal::new(mantissa, exponent).to_string(),
            Err(_) => mantissa.to_string(),
        },
    })
}
