//! What Tab does: it adds what the expected keywords share, or else lists what may come.

use super::line::Line;
use super::screen::{Screen, columns};
use super::tokens::{ends_line, keyword};
use super::{help, rehearse};
use crate::driver::Source;
use crate::expected::Token;
use crate::format::Section;
use crate::parser::Parser;
use crate::sources::Profile;

/// The columns that a list may fill.
const WIDTH: usize = 78;

pub(super) fn complete<L: Profile, T: Source<Word = L::Word>, const N: usize>(
    parser: &mut Parser<L, T>,
    line: &mut Line<N>,
    prompt: &str,
    screen: &mut Screen<'_>,
) {
    if line.is_overlong() {
        return screen.bell();
    }
    let text = command(parser, line.before_cursor());
    let typed = partial_keyword(parser, text);
    if typed.is_empty() && line.after_cursor().is_empty() && wants_blank(parser, text) {
        line.insert(' ', screen);
    } else {
        let before = text.get(..text.len() - typed.len()).unwrap_or(&[]);
        rehearse::start(parser, before, b"");
        let choices = parser.expected().filter(|token| continues(token, typed));
        match shared(choices.clone(), typed.len()) {
            None => screen.bell(),
            Some((_, "")) => {
                screen.bytes(line.after_cursor());
                list(choices, screen);
                line.draw(prompt, screen);
            }
            Some((first, addition)) => {
                let whole = choices.count() == 1;
                let letter = typed.iter().rfind(|byte| byte.is_ascii_alphabetic());
                let capitals = letter.filter(|_| first.ignores_case());
                let capitals = capitals.map(u8::is_ascii_uppercase);
                for character in addition.chars() {
                    let character = match capitals {
                        Some(true) => character.to_ascii_uppercase(),
                        Some(false) => character.to_ascii_lowercase(),
                        None => character,
                    };
                    line.insert(character, screen);
                }
                let text = command(parser, line.before_cursor());
                if whole && line.after_cursor().first() != Some(&b' ') && wants_blank(parser, text)
                {
                    line.insert(' ', screen);
                }
            }
        }
    }
    parser.reset();
}

/// The text to complete, which after `help` is a command too.
fn command<'a, L: Profile, T: Source<Word = L::Word>>(
    parser: &mut Parser<L, T>,
    text: &'a [u8],
) -> &'a [u8] {
    let topic = help::topic(parser, text).filter(|topic| !topic.is_empty());
    topic.map_or(text, <[u8]>::trim_ascii_start)
}

/// The longest end of `text` that is the unfinished start of a keyword expected there. Only the
/// grammar knows where its tokens start: `*ID`, or the `m` of `5m`.
fn partial_keyword<'a, L: Profile, T: Source<Word = L::Word>>(
    parser: &mut Parser<L, T>,
    text: &'a [u8],
) -> &'a [u8] {
    let splits = (0..text.len()).filter_map(|at| text.split_at_checked(at));
    for (before, typed) in splits {
        let unfinished = |token: Token<'_>| {
            continues(&token, typed) && token.name().is_some_and(|name| name.len() > typed.len())
        };
        let in_word = before.last().is_some_and(u8::is_ascii_alphabetic)
            && typed.first().is_some_and(u8::is_ascii_alphanumeric);
        // Reading the names is much quicker than parsing the line once more.
        let mut names = parser.driver.tables().table(Section::Names);
        let tokens = core::iter::from_fn(|| Some(Token::read(0, &mut names)));
        let mut named = tokens.take_while(|token| token.name().is_some());
        if !in_word && named.any(unfinished) {
            rehearse::start(parser, before, b"");
            if parser.expected().any(unfinished) {
                return typed;
            }
        }
    }
    &[]
}

/// Whether `text` ends in a word, another may follow, and the grammar lets a blank part them.
fn wants_blank<L: Profile, T: Source<Word = L::Word>>(
    parser: &mut Parser<L, T>,
    text: &[u8],
) -> bool {
    let is_word = |token: Token<'_>| match keyword(&token) {
        Some(name) => name
            .bytes()
            .next()
            .is_some_and(|b| b.is_ascii_alphanumeric()),
        None => !ends_line(&token),
    };
    text.last().is_some_and(u8::is_ascii_alphanumeric)
        && rehearse::start(parser, text, b" ")
        && parser.expected().any(is_word)
}

/// Whether `token` may be what starts with `typed`. Any token starts with nothing.
fn continues(token: &Token<'_>, typed: &[u8]) -> bool {
    match keyword(token).and_then(|name| name.as_bytes().get(..typed.len())) {
        Some(start) => common(token, start, typed) == typed.len(),
        None => typed.is_empty(),
    }
}

/// The length of the prefix that two spellings share, by `token`'s rule on case.
fn common(token: &Token<'_>, one: &[u8], other: &[u8]) -> usize {
    let same = |(a, b): &(&u8, &u8)| a == b || token.ignores_case() && a.eq_ignore_ascii_case(b);
    one.iter().zip(other).take_while(same).count()
}

/// The first choice, and what all of them spell after `typed` bytes.
fn shared<'a>(
    mut choices: impl Iterator<Item = Token<'a>>,
    typed: usize,
) -> Option<(Token<'a>, &'a str)> {
    let first = choices.next()?;
    let name = keyword(&first).unwrap_or("");
    let end = choices.fold(name.len(), |end, token| {
        let other = keyword(&token).unwrap_or("");
        end.min(common(&first, name.as_bytes(), other.as_bytes()))
    });
    Some((first, name.get(typed..end).unwrap_or("")))
}

fn list<'a>(choices: impl Iterator<Item = Token<'a>>, screen: &mut Screen<'_>) {
    let mut column = WIDTH;
    for token in choices {
        let parts = match (keyword(&token), token.name()) {
            (Some(name), _) => ["", name, ""],
            _ if ends_line(&token) => ["<", "Enter", ">"],
            (_, Some(name)) if !token.is_literal() => ["<", name, ">"],
            _ => continue,
        };
        let width: usize = parts.iter().map(|part| columns(part.as_bytes())).sum();
        column += 2 + width;
        if column > WIDTH {
            screen.end_line();
            column = width;
        } else {
            screen.blanks(2);
        }
        parts.iter().for_each(|part| screen.text(part));
    }
    screen.end_line();
}
