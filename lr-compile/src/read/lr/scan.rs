//! Cuts an `.lr` file into tokens.

use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Span};
use crate::limits;
use crate::read::characters::{describe_character, is_epsilon, is_unseen, plain_form};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind<'a> {
    Name(&'a str),
    Directive(&'a str),
    Number(&'a str),
    /// `"text"`
    Literal(Vec<u8>),
    /// `'c'`
    Character(Vec<u8>),
    /// What lies between the slashes.
    Pattern(&'a str),
    /// The text of a `##` comment.
    Help(&'a str),
    Mark(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
    /// Whether it is the first on its line, which is where a directive ends.
    pub opens_line: bool,
}

/// The last three belong to other notations. The parser says what goes in their place.
const MARKS: [&str; 23] = [
    "=>", "..=", ":", ";", "|", "(", ")", "[", "]", "{", "}", "?", "*", "+", "=", ",", ".", "~",
    "~?", "-", "->", "..", "::=",
];

/// The tokens of `text`, ending in [`Kind::End`]. A `##` comment that does not open its line is no
/// token, and goes to `trailing`.
pub fn tokens<'a>(
    text: &'a str,
    trailing: &mut Vec<Span>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Token<'a>>, Reported> {
    let mut tokens = Vec::new();
    let (mut at, mut opens_line) = (0, true);
    let mut quoted_bytes = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (kind, length) = match next(rest, first, opens_line) {
            Ok(found) => found,
            Err((length, problem)) => {
                diagnostics.push(problem.label(Span::new(at, at + length), ""));
                crate::read::stop_if_flooded(diagnostics)?;
                (None, length)
            }
        };
        if let Some(kind) = kind {
            let span = Span::new(at, at + length);
            if matches!(
                kind,
                Kind::Literal(_) | Kind::Character(_) | Kind::Pattern(_)
            ) {
                quoted_bytes += length - 2;
                check_limit(
                    quoted_bytes,
                    limits::QUOTED_BYTES,
                    "bytes of literals and patterns",
                    span,
                    diagnostics,
                )?;
                warn_of_pasted(&rest[..length], at, diagnostics);
            }
            tokens.push(Token {
                kind,
                span,
                opens_line,
            });
            check_limit(
                tokens.len(),
                limits::WORDS,
                "words and marks",
                span,
                diagnostics,
            )?;
            opens_line = false;
        } else if rest.starts_with("##") && !rest.starts_with("###") {
            trailing.push(Span::new(at, at + length));
        }
        opens_line |= first == '\n';
        at += length;
    }
    let end = text.trim_end().len();
    tokens.push(Token {
        kind: Kind::End,
        span: Span::new(end, end),
        opens_line: true,
    });
    diagnostics.check().map(|()| tokens)
}

fn check_limit(
    count: usize,
    limit: usize,
    things: &str,
    span: Span,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    match count <= limit {
        true => Ok(()),
        false => Err(diagnostics.fail(crate::read::too_many(things, limit, span))),
    }
}

/// A pasted dash or blank looks like a plain one, and would never match what is typed.
fn warn_of_pasted(quoted: &str, start: usize, diagnostics: &mut Diagnostics) {
    let pasted =
        |&(_, c): &(usize, char)| !c.is_ascii() && (is_unseen(c) || plain_form(c).is_some());
    if let Some((at, character)) = quoted.char_indices().find(pasted) {
        let plain = match plain_form(character) {
            Some(plain) => format!("type `{plain}` instead"),
            None if character.is_whitespace() => "type a space instead".to_owned(),
            None => "delete it".to_owned(),
        };
        let span = Span::new(start + at, start + at + character.len_utf8());
        diagnostics.push(
            Diagnostic::warning(format!("this matches {}", describe_character(character)))
                .label(span, "")
                .help(format!(
                    "{plain}; if it is meant, write `{}`",
                    escaped(character, quoted)
                )),
        );
    }
}

fn escaped(character: char, quoted: &str) -> String {
    match quoted.starts_with('/') {
        true => format!("(?u:{})", character.escape_unicode()),
        false => character.escape_unicode().to_string(),
    }
}

/// A token, if any, and its length; or the length and nature of a mistake.
type Scanned<'a> = Result<(Option<Kind<'a>>, usize), (usize, Diagnostic)>;

fn next(rest: &str, first: char, opens_line: bool) -> Scanned<'_> {
    let run = |from: usize, more: fn(char) -> bool| {
        from + rest[from..].find(|c| !more(c)).unwrap_or(rest.len() - from)
    };
    let some = |kind, length| Ok((Some(kind), length));
    match first {
        _ if first.is_whitespace() => Ok((None, first.len_utf8())),
        '#' => {
            let length = run(0, |c| c != '\n');
            let help = rest[..length]
                .strip_prefix("##")
                .filter(|text| opens_line && !text.starts_with('#'));
            Ok((help.map(|text| Kind::Help(text.trim())), length))
        }
        'a'..='z' | 'A'..='Z' | '_' => {
            let length = run(0, |c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
            let name = rest[..length].trim_end_matches('-');
            some(Kind::Name(name), name.len())
        }
        '%' => {
            let length = run(1, |c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
            some(Kind::Directive(&rest[..length]), length)
        }
        '0'..='9' | '-'
            if rest
                .strip_prefix('-')
                .unwrap_or(rest)
                .starts_with(|c: char| c.is_ascii_digit()) =>
        {
            let length = number_length(rest);
            some(Kind::Number(&rest[..length]), length)
        }
        '"' | '\'' | '/' => quoted(rest, first),
        _ => match MARKS
            .iter()
            .filter(|mark| rest.starts_with(**mark))
            .max_by_key(|mark| mark.len())
        {
            Some(mark) => some(Kind::Mark(mark), mark.len()),
            None => Err((first.len_utf8(), stray(first))),
        },
    }
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let continues = |&at: &usize| match bytes[at] {
        b'.' => bytes.get(at + 1).is_some_and(u8::is_ascii_digit),
        b'-' | b'+' => matches!(bytes[at - 1], b'e' | b'E'),
        byte => byte.is_ascii_alphanumeric() || byte == b'_',
    };
    1 + (1..bytes.len()).take_while(continues).count()
}

fn stray(character: char) -> Diagnostic {
    let help = match (character, plain_form(character)) {
        _ if is_epsilon(character) || character == 'λ' => {
            "write `%empty`, or leave the alternative empty".to_owned()
        }
        ('→' | '⇒' | '⟶' | '⟹', _) => {
            "write `:` after a rule's head, and `=>` before its action".to_owned()
        }
        _ if is_unseen(character) => "delete it".to_owned(),
        (_, Some(plain)) => format!("write `{plain}`"),
        _ => "to match it in the input, put it in double quotes".to_owned(),
    };
    Diagnostic::error(format!("unexpected {}", describe_character(character))).help(help)
}

fn quoted(rest: &str, quote: char) -> Scanned<'_> {
    let line = || rest.split('\n').next().unwrap_or(rest);
    if rest.starts_with("//") || rest.starts_with("/*") {
        let comment = Diagnostic::error("this is neither a pattern nor a comment");
        return Err((line().len(), comment.help("comments start with `#`")));
    }
    let Some(close) = closing_quote(rest, quote) else {
        let line = line();
        let lookalike = line
            .chars()
            .find(|&c| plain_form(c).is_some_and(|plain| plain.starts_with(quote)));
        let mut problem = Diagnostic::error(format!("this `{quote}` is never closed"));
        if let Some(character) = lookalike {
            problem = problem.note(format!(
                "{} does not close it",
                describe_character(character)
            ));
        }
        return Err((
            line.len(),
            problem.help(match quote {
                '/' => {
                    r"end it with `/` on the same line, and write a lone bracket as `\[`".to_owned()
                }
                _ => format!("end it with `{quote}` on the same line"),
            }),
        ));
    };
    let inside = &rest[1..close];
    let kind = match quote {
        '/' => Kind::Pattern(inside),
        _ => {
            let bytes = unescape(inside).ok_or_else(|| {
                let help = r#"the escapes are \n, \r, \t, \0, \\, \", \', \xHH and \u{H}"#;
                (
                    close + 1,
                    Diagnostic::error("this literal has an unknown escape").help(help),
                )
            })?;
            if quote == '"' {
                Kind::Literal(bytes)
            } else {
                Kind::Character(bytes)
            }
        }
    };
    Ok((Some(kind), close + 1))
}

/// Where the quote that opens `rest` is closed on its line. A slash in a class closes no pattern.
fn closing_quote(rest: &str, quote: char) -> Option<usize> {
    let (mut escaped, mut classes) = (false, 0_usize);
    for (at, character) in rest.char_indices().skip(1) {
        match character {
            '\n' => break,
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            '[' if quote == '/' => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            _ if character == quote && classes == 0 => return Some(at),
            _ => {}
        }
    }
    None
}

fn unescape(mut text: &str) -> Option<Vec<u8>> {
    let hex = |digits: &str| {
        u32::from_str_radix(digits, 16)
            .ok()
            .filter(|_| !digits.starts_with('+'))
    };
    let mut bytes = Vec::new();
    while let Some((before, after)) = text.split_once('\\') {
        bytes.extend(before.bytes());
        let (letter, rest) = after.split_at_checked(1)?;
        text = rest;
        match letter {
            "n" => bytes.push(b'\n'),
            "r" => bytes.push(b'\r'),
            "t" => bytes.push(b'\t'),
            "0" => bytes.push(0),
            "\\" | "\"" | "'" => bytes.extend(letter.bytes()),
            "x" => {
                let digits;
                (digits, text) = rest.split_at_checked(2)?;
                bytes.push(hex(digits)? as u8);
            }
            "u" => {
                let digits;
                (digits, text) = rest.strip_prefix('{')?.split_once('}')?;
                bytes.extend(char::from_u32(hex(digits)?)?.to_string().bytes());
            }
            _ => return None,
        }
    }
    bytes.extend(text.bytes());
    Some(bytes)
}
