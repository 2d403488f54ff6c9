//! `%checksum`, the tokens that hold checksums, and `CK(50)`.

use lr_core_nostd::format::framing::{MOST_SUMS, sum};

use super::cursor::Cursor;
use super::directives::once;
use super::mistake::{Checked, wrong};
use super::scan::Kind;
use super::syntax::{ChecksumDeclaration, File, Name, Spelling, TokenDeclaration};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{Checksum, Coding, Reading};

const KINDS: [(&str, (usize, u32)); 7] = [
    ("xor", (sum::XOR, 8)),
    ("sum8", (sum::ADD, 8)),
    ("sum16", (sum::ADD, 16)),
    ("lrc", (sum::SUBTRACT, 8)),
    ("fletcher8", (sum::FLETCHER_256, 16)),
    ("fletcher16", (sum::FLETCHER_255, 16)),
    ("crc", (sum::CRC, 0)),
];

/// Whether the directive at the cursor names its token.
pub fn is_named(cursor: &Cursor<'_>) -> bool {
    let second = cursor.token(1);
    !second.opens_line && KINDS.iter().any(|kind| second.kind == Kind::Name(kind.0))
}

pub fn declaration(cursor: &mut Cursor<'_>, span: Span, file: &mut File) -> Checked<()> {
    let token = is_named(cursor).then(|| cursor.name("a token's name", "%checksum CK xor"));
    let (token, checksum) = (token.transpose()?, checksum(cursor)?);
    let after = match cursor.keyword("after") {
        true => cursor.mentions(r#"%checksum xor after "$""#)?,
        false => Vec::new(),
    };
    let text = |token: &Option<Name>| token.as_ref().map(|name| name.text.clone());
    let mut same = (file.checksums.iter())
        .find(|it| text(&it.token) == text(&token))
        .map(|_| ());
    once(&mut same, span, ())?;
    if file.checksums.len() == MOST_SUMS {
        let help = "let frames that are checked alike share one, with each of their first tokens after `after`";
        return wrong(
            span,
            format!("a grammar has at most {MOST_SUMS} checksums"),
            help,
        );
    }
    file.checksums.push(ChecksumDeclaration {
        token,
        checksum,
        after,
        span,
    });
    Ok(())
}

/// `xor`, `sum8`, `sum16`, `lrc`, `fletcher8`, `fletcher16`, or `crc BITS POLYNOMIAL [init N] [reflected] [xorout N]`.
fn checksum(cursor: &mut Cursor<'_>) -> Checked<Checksum> {
    let (kind, bits) = cursor.choice("a kind of checksum", &KINDS)?;
    let mut checksum = Checksum {
        kind,
        bits,
        polynomial: 0,
        initial: 0,
        final_xor: 0,
        after: Vec::new(),
    };
    if kind == sum::CRC {
        let bits = cursor.integer(8, 32)? as u32;
        let value =
            |cursor: &mut Cursor<'_>| cursor.integer(0, (1 << bits) - 1).map(|value| value as u32);
        (checksum.bits, checksum.polynomial) = (bits, value(cursor)?);
        loop {
            if cursor.keyword("init") {
                checksum.initial = value(cursor)?;
            } else if cursor.keyword("xorout") {
                checksum.final_xor = value(cursor)?;
            } else if cursor.keyword("reflected") {
                checksum.kind = sum::REFLECTED_CRC;
            } else {
                break;
            }
        }
        if checksum.kind == sum::REFLECTED_CRC {
            for value in [&mut checksum.polynomial, &mut checksum.initial] {
                *value = value.reverse_bits() >> (32 - bits);
            }
        }
    }
    Ok(checksum)
}

/// Whether `(50)` comes next.
pub fn mix_comes_next(cursor: &Cursor<'_>) -> bool {
    *cursor.peek() == Kind::Mark("(") && matches!(cursor.token(1).kind, Kind::Number(_))
}

pub fn mix(cursor: &mut Cursor<'_>) -> Checked<u8> {
    cursor.advance();
    let byte = cursor.integer(0, u8::MAX.into())?;
    cursor.require(")", "CK(50)").map(|()| byte as u8)
}

/// Declares the tokens that only a `%checksum` names, and tells each token which checksum it holds.
pub fn assign_tokens(file: &mut File, diagnostics: &mut Diagnostics) {
    for ChecksumDeclaration {
        token, checksum, ..
    } in &file.checksums
    {
        let is_new = |name: &&Name| file.tokens.iter().all(|it| it.name.text != name.text);
        file.tokens.extend(
            token
                .as_ref()
                .filter(is_new)
                .map(|name| raw_token(name, checksum)),
        );
    }
    let mut held = vec![false; file.checksums.len()];
    for TokenDeclaration { name, reading, .. } in &mut file.tokens {
        let find = |wanted: Option<&str>| {
            let mut tokens = file.checksums.iter().map(|it| it.token.as_ref());
            tokens.position(|token| token.map(|it| &*it.text) == wanted)
        };
        let (own, shared) = (find(Some(&name.text)), find(None));
        let (message, help) = match (reading, own.or(shared)) {
            (Reading::Checksum { number, .. }, Some(found)) => {
                (*number, held[found]) = (found, true);
                continue;
            }
            (Reading::Checksum { .. }, None) => (
                "the kind of checksum is not given",
                "add a line such as `%checksum xor`",
            ),
            _ if own.is_none() => continue,
            _ => (
                "`%checksum` names this token, which is not a checksum",
                "declare it `as checksum`",
            ),
        };
        diagnostics.push(Diagnostic::error(message).label(name.span, "").help(help));
    }
    for (idle, _) in file
        .checksums
        .iter()
        .zip(held)
        .filter(|it| !it.1 && it.0.token.is_none())
    {
        let digits = idle.checksum.bits.div_ceil(4);
        let help =
            format!(r#"declare one: %token CHECK "*" /[0-9A-F]{{{digits}}}/ base 16 as checksum"#);
        let unheld = Diagnostic::error("no token holds the checksum").label(idle.span, "");
        diagnostics.push(unheld.help(help));
    }
}

/// The checksum's bytes, in the order in which such sums are sent.
fn raw_token(name: &Name, checksum: &Checksum) -> TokenDeclaration {
    let spelling = Spelling {
        front: Vec::new(),
        pattern: Some(Name {
            text: format!("(?s).{{{}}}", checksum.bits.div_ceil(8)),
            span: name.span,
        }),
        back: Vec::new(),
        coding: Coding::Bytes {
            little_endian: matches!(checksum.kind, sum::REFLECTED_CRC | sum::FLETCHER_256),
        },
        span: name.span,
    };
    TokenDeclaration {
        name: name.clone(),
        spellings: vec![spelling],
        reading: Reading::Checksum {
            number: 0,
            mix: None,
        },
    }
}
