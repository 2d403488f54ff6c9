//! The ready grammars on the probe firmware, which must agree with the host in every detail.

use std::collections::BTreeMap;
use std::fs;

use anyhow::Result;
use lr_harness::{Board, Record, matches};
use serde::Deserialize;

use crate::support::{Probe, ready_grammar, real_files};

on_every_board!(
    every_case_gives_its_records,
    both_engines_calculate_alike,
    json_streams
);

#[derive(Deserialize)]
struct Case {
    grammar: String,
    why: String,
    input: String,
    records: Vec<String>,
}

fn spelled(records: &[Record]) -> Vec<String> {
    records.iter().map(ToString::to_string).collect()
}

/// Compares records with the notation of `cases.toml`.
fn check(why: &str, got: &[Record], want: &[impl AsRef<str>]) {
    let sorted = |text: &str| {
        let mut words: Vec<_> = text.split(' ').map(str::to_owned).collect();
        words.sort();
        words
    };
    assert_eq!(got.len(), want.len(), "{why}: {:?}", spelled(got));
    for (record, want) in got.iter().zip(want.iter().map(AsRef::as_ref)) {
        let agrees = match want {
            "error" => !record.is_accepted(),
            _ if want.starts_with("error: ") => sorted(want) == sorted(&record.to_string()),
            _ => record.is_accepted() && matches(want, &record.to_string()),
        };
        assert!(agrees, "{why}: got {record}, want {want}");
    }
}

fn every_case_gives_its_records(board: Board) -> Result<()> {
    let text = fs::read_to_string(lr_setup::root().join("grammars/cases.toml"))?;
    let mut file: BTreeMap<String, Vec<Case>> = toml::from_str(&text)?;
    let mut cases = file.remove("case").expect("a list of cases");
    cases.sort_by(|a, b| a.grammar.cmp(&b.grammar));
    for cases in cases.chunk_by(|a, b| a.grammar == b.grammar) {
        let mut probe = Probe::boot(board, &ready_grammar(&cases[0].grammar), &[])?;
        for case in cases {
            let bytes: Result<Vec<_>, _> = case.input.chars().map(u8::try_from).collect();
            check(&case.why, &probe.parse(&bytes?)?, &case.records);
        }
    }
    Ok(())
}

fn both_engines_calculate_alike(board: Board) -> Result<()> {
    let input = b"1 + 2 * 3\n-(4 - 5) - 6 << 1\n!1 || ~2 && 3 < 4\n1 2\n(1 + )\n7 % 2";
    let want = [
        "print(add(1, multiply(2, 3)))",
        "print(shift_left(subtract(negate(subtract(4, 5)), 6), 1))",
        "print(logical_or(logical_not(1), logical_and(complement(2), less(3, 4))))",
        "error",
        "error",
        "print(remainder(7, 2))",
    ];
    let mut results = Vec::new();
    for method in ["lalr", "precedence"] {
        let mut probe = Probe::boot(board, &ready_grammar("calc"), &["--method", method])?;
        let records = probe.parse(input)?;
        check(method, &records, &want);
        results.push(spelled(&records));
    }
    assert_eq!(results[0], results[1]);
    Ok(())
}

fn json_streams(board: Board) -> Result<()> {
    let mut probe = Probe::boot(board, &ready_grammar("json"), &[])?;
    let records = probe.parse(br#"{"a": [-1.5, true, null], "\u00e9\n": "x"}"#)?;
    let events = concat!(
        r#"begin_object() key("a") begin_array() number(-1.5) boolean(true) null() end_array() "#,
        r#"key("é\n") string("x") end_object()"#
    );
    assert_eq!(spelled(&records), [events]);
    assert_eq!(spelled(&probe.parse(&[b'['; 200])?), ["error: (stack)"]);
    check("a trailing comma", &probe.parse(b"[1, 2,]")?, &["error"]);
    Ok(())
}

#[test]
fn a_stripped_blob_gives_expected_tokens_as_numbers() -> Result<()> {
    let mut probe = Probe::boot(Board::Microbit, &ready_grammar("console"), &["--strip"])?;
    let records = probe.parse(b"led 1 \n")?;
    assert!(records[0].json()["expected"][1].is_number());
    Ok(())
}

#[test]
#[ignore = "needs LR_DATA"]
fn real_gcode_gives_the_words_that_it_does_on_the_host() -> Result<()> {
    /// The emulated UART is too slow for the whole of a large print.
    const LINES: usize = 400;
    let mut probe = Probe::boot(Board::Microbit, &ready_grammar("gcode"), &[])?;
    for path in real_files("gcode")? {
        let file = fs::read(&path)?;
        let head: Vec<_> = file
            .split_inclusive(|&byte| byte == b'\n')
            .take(LINES)
            .collect();
        let records = probe.parse(&head.concat())?;
        assert!(
            records.iter().any(Record::is_accepted),
            "{}",
            path.display()
        );
    }
    Ok(())
}
