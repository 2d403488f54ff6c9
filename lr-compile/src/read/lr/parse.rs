//! Parses the rules of an `.lr` file.

use super::cursor::Cursor;
use super::mistake::{Checked, fail, wrong};
use super::scan::{self, Kind};
use super::syntax::*;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::Joint;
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
    // An enum's rule is never the start.
    let is_enum = |rule: &Definition| file.enums.iter().any(|it| it.0.span == rule.head.span);
    file.definitions.sort_by_key(is_enum);
    if file.definitions.iter().all(is_enum) {
        let empty = Diagnostic::error("the grammar has no rules").label(cursor.span(), "");
        return Err(diagnostics.fail(empty.help(format!("add one, for example: {RULE}"))));
    }
    file.enum_uses = cursor.enum_uses;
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

fn check_nesting(cursor: &Cursor<'_>, depth: usize) -> Checked<()> {
    if depth <= limits::NESTING {
        return Ok(());
    }
    let deep = format!("groups nest more than {} deep", limits::NESTING);
    wrong(
        cursor.last_span(),
        deep,
        "give the inner group a rule of its own",
    )
}

/// A `##` comment stands before the `:` or `|` of its alternative, or just after.
pub fn alternatives(
    cursor: &mut Cursor<'_>,
    mut help: Option<Name>,
    depth: usize,
) -> Checked<Vec<Alternative>> {
    check_nesting(cursor, depth)?;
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
        alternative.result = Some((super::calls::outcome(cursor)?, first.to(cursor.last_span())));
    }
    alternative.span = if cursor.span() == start {
        opener
    } else {
        start.to(cursor.last_span())
    };
    Ok(alternative)
}

pub fn element(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Option<Element>> {
    let joint = cursor.joint();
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
    let atom = if super::lengths::comes_next(cursor) {
        super::lengths::within(cursor, depth + 1)?
    } else if let Some(mention) = cursor.mention()? {
        match mention {
            Mention::Name(name) if super::checksums::mix_comes_next(cursor) => {
                Atom::Mixed(name, super::checksums::mix(cursor)?)
            }
            mention => Atom::Symbol(mention),
        }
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
    } else if cursor.mark("{") {
        options(cursor, depth + 1)?
    } else if let Kind::Pattern(_) = cursor.peek() {
        let stray = Diagnostic::error("a pattern cannot stand in a rule").label(cursor.span(), "");
        return fail(stray.help("declare it with `%token NAME /.../`, and write NAME here"));
    } else if label.is_some() {
        return cursor.expected("a symbol for the label", RULE);
    } else if joint != Joint::Usual {
        return cursor.expected("a symbol to join", r#"n=INT ~ "%""#);
    } else {
        return Ok(None);
    };
    let atom_span = atom_start.to(cursor.last_span());
    let count = counted(cursor)?;
    let repeats = [
        ("?", Repeat::Optional),
        ("*", Repeat::Any),
        ("+", Repeat::Some),
    ];
    let repeat = repeats
        .into_iter()
        .find(|(mark, _)| cursor.mark(mark))
        .map_or(Repeat::Once, |found| found.1);
    let span = start.to(cursor.last_span());
    if matches!(atom, Atom::Options(_)) && span != atom_span {
        let help =
            "label each option inside the braces, and put `[ ]` around those that may be left out";
        return wrong(
            span,
            "a set of options takes no label and no repetition",
            help,
        );
    } else if count.is_some() && repeat != Repeat::Once {
        return wrong(
            span,
            "a counted list cannot be repeated",
            "put `[ ]` around it, or let its count start at 0",
        );
    }
    Ok(Some(Element {
        joint,
        label,
        atom,
        atom_span,
        repeat,
        count,
        span,
    }))
}

fn options(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Atom> {
    const OPTIONS: &str = r#"{ [verbose="-v"] ["--count" count=INT] }; in place of host code, name an action: => name(label)"#;
    check_nesting(cursor, depth)?;
    let mut options = Vec::new();
    while let Some(option) = element(cursor, depth)? {
        options.push(option);
    }
    if options.is_empty() || !cursor.mark("}") {
        return cursor.expected("an option or `}`", OPTIONS);
    }
    Ok(Atom::Options(options))
}

fn counted(cursor: &mut Cursor<'_>) -> Checked<Option<Counted>> {
    const LIST: &str = r#"BYTE{1..=16} or OCTET{4 by ~ "." ~}"#;
    if !(matches!(cursor.token(1).kind, Kind::Number(_) | Kind::Mark("..=")) && cursor.mark("{")) {
        return Ok(None);
    }
    let (least, most) = cursor.counts()?;
    let (mut separator, mut joint) = (None, Joint::Usual);
    if cursor.keyword("by") {
        joint = cursor.joint();
        match cursor.mention()? {
            Some(mention) => (separator, joint) = (Some((joint, mention)), cursor.joint()),
            None if joint == Joint::Usual => return cursor.expected("a separator", LIST),
            None => {}
        }
    }
    cursor.require("}", LIST)?;
    Ok(Some(Counted {
        least,
        most,
        separator,
        joint,
    }))
}
