//! Parses the rules of an `.lr` file.

use super::cursor::Cursor;
use super::mistake::{Checked, fail, wrong};
use super::scan::{self, Kind};
use super::syntax::*;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::Constant;
use crate::limits;

const RULE: &str = r#"command : "led" index=INT => led(index) ;"#;

pub fn file(text: &str, diagnostics: &mut Diagnostics) -> Result<File, Reported> {
    let mut file = File::default();
    let mut cursor = Cursor::new(scan::tokens(text, &mut file.comments, diagnostics)?);
    loop {
        let top = cursor.span();
        let help = cursor.help();
        let start = cursor.span();
        let parsed = match cursor.peek() {
            Kind::End => break,
            Kind::Directive(_) => super::directives::directive(&mut cursor, help, &mut file)
                .map(|()| file.directives.push(top.to(cursor.last_span()))),
            _ => definition(&mut cursor, help).map(|definition| file.definitions.push(definition)),
        };
        cursor.one_line = false;
        if let Err(mistake) = parsed {
            diagnostics.push(*mistake);
            crate::read::stop_if_flooded(diagnostics)?;
            if cursor.span() == start {
                cursor.advance();
            }
            while !opens_item(&cursor) {
                cursor.advance();
            }
        }
    }
    diagnostics.check()?;
    if file.definitions.is_empty() {
        let empty = Diagnostic::error("the grammar has no rules").label(cursor.span(), "");
        return Err(diagnostics.fail(empty.help(format!("add one, for example: {RULE}"))));
    }
    file.comments.append(&mut cursor.comments);
    file.comments.sort_unstable();
    Ok(file)
}

/// Whether a directive or a rule starts here, which is where parsing goes on after a mistake.
pub fn opens_item(cursor: &Cursor<'_>) -> bool {
    let token = cursor.token(0);
    match token.kind {
        Kind::End => true,
        Kind::Directive(name) => {
            token.opens_line && !matches!(name, "%prec" | "%accept" | "%empty")
        }
        Kind::Name(_) => {
            let next = (1..)
                .map(|ahead| &cursor.token(ahead).kind)
                .find(|kind| !matches!(kind, Kind::Help(_)));
            token.opens_line && matches!(next, Some(Kind::Mark(":") | Kind::Name("as")))
        }
        _ => false,
    }
}

fn definition(cursor: &mut Cursor<'_>, above: Option<Name>) -> Checked<Definition> {
    let head = cursor.name("a rule or a directive", RULE)?;
    let value = if cursor.keyword("as") {
        Some(cursor.value_type()?)
    } else {
        None
    };
    let help = cursor.help();
    cursor.require(":", RULE)?;
    let mut alternatives = alternatives(cursor, help, 0)?;
    if let [only] = &mut alternatives[..] {
        only.help = only.help.take().or(above);
    }
    if !cursor.mark(";") {
        if opens_item(cursor) {
            let unended = Diagnostic::error(format!("the rule for `{}` does not end", head.text));
            return fail(
                unended
                    .label(cursor.last_span(), "after this")
                    .help("add `;`"),
            );
        }
        return cursor.expected("a symbol, `|`, `=>` or `;`", RULE);
    }
    Ok(Definition {
        head,
        value,
        alternatives,
    })
}

/// A `##` comment stands before the `:` or `|` of its alternative, or just after.
fn alternatives(
    cursor: &mut Cursor<'_>,
    mut help: Option<Name>,
    depth: usize,
) -> Checked<Vec<Alternative>> {
    if depth > limits::NESTING {
        let deep = Diagnostic::error(format!("groups nest more than {} deep", limits::NESTING));
        return fail(
            deep.label(cursor.last_span(), "")
                .help("give the inner group a rule of its own"),
        );
    }
    let mut all = Vec::new();
    loop {
        let help_here = cursor.help().or(help);
        all.push(Alternative {
            help: help_here,
            ..alternative(cursor, depth)?
        });
        help = cursor.help();
        if !cursor.mark("|") {
            return Ok(all);
        }
    }
}

