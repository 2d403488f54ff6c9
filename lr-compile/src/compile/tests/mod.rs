//! Grammars compiled to blobs and run on the real driver. The driver's own tests are in the
//! repository's `tests/tests/driver`.

#![cfg(feature = "cli")]

mod agreement;
mod frames;
mod hints;
mod json;
mod keywords;
mod manual;
mod offer;
mod random;
mod ready;
mod reference;
mod shells;
mod warnings;

use super::{Compiled, Options};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, Notation};
use crate::read::testing::Random;
use crate::run::{self, Printer, Record, Recorder};

/// How many times longer than usual the property tests run: `LR_SOAK=100 cargo test`.
fn soak() -> usize {
    std::env::var("LR_SOAK").map_or(1, |times| times.parse().expect("LR_SOAK is a number"))
}

/// The text of one of the ready grammars.
fn ready(file: &str) -> String {
    let path = format!("{}/../grammars/{file}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).expect("a ready grammar")
}

/// Compiles an `.lr` grammar, which may include the ready ones, and renders its messages.
fn attempt(text: &str, options: Options) -> (Option<Language>, String) {
    let mut source = Source::new("test.lr", text);
    let mut diagnostics = Diagnostics::default();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../grammars/test.lr");
    let language =
        crate::read::include(&mut source, path.as_ref(), &mut diagnostics).and_then(|()| {
            let grammar = crate::read::read(&source, Notation::Lr, &mut diagnostics)?;
            let compiled = super::compile(&source, &grammar, options, &mut diagnostics)?;
            Ok(Language { grammar, compiled })
        });
    (language.ok(), diagnostics.render(&source, false))
}

struct Language {
    grammar: Grammar,
    compiled: Compiled,
}

impl Language {
    /// Compiles a grammar that must draw no message.
    #[track_caller]
    fn new(text: &str) -> Self {
        Self::with(text, Options::default())
    }

    #[track_caller]
    fn with(text: &str, options: Options) -> Self {
        let (language, messages) = attempt(text, options);
        assert!(messages.is_empty(), "{messages}");
        language.expect("a failure has a message")
    }

    /// The records of `input`, which must be the same however it is cut.
    #[track_caller]
    fn records(&self, input: &[u8]) -> Vec<Record> {
        let blob = self.compiled.blob();
        let whole = run::records(blob, input, || usize::MAX);
        let mut random = Random::new(input.len() as u64);
        for most in [1, 2, 5, 12] {
            let cut = run::records(blob, input, || 1 + random.below(most));
            let input = input.escape_ascii();
            assert_eq!(cut, whole, "{input} in pieces of up to {most}");
        }
        whole
    }

    /// Each line is bytes in hex, and a silence follows it. The cuts must make no difference.
    #[track_caller]
    fn bursts(&self, lines: &str) -> Vec<String> {
        let bytes = |line: &str| run::hex_bytes(line.as_bytes()).expect("hex pairs");
        let (blob, bursts) = (
            self.compiled.blob(),
            Vec::from_iter(lines.lines().map(bytes)),
        );
        let [whole, others @ ..] = [usize::MAX, 1, 2, 3].map(|chunk| {
            let mut recorder = Recorder::new(blob, false).unwrap();
            let feed = |parser: &mut lr_core_nostd::untyped::Parser<'_>| {
                for burst in &bursts {
                    (burst.chunks(chunk)).for_each(|piece| parser.feed(piece, &mut recorder));
                    parser.silence(&mut recorder);
                    assert!(parser.is_idle(), "after {burst:02x?}");
                }
            };
            run::with_parser(blob, feed).unwrap();
            recorder.records
        });
        others
            .iter()
            .for_each(|cut| assert_eq!(*cut, whole, "{lines}"));
        whole.iter().map(|record| self.spell(record)).collect()
    }

    /// `add(1, 2)`, or the calls before an error and then `syntax at 4: on off`.
    fn spell(&self, record: &Record) -> String {
        let blob = self.compiled.blob();
        let printer = Printer::new(blob, &Recorder::new(blob, false).unwrap().signatures);
        let mut text = printer.text(record);
        for fault in &record.faults {
            text += &format!(" {} at {}", fault.error.kind.name(), fault.error.at);
            let name = |&number: &u16| printer.tokens[usize::from(number)].name().unwrap();
            let mut names: Vec<_> = fault.expected.iter().map(name).collect();
            names.sort_unstable();
            if !names.is_empty() {
                text += &format!(": {}", names.join(" "));
            }
        }
        text.trim_start().to_owned()
    }

    #[track_caller]
    fn parse(&self, input: impl AsRef<[u8]>) -> Vec<String> {
        let records = self.records(input.as_ref());
        records.iter().map(|record| self.spell(record)).collect()
    }
}
