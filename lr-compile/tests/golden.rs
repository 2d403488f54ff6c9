//! Blobs of format 1, as its first release wrote them, must go on opening and parsing.
//!
//! Each grammar in `lr-core-nostd/tests/golden` has a blob, an input and the records that the input
//! gives. `LR_GOLDEN=write cargo test -p lr-compile --test golden` compiles the blobs and the
//! modules again, which is right only for a format that has not been released. It never rewrites
//! records, so the new blobs are held to the old results.

#![cfg(feature = "cli")]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use lr_core_nostd::{Blob, Features};
use serde_json::Value;

const GRAMMARS: [&str; 9] = [
    "compact.lr",
    "dense.lr",
    "fast.lr",
    "frames.lr",
    "large.lr",
    "precedence.lr",
    "tokens.y",
    "units.lr",
    "values.lr",
];

/// Later releases may add features, which these blobs cannot have.
const FIRST_FEATURES: Features = Features::from_bits((1 << 25) - 1);

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../lr-core-nostd/tests/golden")
}

fn lr_compile(args: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr-compile"));
    command.current_dir(folder()).args(args).output().unwrap()
}

fn build(args: &[&str]) {
    let output = lr_compile(&[&["build"], args].concat());
    assert!(output.status.success(), "{output:?}");
}

fn records(lines: &[u8]) -> Vec<Value> {
    let records = serde_json::Deserializer::from_slice(lines).into_iter();
    records.map(Result::unwrap).collect()
}

#[test]
fn stored_blobs_cover_the_format_and_parse_as_they_did() {
    let rewrites = env::var_os("LR_GOLDEN").is_some_and(|mode| mode == "write");
    if rewrites {
        build(&["fast.lr", "--emit", "rust", "-o", "fast.rs"]);
        build(&[
            "dense.lr", "--emit", "rust", "--tune", "speed", "-o", "dense.rs",
        ]);
    }
    let (mut unused, mut wide) = (FIRST_FEATURES, false);
    for grammar in GRAMMARS {
        let (name, _) = grammar.split_once('.').unwrap();
        let [blob, input, expected] = ["blob", "input", "records"].map(|e| format!("{name}.{e}"));
        if rewrites {
            build(&[grammar, "-o", &blob]);
        }
        let bytes = fs::read(folder().join(&blob)).unwrap();
        let opened = Blob::open(&bytes).unwrap_or_else(|error| panic!("{blob}: {error}"));
        assert_eq!((opened.version(), opened.len()), (1, bytes.len()));
        unused = unused.without(opened.needs().features);
        wide |= opened.header().wide != 0;

        let expected = records(&fs::read(folder().join(expected)).unwrap());
        assert!(!expected.is_empty());
        let ways: &[&[&str]] = match opened.needs().tokens {
            0 => &[&[], &["--chunk", "1"]],
            _ => &[&["--tokens"]],
        };
        for way in ways {
            let output = lr_compile(&[&["parse", &blob, &input, "--json"], *way].concat());
            assert_eq!(records(&output.stdout), expected, "{blob} {way:?}");
        }
    }
    assert!(unused.is_empty(), "no stored blob has: {unused}");
    assert!(wide, "no stored blob has 16-bit cells");
}