fn alternative(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Alternative> {
    let (opener, start) = (cursor.last_span(), cursor.span());
    let mut alternative = Alternative::default();
    let mut empty = None;
    while !opens_item(cursor) {
        let span = cursor.span();
        if cursor.eat(Kind::Directive("%prec")) {
            let lender = cursor.one_mention("%prec NEGATE")?;
            if alternative.precedence.replace(lender).is_some() {
                return wrong(span, "an alternative has only one `%prec`", "remove one");
            }
        } else if cursor.eat(Kind::Directive("%accept")) {
            alternative.immediate = Some(span);
        } else if cursor.eat(Kind::Directive("%empty")) {
            empty = Some(span);
        } else if let Some(element) = element(cursor, depth)? {
            if let Some(accept) = alternative.immediate {
                let help = "move it after the last symbol";
                return wrong(accept, "nothing in a record can follow `%accept`", help);
            }
            alternative.elements.push(element);
        } else {
            break;
        }
    }
    if let Some(span) = empty.filter(|_| !alternative.elements.is_empty()) {
        return fail(crate::read::misplaced_empty(span));
    }
    if cursor.mark("=>") {
        let first = cursor.span();
        alternative.result = Some((outcome(cursor)?, first.to(cursor.last_span())));
    }
    alternative.span = if cursor.span() == start {
        opener
    } else {
        start.to(cursor.last_span())
    };
    Ok(alternative)
}

fn element(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Option<Element>> {
    let start = cursor.span();
    let mut label = None;
    if matches!(
        (cursor.peek(), &cursor.token(1).kind),
        (Kind::Name(_), Kind::Mark("="))
    ) {
        label = Some(cursor.name("a label", RULE)?);
        cursor.advance();
    }
    let atom_start = cursor.span();
    let atom = if let Some(mention) = cursor.mention()? {
        Atom::Symbol(mention)
    } else if let Kind::Mark(open @ ("(" | "[")) = *cursor.peek() {
        cursor.advance();
        let alternatives = alternatives(cursor, None, depth + 1)?;
        cursor.require(
            if open == "(" { ")" } else { "]" },
            r#"("on" | "off") ["now"]"#,
        )?;
        Atom::Group {
            alternatives,
            optional: open == "[",
        }
    } else if let Kind::Pattern(_) = cursor.peek() {
        let stray = Diagnostic::error("a pattern cannot stand in a rule").label(cursor.span(), "");
        return fail(stray.help("declare it with `%token NAME /.../`, and write NAME here"));
    } else if label.is_some() {
        return cursor.expected("a symbol for the label", RULE);
    } else {
        return Ok(None);
    };
    let atom_span = atom_start.to(cursor.last_span());
    let repeats = [
        ("?", Repeat::Optional),
        ("*", Repeat::Any),
        ("+", Repeat::Some),
    ];
    let repeat = repeats
        .into_iter()
        .find(|(mark, _)| cursor.mark(mark))
        .map_or(Repeat::Once, |found| found.1);
    Ok(Some(Element {
        label,
        atom,
        atom_span,
        repeat,
        span: start.to(cursor.last_span()),
    }))
}

fn outcome(cursor: &mut Cursor<'_>) -> Checked<Outcome> {
    if cursor.token(1).kind == Kind::Mark("(") {
        return call(cursor).map(Outcome::Call);
    }
    if let Some(constant) = cursor.constant()? {
        return Ok(Outcome::Constant(constant));
    }
    let label = cursor.name(
        "an action, a label or a constant",
        "=> led(index), => index or => true",
    )?;
    if !cursor.mark("*") {
        return Ok(Outcome::Label(label));
    }
    let span = cursor.span();
    let power = match cursor.constant()? {
        Some(Constant::Number {
            mantissa: mantissa @ 1..,
            exponent,
        }) if 10i128.pow(mantissa.ilog10()) == mantissa => {
            i8::try_from(exponent + mantissa.ilog10() as i16).ok()
        }
        _ => None,
    };
    power
        .map(|power| Outcome::Scale(label, power))
        .ok_or_else(|| {
            let help = "write a factor such as 1e-3 or 1000, or compute the value in an action";
            Box::new(
                Diagnostic::error("a value can be scaled only by a power of ten")
                    .label(span, "")
                    .help(help),
            )
        })
}

pub fn call(cursor: &mut Cursor<'_>) -> Checked<Call> {
    const CALL: &str = "led(index: u8, on = true)";
    let name = cursor.name("an action", CALL)?;
    cursor.require("(", CALL)?;
    let mut arguments = Vec::new();
    while !cursor.mark(")") {
        let name = cursor.name("a label, or a name and a constant", CALL)?;
        let kind = if cursor.mark(":") {
            Some(cursor.value_type()?)
        } else {
            None
        };
        let source = match cursor.mark("=") {
            false => None,
            true => Some(match cursor.constant()? {
                Some(constant) => Source::Constant(constant),
                None => Source::Label(cursor.name("a constant or a label", CALL)?),
            }),
        };
        arguments.push(Argument { name, kind, source });
        if arguments.len() > limits::RULE_LENGTH {
            return cursor.expected(
                &format!(
                    "`)`, as an action takes at most {} arguments",
                    limits::RULE_LENGTH
                ),
                CALL,
            );
        }
        if !cursor.mark(",") && *cursor.peek() != Kind::Mark(")") {
            return cursor.expected("`,` or `)`", CALL);
        }
    }
    Ok(Call {
        name,
        arguments,
        fallible: cursor.mark("?"),
    })
}
