//! Turns a token's spellings into forms, and checks that its value can be read from each.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Class, ErrorKind, Hir, HirKind};

use super::mistake::{Checked, fail, wrong};
use super::syntax::{Name, Spelling};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Coding, Form, Reading, Scalar, spelled};
use crate::limits;
use crate::read::characters::describe_character;

/// How literals match.
#[derive(Clone, Copy)]
pub struct Style {
    pub ignore_case: bool,
    pub mnemonics: bool,
}

impl Style {
    /// A literal's long form, and its short form if it has one: `VOLTage` is also `VOLT`.
    pub fn variants(self, literal: &[u8]) -> Vec<Vec<u8>> {
        let short: Vec<u8> = literal
            .iter()
            .copied()
            .filter(|byte| !byte.is_ascii_lowercase())
            .collect();
        match self.mnemonics
            && short.len() < literal.len()
            && short.iter().any(u8::is_ascii_uppercase)
        {
            true => vec![literal.to_ascii_uppercase(), short],
            false => vec![literal.to_vec()],
        }
    }

    pub fn literal(self, literal: &[u8], span: Span) -> Vec<Form> {
        self.variants(literal)
            .iter()
            .map(|text| Form {
                keyword: true,
                ..Form::plain(spelled(text, self.ignore_case), span)
            })
            .collect()
    }
}

pub fn forms(spelling: &Spelling, reading: Reading, style: Style) -> Checked<Vec<Form>> {
    let Spelling {
        front,
        pattern,
        back,
        coding,
        span,
    } = spelling;
    let mut forms = Vec::new();
    // A literal alone is the value itself.
    let values = match pattern {
        Some(pattern) => values(pattern, reading, *coding)?,
        None => style
            .literal(front, *span)
            .into_iter()
            .map(|form| (Hir::empty(), form.pattern, *coding))
            .collect(),
    };
    for (prefix, value, coding) in values {
        check_value(&value, reading, coding, *span)?;
        for front in style.variants(if pattern.is_some() { front } else { &[] }) {
            let parts = vec![
                spelled(&front, style.ignore_case),
                prefix.clone(),
                value.clone(),
                spelled(back, style.ignore_case),
            ];
            let front = front.len() + prefix.properties().minimum_len().unwrap_or(0);
            forms.push(Form {
                pattern: Hir::concat(parts),
                front,
                back: back.len(),
                coding,
                keyword: pattern.is_none(),
                span: *span,
            });
        }
    }
    if forms.iter().any(|form| {
        form.pattern
            .properties()
            .minimum_len()
            .is_none_or(|length| length == 0)
    }) {
        let empty = Diagnostic::error("this pattern matches the empty string, or nothing at all")
            .label(*span, "");
        return fail(empty.help(
            "use `+` in place of `*`, and write `NAME?` in the rule where the token may be missing",
        ));
    }
    Ok(forms)
}

/// The prefix, value and coding of each part of a pattern. In an integer's, an alternative that
/// opens with `0x`, `0o` or `0b` has that base.
fn values(pattern: &Name, reading: Reading, coding: Coding) -> Checked<Vec<(Hir, Hir, Coding)>> {
    let whole = translate(pattern)?;
    if !matches!(reading, Reading::Integer { .. }) || coding != Coding::Plain {
        return Ok(vec![(Hir::empty(), whole, coding)]);
    }
    let (flags, text) = pattern
        .text
        .strip_prefix("(?i)")
        .map_or(("", &*pattern.text), |text| ("(?i)", text));
    let part = |text: &str| {
        translate(&Name {
            text: format!("{flags}{text}"),
            span: pattern.span,
        })
    };
    let texts = match &ast::parse::Parser::new().parse(text) {
        Ok(Ast::Alternation(alternation)) => alternation
            .asts
            .iter()
            .map(|ast| &text[ast.span().start.offset..ast.span().end.offset])
            .collect(),
        _ => vec![text],
    };
    let split = |text: &str| {
        for (letter, radix) in [('x', 16), ('o', 8), ('b', 2)] {
            let upper = letter.to_ascii_uppercase();
            for prefix in [
                format!("0{letter}"),
                format!("0{upper}"),
                format!("0[{letter}{upper}]"),
                format!("0[{upper}{letter}]"),
            ] {
                if let Some(digits) = text.strip_prefix(&prefix) {
                    return Ok((part(&prefix)?, part(digits)?, Coding::Base(radix)));
                }
            }
        }
        Ok((Hir::empty(), part(text)?, Coding::Plain))
    };
    texts.into_iter().map(split).collect()
}

