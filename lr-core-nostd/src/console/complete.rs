//! What Tab does: it adds what the expected keywords share, or else lists what may come.

use super::choices::{Choices, Kind};
use super::line::Line;
use super::screen::Screen;
use super::text::{
    Case, columns, common, head, is_alphanumeric, is_letter, skip_blanks, starts_character, tail,
};
use super::{help, rehearse};
use crate::dispatch::Dispatch;
use crate::driver::Source;
use crate::expected::Probe;
use crate::parser::Parser;
use crate::sources::Profile;

/// The columns that a list may fill.
const WIDTH: usize = 78;

pub(super) fn complete<L: Dispatch<H>, T: Source<Word = L::Word>, H: Screen, const N: usize>(
    parser: &mut Parser<L, T>,
    line: &mut Line<N>,
    prompt: &str,
    screen: &mut H,
) {
    if line.is_overlong() {
        return screen.bell();
    }
    let text = command(parser, line);
    let start = partial_keyword(parser, screen, text);
    if start == text.len() && line.after_cursor().is_empty() && wants_blank(parser, screen, text) {
        line.insert(' ', screen);
    } else {
        rehearse::start(parser, screen, head(text, start), b"");
        let typed = tail(text, start);
        let choices = &mut Choices::new(&parser.driver, typed);
        if choices.advance() {
            let case = if choices.caseless {
                Case::of(typed)
            } else {
                Case::KEEP
            };
            let (addition, only) = shared(choices, typed.len());
            if addition.is_empty() {
                screen.bytes(line.after_cursor());
                list(choices, screen);
                line.draw(prompt, screen);
            } else {
                line.insert_all(addition, case, screen);
                let text = command(parser, line);
                if only
                    && line.after_cursor().first() != Some(&b' ')
                    && wants_blank(parser, screen, text)
                {
                    line.insert(' ', screen);
                }
            }
        } else {
            screen.bell();
        }
    }
    parser.reset();
}

/// The text to complete, which after `help` is a command too.
#[inline(never)]
fn command<'a, L: Profile, T: Source<Word = L::Word>, const N: usize>(
    parser: &mut Parser<L, T>,
    line: &'a Line<N>,
) -> &'a [u8] {
    let text = line.before_cursor();
    let topic = help::topic(parser, text).filter(|topic| !topic.is_empty());
    topic.map_or(text, skip_blanks)
}

/// Where the longest end of `text` starts that is the unfinished start of a keyword expected
/// there. Only the grammar knows where its tokens start: `*ID`, or the `m` of `5m`.
fn partial_keyword<L: Dispatch<H>, T: Source<Word = L::Word>, H>(
    parser: &mut Parser<L, T>,
    handler: &mut H,
    text: &[u8],
) -> usize {
    for at in 0..text.len() {
        let typed = tail(text, at);
        // Reading the names is much quicker than parsing the line once more.
        if !is_in_word(text, at) && is_unfinished(parser, typed, true) {
            rehearse::start(parser, handler, head(text, at), b"");
            if is_unfinished(parser, typed, false) {
                return at;
            }
        }
    }
    text.len()
}

fn is_in_word(text: &[u8], at: usize) -> bool {
    let before = text.get(at.wrapping_sub(1));
    before.is_some_and(|&byte| is_letter(byte)) && is_alphanumeric(text.get(at))
}

/// Whether an expected keyword, or else `any`, goes on from `typed`.
#[inline(never)]
fn is_unfinished<L: Profile, T: Source<Word = L::Word>>(
    parser: &Parser<L, T>,
    typed: &[u8],
    any: bool,
) -> bool {
    let choices = &mut Choices::new(&parser.driver, typed);
    choices.any = any;
    while choices.advance() {
        if choices.name.len() > typed.len() {
            return true;
        }
    }
    false
}

/// Whether `text` ends in a word, another may follow, and the grammar lets a blank part them.
#[inline(never)]
fn wants_blank<L: Dispatch<H>, T: Source<Word = L::Word>, H>(
    parser: &mut Parser<L, T>,
    handler: &mut H,
    text: &[u8],
) -> bool {
    if is_alphanumeric(text.last()) && rehearse::start(parser, handler, text, b" ") {
        let choices = &mut Choices::new(&parser.driver, b"");
        while choices.advance() {
            match choices.kind {
                Kind::Keyword if !is_alphanumeric(choices.name.first()) => {}
                Kind::EndOfLine => {}
                _ => return true,
            }
        }
    }
    false
}

/// What this choice and the later ones all spell after `typed` bytes, and whether it is the last.
fn shared<'a>(choices: &mut Choices<'a, '_, impl Probe>, typed: usize) -> (&'a [u8], bool) {
    let (first, caseless) = (choices.keyword(), choices.caseless);
    let (mut end, mut only) = (first.len(), true);
    while choices.advance() {
        end = common(head(first, end), choices.keyword(), caseless);
        only = false;
    }
    if first.get(end).is_some_and(|&byte| !starts_character(byte)) {
        end = 0;
    }
    (tail(head(first, end), typed), only)
}

fn list(choices: &mut Choices<'_, '_, impl Probe>, screen: &mut impl Screen) {
    let mut column = WIDTH;
    choices.rewind();
    while choices.advance() {
        let name = match choices.kind {
            Kind::Unnamed => continue,
            Kind::EndOfLine => b"Enter",
            Kind::Keyword | Kind::Named => choices.name,
        };
        let bare = choices.kind == Kind::Keyword;
        let width = columns(name) + if bare { 0 } else { 2 };
        column += 2 + width;
        if column > WIDTH {
            screen.end_line();
            column = width;
        } else {
            screen.blanks(2);
        }
        if bare {
            screen.bytes(name);
        } else {
            screen.between("<", name, ">");
        }
    }
    screen.end_line();
}
