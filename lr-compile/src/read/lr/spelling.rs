//! Parses a `%token` line: its spellings, their codings, and the type of its value.

use lr_core_nostd::format::MOST_CAPACITY;

use super::cursor::Cursor;
use super::mistake::{Checked, fail, wrong};
use super::scan::Kind;
use super::syntax::{File, Name, Spelling, TokenDeclaration};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{ActionId, Coding, Count, Reading, Scalar};
use crate::limits::LITERAL_BYTES;

pub const TOKEN: &str = "%token INT /[0-9]+/ as u32";
/// Leaves room in the text buffer for both literals of a frame.
const LONGEST_TEXT: usize = MOST_CAPACITY as usize - 2 * LITERAL_BYTES;

pub fn token(cursor: &mut Cursor<'_>, file: &mut File) -> Checked<()> {
    let mut names = vec![cursor.name("a token's name", TOKEN)?];
    while matches!(cursor.peek(), Kind::Name(name) if *name != "as") {
        names.push(cursor.name("a token's name", TOKEN)?);
    }
    let mut spellings = if names.len() == 1 {
        spellings(cursor)?
    } else {
        Vec::new()
    };
    match cursor.peek() {
        Kind::Mark("[" | "(") if spellings.is_empty() => {
            return cursor.expected("a pattern between slashes", TOKEN);
        }
        Kind::Name("i") => {
            let help = "open the pattern with them: /(?i)[a-f]+/";
            return wrong(cursor.span(), "flags cannot follow a pattern", help);
        }
        _ => {}
    }
    let reading = if cursor.keyword("as") {
        reading(cursor)?
    } else {
        Reading::None
    };
    for name in names {
        file.tokens.push(TokenDeclaration {
            name,
            spellings: std::mem::take(&mut spellings),
            reading,
        });
    }
    Ok(())
}

pub fn pattern(cursor: &mut Cursor<'_>) -> Option<Name> {
    let Kind::Pattern(text) = *cursor.peek() else {
        return None;
    };
    let span = cursor.advance();
    Some(Name {
        text: text.to_owned(),
        span: Span::new(span.start + 1, span.end - 1),
    })
}

pub fn spellings(cursor: &mut Cursor<'_>) -> Checked<Vec<Spelling>> {
    let mut all = Vec::new();
    cursor.mark("|");
    loop {
        let start = cursor.span();
        let (front, pattern) = (cursor.literal()?, pattern(cursor));
        if front.is_none() && pattern.is_none() {
            return if all.is_empty() {
                Ok(all)
            } else {
                cursor.expected("a pattern", TOKEN)
            };
        }
        let back = if pattern.is_some() {
            cursor.literal()?
        } else {
            None
        }
        .unwrap_or_default();
        let coding = coding(cursor, &back)?;
        all.push(Spelling {
            front: front.unwrap_or_default(),
            pattern,
            back,
            coding,
            span: start.to(cursor.last_span()),
        });
        if !cursor.mark("|") {
            return Ok(all);
        }
    }
}

fn coding(cursor: &mut Cursor<'_>, back: &[u8]) -> Checked<Coding> {
    Ok(if cursor.keyword("base") {
        Coding::Base(cursor.integer(2, 16)? as u8)
    } else if cursor.keyword("bytes") {
        Coding::Bytes {
            little_endian: cursor.choice("a byte order", &[("big", false), ("little", true)])?,
        }
    } else if cursor.keyword("escapes") {
        Coding::Escapes {
            escape: b'\\',
            codes: cursor.keyword("codes"),
        }
    } else if cursor.keyword("doubled") {
        let &[escape] = back else {
            let unframed = Diagnostic::error("`doubled` needs a closing quote of one byte")
                .label(cursor.last_span(), "");
            return fail(unframed.help(r#"for example: "'" /([^']|'')*/ "'" doubled"#));
        };
        Coding::Escapes {
            escape,
            codes: false,
        }
    } else {
        Coding::Plain
    })
}

fn reading(cursor: &mut Cursor<'_>) -> Checked<Reading> {
    if cursor.keyword("checksum") {
        return Ok(Reading::Checksum {
            number: 0,
            mix: None,
        });
    }
    let span = cursor.span();
    let value = cursor.value_type()?;
    Ok(match value.scalar {
        _ if value.count != Count::One => {
            return wrong(
                span,
                "a token cannot be a list",
                "count it in the rule: data=BYTE{1..=16}",
            );
        }
        Scalar::Float(bits) if !value.optional => Reading::Float(bits),
        Scalar::Unsigned(_) | Scalar::Signed(_) if !value.optional => {
            let (least, most) = value.scalar.range().unwrap_or_default();
            Reading::Integer {
                scalar: value.scalar,
                range: cursor.range(least, most)?,
            }
        }
        Scalar::Char if !value.optional => Reading::Char {
            upper: cursor.keyword("upper"),
        },
        Scalar::Decimal if !value.optional => Reading::Decimal,
        Scalar::Text if !value.optional => {
            cursor.require("(", "as text(16), which is the most bytes that it may have")?;
            let limit = cursor.integer(1, LONGEST_TEXT as i128)? as usize;
            cursor.require(")", "as text(16)")?;
            let (trim, upper) = (cursor.keyword("trim"), cursor.keyword("upper"));
            Reading::Text {
                limit,
                upper,
                trim: trim || cursor.keyword("trim"),
            }
        }
        Scalar::Payload if !value.optional => {
            let mut most = u32::MAX;
            if cursor.mark("(") {
                most = cursor.integer(0, u32::MAX.into())? as u32;
                cursor.require(")", "as payload(1460)")?;
            }
            Reading::Payload {
                most,
                action: ActionId(0),
            }
        }
        _ => {
            let help = r#"make it a rule: state : "on" => true | "off" => false ;"#;
            return fail(
                Diagnostic::error(format!("a token cannot be read as `{value}`"))
                    .label(span, "")
                    .help(help),
            );
        }
    })
}