/// Reads a pattern over bytes, in which `.` matches neither CR nor LF.
pub fn translate(pattern: &Name) -> Checked<Hir> {
    let mut parser = regex_syntax::ParserBuilder::new();
    parser
        .unicode(false)
        .utf8(false)
        .crlf(true)
        .nest_limit(4 * limits::NESTING as u32);
    let hir = parser
        .build()
        .parse(&pattern.text)
        .map_err(|error| unreadable(pattern, &error))?;
    let lazy =
        |hir: &Hir| matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy);
    let problem = if !hir.properties().look_set().is_empty() {
        Some((
            "an anchor or a word boundary",
            r"remove it: `%word` ends keywords, and `\$` and `\^` match those characters",
        ))
    } else {
        parts(&hir).any(lazy).then_some((
            "a lazy repetition",
            r#"the longest match always wins, so say what may repeat: /"[^"]*"/"#,
        ))
    };
    match problem {
        Some((what, help)) => fail(
            Diagnostic::error(format!("a pattern cannot have {what}"))
                .label(pattern.span, "")
                .help(help),
        ),
        None => Ok(hir),
    }
}

fn unreadable(pattern: &Name, error: &regex_syntax::Error) -> Diagnostic {
    let (what, at) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        other => (other.to_string(), None),
    };
    let (from, to) = at.map_or((0, pattern.text.len()), |at| {
        (at.start.offset, at.end.offset)
    });
    let span = Span::new(pattern.span.start + from, pattern.span.start + to);
    let needs_unicode = matches!(error, regex_syntax::Error::Translate(error)
        if *error.kind() == ErrorKind::UnicodeNotAllowed);
    let (label, help) = match pattern.text[from..to].parse::<char>() {
        Ok(character) if !character.is_ascii() => (
            describe_character(character),
            "a class holds single bytes; put it in `(?u:...)` to match UTF-8",
        ),
        _ if needs_unicode => (
            String::new(),
            r"patterns match bytes; to match UTF-8, put the class in `(?u:...)`: (?u:\p{Greek})",
        ),
        _ => (
            String::new(),
            r"patterns match bytes, in the syntax of Rust's regex crate; put `\` before a special character",
        ),
    };
    Diagnostic::error(format!("bad pattern: {what}"))
        .label(span, label)
        .help(help)
}

fn parts(hir: &Hir) -> impl Iterator<Item = &Hir> {
    let mut pending = vec![hir];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(next.kind().subs());
        Some(next)
    })
}

/// The runtime's readers check only range, so the pattern must admit nothing else that is wrong.
fn check_value(value: &Hir, reading: Reading, coding: Coding, span: Span) -> Checked<()> {
    let integer = matches!(
        reading,
        Reading::Integer { .. } | Reading::Checksum { .. } | Reading::Payload { .. }
    );
    let signs = match reading {
        Reading::Integer {
            scalar: Scalar::Signed(_),
            ..
        } => r"[-+]?",
        _ => r"\+?",
    };
    let (allowed, what) = match (reading, coding) {
        (Reading::None | Reading::Text { .. }, Coding::Plain)
        | (Reading::Text { .. }, Coding::Escapes { .. }) => return Ok(()),
        (_, Coding::Bytes { .. }) if signs.contains('-') => {
            return wrong(
                span,
                "raw bytes have no sign",
                "read them as an unsigned type, and cast that in the action",
            );
        }
        (_, Coding::Bytes { .. }) if integer => ("(?s).+".to_owned(), "a byte or more".to_owned()),
        (Reading::Char { .. }, Coding::Plain) => ("(?s).".to_owned(), "a single byte".to_owned()),
        (Reading::Decimal | Reading::Float(_), Coding::Plain) => (
            r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?".to_owned(),
            "a decimal number".to_owned(),
        ),
        (_, Coding::Plain | Coding::Base(_)) if integer => {
            let radix = if let Coding::Base(radix) = coding {
                radix.into()
            } else {
                10
            };
            let kind = if signs.contains('-') {
                "an integer"
            } else {
                "an unsigned integer"
            };
            (
                format!("(?i){signs}[{}]+", &"0123456789abcdef"[..radix]),
                format!("{kind} in base {radix}"),
            )
        }
        _ => {
            return wrong(
                span,
                "this coding does not suit the token's type",
                "`base` and `bytes` are for integers, counts and checksums; `escapes` and `doubled` are for text",
            );
        }
    };
    let allowed = translate(&Name {
        text: allowed,
        span,
    })?;
    match crate::lexer::only_in_first(value, &allowed) {
        None => Ok(()),
        Some(example) => wrong(
            span,
            format!(
                "this pattern matches \"{}\", which is not {what}",
                example.escape_ascii()
            ),
            r##"narrow the pattern or change the type; put a prefix or suffix in quotes outside it: "#H" /[0-9A-F]+/ base 16"##,
        ),
    }
}

/// Whether a match of `pattern` can hold `byte`.
pub fn can_hold(pattern: &Hir, byte: u8) -> bool {
    parts(pattern).any(|part| match part.kind() {
        HirKind::Literal(literal) => literal.0.contains(&byte),
        HirKind::Class(Class::Bytes(class)) => class
            .iter()
            .any(|range| (range.start()..=range.end()).contains(&byte)),
        HirKind::Class(Class::Unicode(class)) => class
            .iter()
            .any(|range| (range.start()..=range.end()).contains(&char::from(byte))),
        _ => false,
    })
}
