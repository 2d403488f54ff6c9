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
    let mut blank =
        start == text.len() && line.after_cursor().is_empty() && wants_blank(parser, screen, text);
    // What follows a number may be its unit, so that is listed at once.
    if !blank || text.last().is_some_and(u8::is_ascii_digit) {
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
            if blank || addition.is_empty() {
                screen.bytes(line.after_cursor());
                list(choices, screen);
                line.draw(prompt, screen);
            } else {
                line.insert_all(addition, case, screen);
                let text = command(parser, line);
                blank = only
                    && line.after_cursor().first() != Some(&b' ')
                    && wants_blank(parser, screen, text);
            }
        } else {
            screen.bell();
        }
    }
    if blank {
        line.insert(' ', screen);
    }
    rehearse::reset(parser);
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
    let mut at = 0;
    while at < text.len() {
        let before = text.get(at.wrapping_sub(1));
        if !(before.is_some_and(|&byte| is_letter(byte)) && is_alphanumeric(text, at)) {
            rehearse::start(parser, handler, head(text, at), b"");
            let choices = &mut Choices::new(&parser.driver, tail(text, at));
            while choices.advance() {
                if choices.name.len() > text.len() - at {
                    return at;
                }
            }
        }
        at += 1;
    }
    text.len()
}

/// Whether `text` ends in a word, another may follow, and the grammar lets a blank part them.
#[inline(never)]
fn wants_blank<L: Dispatch<H>, T: Source<Word = L::Word>, H>(
    parser: &mut Parser<L, T>,
    handler: &mut H,
    text: &[u8],
) -> bool {
    if is_alphanumeric(text, text.len().wrapping_sub(1))
        && rehearse::start(parser, handler, text, b" ")
    {
        let choices = &mut Choices::new(&parser.driver, b"");
        while choices.advance() {
            match choices.kind {
                Kind::Keyword if !is_alphanumeric(choices.name, 0) => {}
                Kind::EndOfLine => {}
                _ => return true,
            }
        }
    }
    false
}

/// What this choice and the later ones all spell after `typed` bytes, and whether it is the last.
fn shared<'a>(choices: &mut Choices<'a, '_, impl Source>, typed: usize) -> (&'a [u8], bool) {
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

fn list(choices: &mut Choices<'_, '_, impl Source>, screen: &mut impl Screen) {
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
            screen.between(b"<>", name);
        }
    }
    screen.end_line();
}
