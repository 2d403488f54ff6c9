//! The longest match, found by trying each pattern on its own.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::{Form, Grammar, TerminalId};

pub struct Lexed<'a> {
    /// `None` for skipped text.
    pub terminal: Option<TerminalId>,
    pub form: &'a Form,
    pub length: usize,
}

/// The token at the start of `input`, among `wanted`.
pub fn next<'a>(grammar: &'a Grammar, wanted: &[TerminalId], input: &[u8]) -> Option<Lexed<'a>> {
    let word = grammar
        .device
        .word
        .as_ref()
        .map(|word| lengths(word, input));
    let inside_word = |length| {
        let word = word.as_ref();
        word.is_some_and(|word| word.contains(&length) && word.contains(&(length + 1)))
    };
    let skips = grammar.device.skips.iter().map(|form| (None, form, 4));
    let tokens = wanted.iter().flat_map(|&id| {
        let terminal = &grammar.terminals[id];
        terminal.lexeme.iter().flat_map(move |lexeme| {
            let rank = |form: &Form| match lexeme.fallback {
                true => 3,
                false => u8::from(!terminal.literal) + u8::from(!form.keyword),
            };
            let forms = lexeme.forms.iter();
            forms.map(move |form| (Some(id), form, rank(form)))
        })
    });
    let raw = tokens.clone().filter(|(_, form, _)| form.is_raw());
    let raw_field = raw.flat_map(|(_, form, _)| lengths(&form.pattern, input));
    let most_skipped = raw_field.min().unwrap_or(usize::MAX);
    let matches = tokens.chain(skips).flat_map(|(terminal, form, rank)| {
        let lengths = lengths(&form.pattern, input).into_iter();
        lengths
            .filter(move |&length| !form.keyword || !inside_word(length))
            .filter(move |&length| terminal.is_some() || length <= most_skipped)
            .map(move |length| {
                (
                    rank,
                    Lexed {
                        terminal,
                        form,
                        length,
                    },
                )
            })
    });
    let best = matches.min_by_key(|(rank, lexed)| (Reverse(lexed.length), *rank));
    best.map(|(_, lexed)| lexed)
}

/// Whether `text` is the start of a longer match.
pub fn could_go_on(pattern: &Hir, text: &[u8]) -> bool {
    ends(pattern, text, [0].into()).contains(&(text.len() + 1))
}

fn lengths(pattern: &Hir, input: &[u8]) -> BTreeSet<usize> {
    let mut lengths = ends(pattern, input, [0].into());
    lengths.remove(&(input.len() + 1));
    lengths
}

/// Where matches that begin at `starts` end. One past the input stands for all that need more.
fn ends(pattern: &Hir, input: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let step = |starts: BTreeSet<usize>, fits: &dyn Fn(u8) -> bool| {
        let onward = |at: usize| match input.get(at) {
            Some(&byte) => fits(byte).then_some(at + 1),
            None => Some(input.len() + 1),
        };
        starts.into_iter().filter_map(onward).collect()
    };
    if starts.is_empty() {
        return starts;
    }
    match pattern.kind() {
        HirKind::Empty => starts,
        HirKind::Look(_) => panic!("the reader refuses anchors"),
        HirKind::Capture(group) => ends(&group.sub, input, starts),
        HirKind::Literal(literal) => {
            let bytes = literal.0.iter();
            bytes.fold(starts, |starts, &wanted| {
                step(starts, &|byte| byte == wanted)
            })
        }
        HirKind::Class(Class::Bytes(class)) => step(starts, &|byte| {
            class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&byte))
        }),
        HirKind::Class(Class::Unicode(class)) => step(starts, &|byte| {
            class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&byte.into()))
        }),
        HirKind::Concat(parts) => parts
            .iter()
            .fold(starts, |starts, part| ends(part, input, starts)),
        HirKind::Alternation(parts) => {
            let each = parts
                .iter()
                .flat_map(|part| ends(part, input, starts.clone()));
            each.collect()
        }
        HirKind::Repetition(repeat) => {
            let mut newest =
                (0..repeat.min).fold(starts, |starts, _| ends(&repeat.sub, input, starts));
            let mut all = newest.clone();
            for _ in repeat.min..repeat.max.unwrap_or(u32::MAX) {
                newest = &ends(&repeat.sub, input, newest) - &all;
                if newest.is_empty() {
                    break;
                }
                all.extend(&newest);
            }
            all
        }
    }
}
