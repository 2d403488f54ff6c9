//! Stored blobs of every format must go on opening and parsing.
//!
//! Each grammar in `lr-core-nostd/tests/golden` has an input, the records that the input gives, and
//! a blob of format 1 as the first release wrote it, if that could. Its blob of format 2 is in `format2`.
//! With `INSTA_UPDATE=always`, a blob that is missing there is written. None is ever rewritten, and
//! no records are, so new blobs are held to old results.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use lr_core_nostd::{Blob, Features};
use serde_json::Value;

const GRAMMARS: [&str; 10] = [
    "compact.lr",
    "dense.lr",
    "fast.lr",
    "frames.lr",
    "large.lr",
    "precedence.lr",
    "tokens.y",
    "units.lr",
    "values.lr",
    "wide.lr",
];

/// Those that format 1 cannot hold.
const LATER_GRAMMARS: [&str; 7] = [
    "cobs.lr",
    "fields.lr",
    "hdlc.lr",
    "hex.lr",
    "shell.lr",
    "silence.lr",
    "slip.lr",
];

/// Later releases may add features, which these blobs cannot have.
const FIRST_FEATURES: Features = Features::from_bits((1 << 25) - 1);
const SECOND_FEATURES: Features = Features::from_bits((1 << 31) - 1);

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../lr-core-nostd/tests/golden")
}

fn lr_compile(args: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr-compile"));
    command.current_dir(folder()).args(args).output().unwrap()
}

fn build(args: &[&str]) -> Vec<u8> {
    let output = lr_compile(&[&["build"], args].concat());
    assert!(output.status.success(), "{output:?}");
    output.stdout
}

fn stem(grammar: &str) -> &str {
    grammar.split_once('.').unwrap().0
}

fn records(lines: &[u8]) -> Vec<Value> {
    let records = serde_json::Deserializer::from_slice(lines).into_iter();
    records.map(Result::unwrap).collect()
}

#[test]
fn format_1_is_written_as_the_release_wrote_it() {
    for grammar in GRAMMARS {
        let stored = fs::read(folder().join(grammar).with_extension("blob")).unwrap();
        assert!(
            build(&[grammar, "--format", "1", "-o", "-"]) == stored,
            "{grammar}"
        );
    }
}

#[test]
fn stored_blobs_of_format_1_cover_it_and_parse_as_they_did() {
    check_blobs(".", 1);
}

#[test]
fn stored_blobs_of_format_2_cover_it_and_parse_as_they_did() {
    if env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        let write = |args: &[&str], output: &str| {
            if !folder().join(output).exists() {
                build(&[args, &["-o", output, "--format", "2"]].concat());
            }
        };
        write(&["fast.lr", "--emit", "rust"], "format2/fast.rs");
        for grammar in GRAMMARS.into_iter().chain(LATER_GRAMMARS) {
            write(&[grammar], &format!("format2/{}.blob", stem(grammar)));
        }
    }
    check_blobs("format2", 2);
}

fn check_blobs(place: &str, format: u8) {
    let (mut unused, mut wide) = (FIRST_FEATURES, false);
    let mut grammars = GRAMMARS.to_vec();
    if format > 1 {
        unused = SECOND_FEATURES.without(Features::LARGE);
        grammars.extend(LATER_GRAMMARS);
    }
    for name in grammars.into_iter().map(stem) {
        let [text, bursts, expected] =
            ["input", "bursts", "records"].map(|it| format!("{name}.{it}"));
        let input: &[&str] = match folder().join(&bursts).exists() {
            true => &[&bursts, "--bursts"],
            false => &[&text],
        };
        let blob = format!("{place}/{name}.blob");
        let bytes = fs::read(folder().join(&blob)).unwrap();
        let opened = Blob::open(&bytes).unwrap_or_else(|error| panic!("{blob}: {error}"));
        assert_eq!((opened.version(), opened.len()), (format, bytes.len()));
        unused = unused.without(opened.needs().features);
        wide |= opened.header().wide != 0;

        let expected = records(&fs::read(folder().join(expected)).unwrap());
        assert!(!expected.is_empty());
        let ways: &[&[&str]] = match opened.needs().tokens {
            0 => &[&[], &["--chunk", "1"]],
            _ => &[&["--tokens"]],
        };
        for way in ways {
            let output = lr_compile(&[&["parse", &blob, "--json"], input, *way].concat());
            let mut got = records(&output.stdout);
            // A later release may say more of a record.
            for (got, stored) in got.iter_mut().zip(&expected) {
                let fields = got.as_object_mut().unwrap();
                fields.retain(|key, _| stored.get(key).is_some());
            }
            assert_eq!(got, expected, "{blob} {way:?}");
        }
    }
    assert!(unused.is_empty(), "no stored blob has: {unused}");
    assert!(wide, "no stored blob has 16-bit cells");
}
