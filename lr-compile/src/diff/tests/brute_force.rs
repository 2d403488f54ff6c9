//! `diff` against trying every short input, on random grammars and edits of them.

use serde_json::Value;

use super::diff;
use super::families::{CONSOLES, Choices, FRAMES, Family};
use crate::compile::{Compiled, Options};
use crate::explore::testing::attempt;
use crate::grammar::{Format, Layout, Notation};
use crate::read::testing::{self, Random};
use crate::run::{self, Printer, Recorder};

const LONGEST: usize = 5;

/// A grammar, as the choice made for each of its parts.
#[derive(Clone)]
struct Parts(Vec<(Choices, &'static str)>, &'static Family);

impl Parts {
    fn new(family: &'static Family, random: &mut Random) -> Self {
        let choose = |choices| (choices, random.pick(choices));
        Self((family.parts)().into_iter().map(choose).collect(), family)
    }

    fn edited(&self, random: &mut Random) -> Self {
        let mut parts = self.0.clone();
        let part = &mut parts[random.below(self.0.len())];
        part.1 = random.pick(part.0);
        Self(parts, self.1)
    }

    fn text(&self) -> String {
        (self.1.text)(&Vec::from_iter(self.0.iter().map(|part| part.1)))
    }

    fn compile(&self, random: &mut Random) -> Option<Compiled> {
        let options = Options {
            format: random.pick(&[None, None, Some(Format::One)]),
            layout: random.pick(&[None, None, Some(Layout::Compact)]),
            ..Options::default()
        };
        attempt(
            &testing::attempt(self.text().as_bytes(), Notation::Lr).0?,
            options,
        )
        .ok()
    }
}

/// The calls that `parse --json` prints, if it accepts all.
fn calls(language: &Compiled, input: &[u8]) -> Option<Vec<Value>> {
    let blob = language.blob();
    let records = run::records(blob, input, || usize::MAX);
    let mut calls = Vec::new();
    for record in records {
        record.faults.is_empty().then_some(())?;
        let (printer, mut line) = (
            Printer::new(blob, &Recorder::new(blob, false).ok()?.signatures),
            Vec::new(),
        );
        printer.json(&record, &mut line).ok()?;
        calls.extend(
            serde_json::from_slice::<Value>(&line).ok()?["calls"]
                .as_array()?
                .clone(),
        );
    }
    Some(calls)
}

fn is_change(old: &Compiled, new: &Compiled, input: &[u8]) -> bool {
    calls(old, input).is_some_and(|ours| calls(new, input) != Some(ours))
}

/// Tries every input, but for those that go on after the old blob has refused their start.
fn shortest_change(old: &Compiled, new: &Compiled, alphabet: &[u8]) -> Option<Vec<u8>> {
    let mut recorder = Recorder::new(old.blob(), false).unwrap();
    let mut inputs = vec![Vec::new()];
    for _ in 0..=LONGEST {
        inputs.retain(|input| {
            run::with_parser(old.blob(), |parser| parser.feed(input, &mut recorder)).unwrap();
            recorder.end();
            recorder.records.drain(..).all(|it| it.faults.is_empty())
        });
        if let Some(input) = inputs.iter().find(|input| is_change(old, new, input)) {
            return Some(input.clone());
        }
        let longer = |input: Vec<u8>| {
            alphabet
                .iter()
                .map(move |&byte| [&input[..], &[byte]].concat())
        };
        inputs = inputs.into_iter().flat_map(longer).collect();
    }
    None
}

#[test]
fn diff_agrees_with_trying_every_short_line() {
    compare_pairs(&CONSOLES);
}

#[test]
fn diff_agrees_with_trying_every_short_frame() {
    compare_pairs(&FRAMES);
}

fn compare_pairs(family: &'static Family) {
    let soak = std::env::var("LR_SOAK").map_or(1, |times| times.parse().unwrap());
    let (mut changed, mut proven, mut searched, mut failures) = (0, 0, 0, Vec::new());
    for seed in 0.. {
        let random = &mut Random::new(seed);
        let parts = Parts::new(family, random);
        let edited = parts.edited(random);
        let Some(old) = parts.compile(random) else {
            continue;
        };
        let Some(new) = edited.compile(random) else {
            continue;
        };
        let (comparison, expected) = (
            diff(&old, &new),
            shortest_change(&old, &new, family.alphabet),
        );
        let (changes, additions) = (&comparison.changes.listed, &comparison.additions.listed);
        let is_shortest =
            |expected: &Vec<u8>| changes.first().is_some_and(|it| it.len() <= expected.len());
        if !(changes.iter().all(|input| is_change(&old, &new, input))
            && (additions.iter()).all(|it| calls(&new, it).is_some() && calls(&old, it).is_none())
            && expected.iter().all(is_shortest))
        {
            let (expected, found) = (super::texts(expected.as_slice()), super::texts(changes));
            let (old, new, searched) = (parts.text(), edited.text(), comparison.searched);
            failures.push(format!(
                "seed {seed}: {found:?} {searched:?}, not {expected:?}\n{old}\n\n{new}"
            ));
        }
        *match comparison.searched {
            _ if !changes.is_empty() => &mut changed,
            None => &mut proven,
            Some(_) => &mut searched,
        } += 1;
        if changed + proven + searched == 30 * soak {
            break;
        }
    }
    println!("{changed} changed, {proven} proven, {searched} searched");
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(changed.min(proven) > searched.max(4));
}
