//! The `help` command, from the grammar's `##` comments.

use super::screen::{Screen, columns};
use super::tokens::keyword;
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
pub(super) fn topic<'a, L: Profile, T: Source<Word = L::Word>>(
    parser: &mut Parser<L, T>,
    line: &'a [u8],
) -> Option<&'a [u8]> {
    let (word, topic) = line.trim_ascii_start().split_at_checked(COMMAND.len())?;
    if !word.eq_ignore_ascii_case(COMMAND) || !matches!(topic, [] | [b' ', ..]) {
        return None;
    }
    if parser.driver.tables().table(Section::Names).is_empty() {
        return None;
    }
    parser.reset();
    let mut commands = parser.expected().filter_map(|token| keyword(&token));
    (!commands.any(|name| name.as_bytes().eq_ignore_ascii_case(COMMAND))).then_some(topic)
}

pub(super) fn show(mut section: &[u8], topic: &[u8], screen: &mut Screen<'_>) {
    let mut found = false;
    while let Ok(((usage, comment), rest)) = postcard::take_from_bytes::<(&str, &str)>(section) {
        section = rest;
        if !mentions(usage.as_bytes(), topic) {
            continue;
        }
        found = true;
        screen.text(usage);
        let mut column = columns(usage.as_bytes());
        if column + 2 > MARGIN {
            screen.end_line();
            column = 0;
        }
        for line in comment.as_bytes().split(|&byte| byte == b'\n') {
            screen.blanks(MARGIN.saturating_sub(core::mem::take(&mut column)));
            screen.bytes(line);
            screen.end_line();
        }
    }
    if !found {
        screen.line("error: there is no help for that; Tab lists the commands");
    }
}

/// Whether each word of `topic` starts a keyword of `usage`, in order.
fn mentions(usage: &[u8], topic: &[u8]) -> bool {
    let parts = usage.split(|&byte| byte == b' ');
    let literals = parts.filter(|part| part.iter().all(|&byte| byte != b'<'));
    let mut keywords = literals.flat_map(words);
    words(topic).all(|word| {
        keywords.any(|keyword| {
            let start = keyword.get(..word.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(word))
        })
    })
}

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_punctuation)
        .flat_map(|part| part.split(|&byte| byte == b' '))
        .filter(|word| !word.is_empty())
}
