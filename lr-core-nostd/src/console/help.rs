//! The `help` command, from the grammar's `##` comments.

use super::choices::Choices;
use super::rehearse;
use super::screen::Screen;
use super::text::{
    columns, common, find, head, is_alphanumeric, skip_blanks, tail, take, take_byte, take_text,
    take_until,
};
use crate::driver::Source;
use crate::format::Section;
use crate::parser::Parser;
use crate::sources::Profile;

const COMMAND: &[u8] = b"help";

/// Where the comments start, on the usage's line if that leaves room.
const MARGIN: usize = 26;

/// What follows `help`, if the line asks for help and the grammar has no such command itself.
///
/// Stripped tables cannot say whether they have one, and have no help to show either.
#[inline(never)]
pub(super) fn topic<'a, L: Profile, T: Source<Word = L::Word>>(
    parser: &mut Parser<L, T>,
    line: &'a [u8],
) -> Option<&'a [u8]> {
    let line = skip_blanks(line);
    let word = head(line, find(line, b' '));
    if !is_command(word) || parser.driver.tables().table(Section::Names).is_empty() {
        return None;
    }
    rehearse::reset(parser);
    let commands = &mut Choices::new(&parser.driver, b"");
    while commands.advance() {
        if is_command(commands.keyword()) {
            return None;
        }
    }
    Some(tail(line, COMMAND.len()))
}

fn is_command(word: &[u8]) -> bool {
    word.len() == COMMAND.len() && common(word, COMMAND, true) == COMMAND.len()
}

pub(super) fn show(mut section: &[u8], topic: &[u8], screen: &mut impl Screen) {
    let mut found = false;
    loop {
        let usage = take_text(&mut section);
        // A last string that stands alone holds labels.
        if section.is_empty() {
            break;
        }
        let comment = take_text(&mut section);
        if mentions(usage, topic) {
            found = true;
            show_one(usage, comment, screen);
        }
    }
    if !found {
        screen.line("error: there is no help for that; Tab lists the commands");
    }
}

fn show_one(usage: &[u8], mut comment: &[u8], screen: &mut impl Screen) {
    screen.bytes(usage);
    let mut column = columns(usage);
    if column + 2 > MARGIN {
        screen.end_line();
        column = 0;
    }
    loop {
        screen.blanks(MARGIN - core::mem::take(&mut column));
        screen.bytes(take_until(&mut comment, b'\n'));
        screen.end_line();
        if comment.is_empty() {
            return;
        }
    }
}

/// Whether each word of `topic` starts a keyword of `usage`, in order.
fn mentions(mut usage: &[u8], mut topic: &[u8]) -> bool {
    let mut word = take_word(&mut topic);
    while !usage.is_empty() {
        let mut part = take_until(&mut usage, b' ');
        let is_literal = find(part, b'<') == part.len();
        while is_literal && !part.is_empty() {
            if common(take_word(&mut part), word, true) == word.len() {
                word = take_word(&mut topic);
            }
        }
    }
    word.is_empty()
}

/// Blanks and punctuation part the words. After the last, it gives nothing.
#[inline(never)]
fn take_word<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    while !text.is_empty() && !is_of_word(text, 0) {
        take_byte(text);
    }
    let mut length = 0;
    while is_of_word(text, length) {
        length += 1;
    }
    take(text, length)
}

fn is_of_word(text: &[u8], at: usize) -> bool {
    matches!(text.get(at), Some(0x80..)) || is_alphanumeric(text, at)
}
