//! A grammar in both formats, which must give the same results however the input is cut.

use std::fs;
use std::sync::LazyLock;

use lr_core_nostd::untyped::{Parser, Slot};
use lr_core_nostd::{Blob, LoadError, Needs};
use lr_harness::Compiler;

use crate::{Random, Record, Recorder};

static COMPILER: LazyLock<Compiler> = LazyLock::new(|| Compiler::at(lr_setup::compiler().unwrap()));

pub struct Language {
    /// As `build` writes it by default, and in format 1 unless the flags name a format.
    pub blobs: [Vec<u8>; 2],
}

/// Builds an `.lr` grammar with `flags`, and gives the compiler's messages too.
pub fn attempt(text: &str, flags: &str) -> (Option<Language>, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("test.lr"), text).unwrap();
    let old = if flags.contains("--format") {
        ""
    } else {
        "--format 1"
    };
    let [newest, oldest] = ["", old].map(|format| {
        let args = format!("build test.lr -o - {flags} {format}");
        let mut build = COMPILER.command();
        build
            .current_dir(&folder)
            .args(args.split_whitespace())
            .output()
            .unwrap()
    });
    let built = newest.status.success() && oldest.status.success();
    let messages = match newest.status.success() && !built {
        true => oldest.stderr,
        false => newest.stderr,
    };
    let blobs = [newest.stdout, oldest.stdout];
    (
        built.then_some(Language { blobs }),
        String::from_utf8(messages).unwrap(),
    )
}

/// Lends `run` a parser on `blob`, with just the memory that it asks for.
pub fn with_parser<T>(
    blob: Blob<'_>,
    run: impl FnOnce(&mut Parser<'_>) -> T,
) -> Result<T, LoadError> {
    let needs = blob.needs();
    let (mut stack, mut text) = (vec![Slot::EMPTY; needs.stack], vec![0; needs.text]);
    Ok(run(&mut Parser::with_memory(blob, &mut stack, &mut text)?))
}

/// The records of `input`, fed in pieces of the sizes that `cut` gives.
fn records(blob: Blob<'_>, mut input: &[u8], mut cut: impl FnMut() -> usize) -> Vec<Record> {
    let mut recorder = Recorder::new(blob);
    let feed = |parser: &mut Parser<'_>| {
        while let Some(piece) = input.split_off(..cut().clamp(1, input.len().max(1))) {
            parser.feed(piece, &mut recorder);
        }
        parser.finish(&mut recorder);
    };
    with_parser(blob, feed).unwrap();
    assert_eq!(recorder.open, Record::default(), "a record has no verdict");
    recorder.records
}

impl Language {
    /// Compiles a grammar that must draw no message.
    #[track_caller]
    pub fn new(text: &str) -> Self {
        Self::with(text, "")
    }

    #[track_caller]
    pub fn with(text: &str, flags: &str) -> Self {
        let (language, messages) = attempt(text, flags);
        assert!(messages.is_empty(), "{messages}");
        language.expect("a failure has a message")
    }

    pub fn formats(&self) -> [Blob<'_>; 2] {
        self.blobs
            .each_ref()
            .map(|bytes| Blob::open(bytes).unwrap())
    }

    pub fn needs(&self) -> Needs {
        self.formats()[0].needs()
    }

    #[track_caller]
    pub fn records(&self, input: &[u8]) -> Vec<Record> {
        let [newest, oldest] = self.formats();
        let whole = records(newest, input, || usize::MAX);
        let mut random = Random::new(input.len() as u64);
        let cuts = [1, 2, 5, 12].map(|most| (newest, most));
        for (blob, most) in cuts.into_iter().chain([(oldest, 3), (oldest, usize::MAX)]) {
            let cut = records(blob, input, || 1 + random.below(most));
            let differs = cut.iter().zip(&whole).find(|(one, other)| one != other);
            assert!(
                cut == whole,
                "{differs:?} in format {}, in pieces of up to {most}: {}",
                blob.version(),
                input.escape_ascii()
            );
        }
        whole
    }

    #[track_caller]
    pub fn parse(&self, input: impl AsRef<[u8]>) -> Vec<String> {
        self.records(input.as_ref())
            .iter()
            .map(Record::to_string)
            .collect()
    }
}
