//! Finds the end of C and C++ code, whose comments and literals may hold any bracket.

/// The length of the code after a `{`, through the `}` that closes it.
pub fn braced(code: &str) -> Option<usize> {
    let mut depth = 1_usize;
    let mut at = 0;
    while depth > 0 {
        let (length, change) = match &code.as_bytes()[at..] {
            [b'{', ..] => (1, 1),
            [b'}', ..] => (1, -1),
            [b'<', b'<', ..] => (2, 0),
            [b'<', b'%', ..] => (2, 1),
            [b'%', b'>', ..] if depth > 1 => (2, -1),
            rest => (element(rest)?, 0),
        };
        depth = depth.saturating_add_signed(change);
        at += length;
    }
    Some(at)
}

/// The length of the code after a `%{`, through the `%}`.
pub fn prologue(code: &str) -> Option<usize> {
    let code = code.as_bytes();
    let mut at = 0;
    while !code[at..].starts_with(b"%}") {
        at += element(&code[at..])?;
    }
    Some(at + 2)
}

/// The length of the comment, literal, word or single byte at the start of `code`.
fn element(code: &[u8]) -> Option<usize> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match code {
        [] => None,
        [b'/', b'*', rest @ ..] => Some(2 + through(rest, b"*/")?),
        [b'/', b'/', ..] => Some(quoted(code, b'\n')),
        [quote @ (b'"' | b'\''), ..] => Some(quoted(code, *quote)),
        // A quote between digits is a separator, as in 1'000.
        [b'0'..=b'9', rest @ ..] => {
            let continues = |pair: &&[u8]| {
                is_word(&pair[0]) || (pair[0] == b'\'' && pair[1].is_ascii_hexdigit())
            };
            Some(1 + rest.windows(2).take_while(continues).count())
        }
        [first, ..] if is_word(first) => {
            let length = code.iter().take_while(|byte| is_word(byte)).count();
            match code.split_at(length) {
                (b"R" | b"LR" | b"uR" | b"UR" | b"u8R", [b'"', rest @ ..]) => {
                    Some(length + raw_string(rest)?)
                }
                _ => Some(length),
            }
        }
        _ => Some(1),
    }
}

/// A literal that is still open at the end of its line ends there, as in `#error don't`.
fn quoted(code: &[u8], closer: u8) -> usize {
    let mut at = 1;
    while let Some(&byte) = code.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == closer || byte == b'\n' {
            break;
        }
    }
    at.min(code.len())
}

/// The length of `"tag(...)tag"`, given what follows its first quote; 0 if it is no raw string.
fn raw_string(code: &[u8]) -> Option<usize> {
    const LONGEST_TAG: usize = 16;
    let mut start = code.iter().take(LONGEST_TAG + 1);
    match start.position(|byte| b"(\" \\\n".contains(byte)) {
        Some(tag) if code[tag] == b'(' => {
            Some(1 + through(code, &[b")", &code[..tag], b"\""].concat())?)
        }
        _ => Some(0),
    }
}

fn through(code: &[u8], closer: &[u8]) -> Option<usize> {
    let mut windows = code.windows(closer.len());
    Some(windows.position(|window| window == closer)? + closer.len())
}
