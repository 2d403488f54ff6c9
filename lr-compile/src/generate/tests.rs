use std::collections::BTreeSet;
use std::ops::ControlFlow;

use lr_core_nostd::untyped::Step;

use super::{Settings, generate};
use crate::compile::{Compiled, Options};
use crate::explore::Tables;
use crate::explore::testing::{attempt, compiled, ready_grammars};
use crate::grammar::RuleId;
use crate::run::{self, Printer, Record, Recorder};

fn inputs(language: &Compiled, settings: Settings) -> Vec<Vec<u8>> {
    let (tables, mut inputs) = (Tables::new(language.blob()).unwrap(), Vec::new());
    let summary = generate(&tables, settings, |input| {
        inputs.push(input.to_vec());
        ControlFlow::Continue(())
    });
    assert!(
        summary.unreached.is_empty() && !summary.is_partial,
        "{:?}",
        summary.unreached
    );
    inputs
}

fn traced(language: &Compiled, input: &[u8]) -> Vec<Record> {
    let mut recorder = Recorder::new(language.blob(), true).unwrap();
    let parsed = run::with_parser(language.blob(), |parser| {
        parser.feed(input, &mut recorder);
        parser.finish(&mut recorder);
    });
    parsed.unwrap();
    recorder.end();
    recorder.records
}

/// What each record gives: its calls, or its error.
fn outcomes(text: &str, wrong: bool) -> BTreeSet<String> {
    let language = compiled(text);
    let blob = language.blob();
    let printer = Printer::new(blob, &Recorder::new(blob, false).unwrap().signatures);
    let outcome = |input: Vec<u8>| match &traced(&language, &input)[..] {
        [record] if record.faults.is_empty() => printer.text(record),
        [record] => format!(
            "{} {}",
            record.faults[0].error.kind.name(),
            input.escape_ascii()
        ),
        records => panic!("{} records in {}", records.len(), input.escape_ascii()),
    };
    let settings = Settings {
        wrong,
        ..Settings::default()
    };
    inputs(&language, settings)
        .into_iter()
        .map(outcome)
        .collect()
}

/// Each pattern is the start and the end of some outcome, with `...` between.
#[track_caller]
fn assert_among(outcomes: &BTreeSet<String>, patterns: &[&str]) {
    for pattern in patterns {
        let (start, end) = pattern.split_once("...").unwrap_or((pattern, ""));
        let is_it = |it: &String| it.starts_with(start) && it.ends_with(end);
        assert!(outcomes.iter().any(is_it), "no {pattern} in {outcomes:#?}");
    }
}

/// A trace tells which rules were reduced, whatever the generator believes.
#[test]
fn every_rule_of_every_ready_grammar_is_reached() {
    for (path, grammar) in ready_grammars() {
        let plain = Options {
            unoptimised: true,
            ..Options::default()
        };
        let [usual, plain] = [Options::default(), plain].map(|it| attempt(&grammar, it).unwrap());
        let inputs = inputs(
            &plain,
            Settings {
                apart: true,
                ..Settings::default()
            },
        );
        let mut missed = BTreeSet::from_iter(plain.rules.values().filter(|rule| rule.0 != 0));
        for input in &inputs {
            let is_valid = matches!(&traced(&usual, input)[..], [it] if it.faults.is_empty());
            assert!(is_valid, "{}: {}", path.display(), input.escape_ascii());
            for step in traced(&plain, input)
                .iter()
                .flat_map(|record| &record.steps)
            {
                if let Step::Reduce { rule, .. } = step {
                    missed.remove(&plain.rules[&(*rule as u32)]);
                }
            }
        }
        let head = |rule: &&RuleId| &grammar.nonterminals[grammar.rules[**rule].head].name[..];
        let missed = Vec::from_iter(missed.iter().map(head));
        let impossible: &[&str] = match path.file_stem().unwrap().to_str().unwrap() {
            // These rules are meant to refuse whatever reaches them.
            "gcode" => &["word"],
            "mavlink" => &["frame", "frame", "(length 2)", "(length 3)"],
            // NAV-PVT is always longer than its fields.
            "ubx" => &["(rest)"],
            _ => &[],
        };
        assert_eq!(missed, impossible, "{}", path.display());
    }
}

#[test]
fn a_stream_of_any_ready_grammar_is_all_accepted_or_all_rejected() {
    for (path, grammar) in ready_grammars() {
        let language = attempt(&grammar, Options::default()).unwrap();
        for wrong in [false, true] {
            let settings = Settings {
                count: Some(150),
                seed: 7,
                wrong,
                apart: false,
            };
            let inputs = inputs(&language, settings);
            let records = traced(&language, &inputs.concat());
            let is_single = path.ends_with("json.lr") || path.ends_with("modbus.lr");
            let count = if is_single { 1 } else { 150 };
            assert_eq!(
                [inputs.len(), records.len()],
                [count; 2],
                "{}",
                path.display()
            );
            assert!(
                records.iter().all(|it| it.faults.is_empty() != wrong),
                "{}",
                path.display()
            );
        }
    }
}

