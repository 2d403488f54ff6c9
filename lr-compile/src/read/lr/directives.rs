//! Parses the directives of an `.lr` file. Each ends with its line.

use lr_core_nostd::Features;
use lr_core_nostd::format::MOST_CAPACITY;
use lr_core_nostd::format::framing::ending;

use super::cursor::Cursor;
use super::mistake::{Checked, fail, nearest, wrong};
use super::scan::Kind;
use super::spelling::{TOKEN, pattern, spellings, token};
use super::syntax::*;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Layout, Method};

const DIRECTIVES: [&str; 28] = [
    "%action",
    "%checksum",
    "%commit",
    "%decode",
    "%enum",
    "%fallback",
    "%ignore-case",
    "%include",
    "%left",
    "%method",
    "%mnemonics",
    "%nonassoc",
    "%optional",
    "%path",
    "%precedence",
    "%prefixes",
    "%record",
    "%reserve",
    "%right",
    "%skip",
    "%spaced",
    "%stack",
    "%start",
    "%sync",
    "%tables",
    "%text",
    "%token",
    "%word",
];

pub fn directive(cursor: &mut Cursor<'_>, help: Option<Name>, file: &mut File) -> Checked<()> {
    let Kind::Directive(name) = *cursor.peek() else {
        return cursor.expected("a directive", TOKEN);
    };
    let span = cursor.advance();
    cursor.one_line = true;
    match name {
        "%ignore-case" => file.ignore_case = Some(span),
        "%mnemonics" => file.mnemonics = Some(span),
        "%spaced" => file.spaced = Some(span),
        "%prefixes" => {
            let whole = match cursor.keyword("except") {
                true => cursor.mentions(r#"%prefixes except "reboot""#)?,
                false => Vec::new(),
            };
            file.prefixes
                .get_or_insert((span, Vec::new()))
                .1
                .extend(whole);
        }
        "%enum" => super::enums::declaration(cursor, file)?,
        "%method" => once(
            &mut file.method,
            span,
            cursor.choice("a method", &Method::ALL.map(|m| (m.name(), m)))?,
        )?,
        "%tables" => {
            let layouts = [
                ("fast", Layout::Fast),
                ("compact", Layout::Compact),
                ("dense", Layout::Dense),
            ];
            let layout = cursor.choice("a layout", &layouts)?;
            once(&mut file.layout, span, (layout, span))?;
        }
        "%skip" => match spellings(cursor)? {
            none if none.is_empty() => return cursor.expected("a pattern", r"%skip /[ \t]+/"),
            spellings => file.skips.extend(spellings),
        },
        "%token" => token(cursor, file)?,
        "%word" => {
            let word = match pattern(cursor) {
                Some(pattern) => Word::Pattern(pattern),
                None => Word::Token(cursor.name("a token or a pattern", "%word NAME")?),
            };
            once(&mut file.word, span, word)?;
        }
        "%start" => once(
            &mut file.start,
            span,
            (cursor.name("a rule's name", "%start value")?, None),
        )?,
        "%record" => {
            let rule = cursor.name("a rule's name", "%record command EOL")?;
            let record = (rule, cursor.mention()?);
            file.record = Some(span);
            once(&mut file.start, span, record)?;
        }
        "%commit" => file.commits.extend(cursor.mentions(r#"%commit ";""#)?),
        "%path" => {
            const PATH: &str = r#"%path ":" except common"#;
            let separator = cursor.one_mention(PATH)?;
            let globals = if cursor.keyword("except") {
                cursor.mentions(PATH)?
            } else {
                Vec::new()
            };
            once(&mut file.path, span, (separator, globals))?;
        }
        "%sync" => file.sync.extend(cursor.mentions(r#"%sync "$""#)?),
        "%fallback" => file.fallbacks.extend(cursor.mentions("%fallback NAME")?),
        "%checksum" => super::checksums::declaration(cursor, span, file)?,
        "%decode" => once(&mut file.decode, span, decoding(cursor, span)?)?,
        "%stack" => once(
            &mut file.stack,
            span,
            (capacity(cursor)?, cursor.last_span()),
        )?,
        "%text" => once(
            &mut file.text,
            span,
            (capacity(cursor)?, cursor.last_span()),
        )?,
        "%optional" => file.optional.push(super::optional::names(cursor)?),
        "%reserve" => reserve(cursor, file)?,
        "%action" => {
            let call = super::calls::call(cursor)?;
            let result = if cursor.keyword("as") {
                Some(cursor.value_type()?)
            } else {
                None
            };
            let early = cursor.keyword("inner") || result.is_some();
            file.actions.push(ActionDeclaration {
                call,
                result,
                early,
                help,
            });
        }
        _ => match crate::read::associativity(name) {
            Some(associativity) => file
                .precedences
                .push((associativity, cursor.mentions(r#"%left "+" "-""#)?)),
            None => {
                let help = match nearest(name, DIRECTIVES) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!("the directives are {}", DIRECTIVES.join(", ")),
                };
                return fail(
                    Diagnostic::error(format!("unknown directive `{name}`"))
                        .label(span, "")
                        .help(help),
                );
            }
        },
    }
    match cursor.peek() {
        Kind::End => Ok(()),
        _ => fail(
            Diagnostic::error(format!("`{name}` takes no more than this"))
                .label(cursor.span(), "unexpected")
                .help("a directive ends with its line; remove this, or move it to a new line"),
        ),
    }
}

pub fn once<T>(place: &mut Option<T>, span: Span, value: T) -> Checked<()> {
    match place.replace(value) {
        None => Ok(()),
        Some(_) => fail(
            Diagnostic::error("an earlier directive has already set this")
                .label(span, "")
                .help("remove one of the two"),
        ),
    }
}

fn capacity(cursor: &mut Cursor<'_>) -> Checked<usize> {
    Ok(cursor.integer(1, MOST_CAPACITY.into())? as usize)
}

fn reserve(cursor: &mut Cursor<'_>, file: &mut File) -> Checked<()> {
    let choices: Vec<_> = Features::NAMED
        .iter()
        .copied()
        .chain([("all", Features::ALL)])
        .collect();
    loop {
        let sized = matches!(cursor.token(1).kind, Kind::Number(_));
        if cursor.keyword("stack") {
            file.reserve.stack = capacity(cursor)?;
        } else if sized && cursor.keyword("text") {
            file.reserve.text = capacity(cursor)?;
        } else if cursor.keyword("none") {
            file.reserve.none = true;
        } else {
            file.reserve.features = file
                .reserve
                .features
                .with(cursor.choice("`stack N`, `text N`, `none` or a feature", &choices)?);
        }
        if *cursor.peek() == Kind::End {
            return Ok(());
        }
    }
}

/// `cobs`, `slip`, `hdlc`, or `hex` with the byte that opens a frame.
fn decoding(cursor: &mut Cursor<'_>, span: Span) -> Checked<(usize, u8, Span)> {
    let codings = [
        ("cobs", ending::COBS),
        ("slip", ending::SLIP),
        ("hdlc", ending::HDLC),
        ("hex", ending::HEX),
    ];
    let coding = cursor.choice("a coding", &codings)?;
    let opener = (coding == ending::HEX)
        .then(|| cursor.literal())
        .transpose()?;
    match opener.flatten().as_deref() {
        None => Ok((coding, 0, span)),
        Some(&[byte]) if !byte.is_ascii_hexdigit() && !b"\0\r\n".contains(&byte) => {
            Ok((coding, byte, span))
        }
        Some(_) => wrong(
            cursor.last_span(),
            "a frame opens with one byte that is neither a hex digit nor a line's end",
            r#"for example: %decode hex ":""#,
        ),
    }
}
