//! Warns where one run of digits or letters is read as two tokens, as `1234` is by `[0-9]{1,3}`.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::follows;
use super::patterns::Patterns;
use super::subsets::{DEAD, Explodes, text_to};
use crate::analysis::TerminalSet;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{END, Form, Joint, Reading, TerminalId};

/// `first` matches `text` and ends there, although `byte` looks like more of it. `second` takes that.
struct Split {
    first: usize,
    second: usize,
    text: Vec<u8>,
    byte: u8,
}

pub fn warn(patterns: &mut Patterns<'_>, diagnostics: &mut Diagnostics) {
    for (id, follow) in follows::within_record(patterns.grammar) {
        // The lexer itself is within the limits, and a warning is no reason to refuse it.
        let Ok(Some(split)) = find(patterns, id, &follow) else {
            continue;
        };
        let ((first, span), (second, _)) = (
            patterns.describe(split.first),
            patterns.describe(split.second),
        );
        let (what, help) = match patterns.grammar.terminals[id].reading {
            Reading::Text { .. } => (
                "word",
                "let the pattern take the whole word, as /[a-z]+/ does; `as text(N)` refuses a long one",
            ),
            _ => (
                "number",
                "let the pattern take the whole number, as /[0-9]+/ does; its type and `in` refuse a large one",
            ),
        };
        let (text, byte) = (split.text.escape_ascii(), char::from(split.byte));
        diagnostics.push(
            Diagnostic::warning(format!("`{first}` can end in the middle of a {what}"))
                .label(span, "")
                .note(format!(
                    "in \"{text}{byte}\" it takes \"{text}\", and \"{byte}\" starts the `{second}` after it"
                ))
                .help(help),
        );
    }
}

fn find(
    patterns: &mut Patterns<'_>,
    id: TerminalId,
    follow: &TerminalSet,
) -> Result<Option<Split>, Explodes> {
    let own: Vec<_> = patterns.of(|other| other == id).collect();
    let start = patterns.subsets.start(own.into_iter())?;
    let plain: Vec<_> = (b'1'..=b'9').chain(b'0'..=b'z').collect();
    let plain = plain.into_iter().filter(u8::is_ascii_alphanumeric);
    let bytes: Vec<_> = plain.chain(patterns.subsets.bytes.clone()).collect();
    let mut came_from = FxHashMap::default();
    let mut pending = VecDeque::from([start]);
    while let Some(from) = pending.pop_front() {
        for &last in &bytes {
            let to = patterns.subsets.after(from, last)?;
            if to != DEAD && to != start && !came_from.contains_key(&to) {
                came_from.insert(to, (from, last));
                pending.push_back(to);
            }
            let Some(&first) = patterns.subsets.matching(to).first() else {
                continue;
            };
            for byte in more_like(last).filter(|_| ends_unmarked(&patterns.all[first].form)) {
                if patterns.subsets.after(to, byte)? == DEAD
                    && let Some(second) = taker(patterns, first, follow, byte)
                {
                    let mut text = text_to(from, &came_from);
                    text.push(last);
                    return Ok(Some(Split {
                        first,
                        second,
                        text,
                        byte,
                    }));
                }
            }
        }
    }
    Ok(None)
}

/// Any digit goes on from a digit. Other letters may be a unit, so a letter has only itself.
fn more_like(last: u8) -> impl Iterator<Item = u8> {
    let digits = (b'0'..=b'9').filter(move |_| last.is_ascii_digit());
    let same = last.is_ascii_alphanumeric().then_some(last);
    same.into_iter().chain(digits)
}

fn ends_unmarked(form: &Form) -> bool {
    form.back == 0 && !form.keyword && !form.is_raw()
}

/// A pattern of `follow` that can start with `byte`, unless it is meant to abut `first`.
fn taker(patterns: &Patterns<'_>, first: usize, follow: &TerminalSet, byte: u8) -> Option<usize> {
    let device = &patterns.grammar.device;
    let is_fixed = |pattern: usize| {
        let properties = patterns.all[pattern].form.pattern.properties();
        properties.minimum_len() == properties.maximum_len()
    };
    // Fields of fixed width, as in hhmmss, abut unless the grammar has blanks and words.
    let abuts = |second| {
        is_fixed(first) && (device.skips.is_empty() || is_fixed(second) && device.word.is_none())
    };
    let needs_blank = |id: TerminalId| {
        let terminal = &patterns.grammar.terminals[id];
        terminal.word && terminal.joint == Joint::Usual
    };
    let mut seconds = patterns.of(|id| id != END && follow.contains(id) && !needs_blank(id));
    seconds.find(|&second| {
        !abuts(second)
            && !patterns.all[second].form.is_raw()
            && patterns.subsets.can_start(second, byte)
    })
}