const LIMITS: &str = r#"
%skip   " "
%token  INT    /-?[0-9]+/                 as i32
%token  PIN    /[0-9]+/                   as u8 in 3..=40
%token  NAME   /[a-z]+/                   as text(5)
%token  DATA   /[0-9]+/ ":"               as payload(12)
%token  CHECK  "*" /[0-9A-F]{4}/ base 16  as checksum
%checksum crc 16 0x1021 init 0xFFFF
%record c "\n"
c : "A" n=INT => a(n: i8) | "B" [pin=PIN] => b(pin) | "C" name=NAME => c(name) | "D" data=DATA CHECK => d(data) ;
"#;

#[test]
fn values_reach_their_limits() {
    let valid = outcomes(LIMITS, false);
    assert_among(
        &valid,
        &[
            "a(-128)",
            "a(127)",
            "b(3)",
            "b(40)",
            "b(null)",
            "c(\"aaaaa\")",
            "d(<>)",
            "d(<6162636465666768696a6b6c>)",
        ],
    );
}

#[test]
fn near_misses_pass_each_limit_by_one() {
    let wrong = outcomes(LIMITS, true);
    assert_among(
        &wrong,
        &[
            "range A...-129\\n",
            "range A...128\\n",
            "range B...2\\n",
            "range B...41\\n",
            "length C...aaaaaa\\n",
            "range D",
            "syntax",
        ],
    );
}

#[test]
fn lists_options_and_units_reach_their_limits() {
    let text = r#"
        %skip " "
        %spaced
        %token N /[0-9]+/ as u32
        %token ONE /1/ as u8
        %record c "\n"
        c : "w" data=ONE{2..=3 by ~ "," ~} => w(data) | "t" time=delay => t(time)
          | "s" { [a="-a"] [b="-b"] "-c" } => s(a, b) ;
        delay as u32 : n=N "s" => n * 1000 ;"#;
    let valid = [
        "w([1,1])",
        "w([1,1,1])",
        "t(4294967000)",
        "s(true",
        "s(...true)",
    ];
    assert_among(&outcomes(text, false), &valid);
    assert_among(
        &outcomes(text, true),
        &["count w 1,1,1,1", "range t 4294968"],
    );
}

#[test]
fn frames_get_their_counts_checksums_and_coding() {
    let rules = r#"
        %record   frame
        %checksum HEAD xor after "\xAA"
        %checksum ALL  fletcher16
        frame : "\xAA" "\x01" a=i5be b=u3be HEAD id=varint ALL(9)            => a(a, b in 2..=5, id)
              | "\xAA" "\x02" n=u8 within(n * 2 - 1 in 3..=7: data=rest) ALL => b(data)
              | "\xAA" "\x03" u4le n=u4le within(n zeros: x=u16be) ALL       => c(x) ;"#;
    for coding in ["", "cobs", "slip", "hdlc", "hex", "hex \":\""] {
        let directive = if coding.is_empty() { "" } else { "%decode" };
        let text = format!("{directive} {coding}{rules}");
        assert_among(
            &outcomes(&text, false),
            &[
                "a(-16,",
                "a(15,",
                "a(...4294967295)",
                "b(<616263>)",
                "b(<61626364656667>)",
                "c(0)",
                "c(65535)",
            ],
        );
        assert_among(&outcomes(&text, true), &["checksum", "range"]);
    }
}

#[test]
fn near_misses_are_written_even_if_each_spoils_the_next_record() {
    let language = compiled("%record frame\nframe : \"\\xAA\\x55\" level=u8 => level(level) ;");
    let settings = Settings {
        wrong: true,
        apart: true,
        count: Some(5),
        seed: 0,
    };
    let is_rejected = |input: &Vec<u8>| !traced(&language, input)[0].faults.is_empty();
    assert_eq!(
        inputs(&language, settings)
            .into_iter()
            .filter(is_rejected)
            .count(),
        5
    );
}

#[test]
fn the_seed_decides_the_records() {
    let language = compiled(LIMITS);
    let [first, again, other] = [1, 1, 2].map(|seed| {
        inputs(
            &language,
            Settings {
                seed,
                count: Some(50),
                ..Settings::default()
            },
        )
    });
    assert_eq!(first, again);
    assert_ne!(first, other);
}
