//! Large and hostile `.lr` files and inputs, run under caps on memory and processor time.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};

fn capped(megabytes: usize, seconds: usize) -> Command {
    let script = format!(
        "ulimit -v {}; ulimit -t {seconds}; exec \"$0\" \"$@\"",
        megabytes << 10
    );
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_lr-compile")]);
    command
}

/// Builds a grammar, and returns the blob if there is one.
fn build(grammar: impl AsRef<[u8]>) -> (Output, Option<Vec<u8>>) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("test.lr"), grammar).unwrap();
    let mut command = capped(1024, 60);
    command
        .current_dir(&folder)
        .args(["build", "test.lr", "-o", "test.bin"]);
    (
        command.output().unwrap(),
        std::fs::read(folder.path().join("test.bin")).ok(),
    )
}

#[track_caller]
fn refused(grammar: &str, reason: &str) {
    let (output, blob) = build(grammar);
    let messages = String::from_utf8_lossy(&output.stderr);
    let start: String = messages.chars().take(600).collect();
    assert!(
        output.status.code() == Some(1) && messages.contains(reason),
        "{reason}: {}\n{start}",
        output.status
    );
    assert!(blob.is_none() && messages.len() < 100_000, "{reason}");
}

fn many(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

#[test]
fn the_search_for_an_ambiguity_stays_in_its_memory() {
    let left_recursive = r#"
        e : e e "*" "->" "t" f | f ;
        f : f "*" "p" f "*" "q" "(" | "b" ;"#;
    refused(left_recursive, "shift/reduce");
}

#[test]
fn deep_nesting_is_refused() {
    let (open, close) = ("(".repeat(100_000), ")".repeat(100_000));
    refused(
        &format!("s : {open}\"a\"{close} ;"),
        "nest more than 64 deep",
    );
    refused(
        &format!("%token A /{open}a{close}/\ns : A ;"),
        "bad pattern",
    );
}

#[test]
fn too_many_rules_and_symbols_are_refused() {
    refused(
        &format!("s : {};", "[\"a\"] ".repeat(60)),
        "more than 16000 rules",
    );
    refused(
        &format!("s : {};", "\"a\" ".repeat(100_000)),
        "more than 200 symbols",
    );
    refused(
        &format!("s : {};", many(9000, |n| format!("\"k{n}\" |\n"))),
        "more than 8000 terminals",
    );
    refused(
        &many(9000, |n| format!("r{n} : r{} ;\n", n + 1)),
        "more than 8000 nonterminals",
    );
}

#[test]
fn a_file_of_one_huge_line_is_refused() {
    let huge = |word: &str| word.repeat((2 << 20) / word.len());
    for (grammar, reason) in [
        (format!("s : {};", huge("\"a\" ")), "more than 500000 words"),
        (
            format!("%token A /{}/", huge("a")),
            "bytes of literals and patterns",
        ),
        (format!("s : {};", huge("a")), "test.lr:1"),
        (huge("@"), "unexpected `@`"),
    ] {
        refused(&grammar, reason);
    }
}

#[test]
fn a_pattern_whose_dfa_explodes_is_refused() {
    for pattern in ["[ab]*a[ab]{40}", "((a{1000}){1000}){1000}", "a{30000}"] {
        refused(
            &format!("%token A /{pattern}/\ns : A ;"),
            "the lexer needs more than",
        );
    }
}

#[test]
fn tokens_that_clash_are_shown() {
    let (output, _) =
        build("%token INT /[0-9]+/\n%token HEX /[0-9a-f]+/\ns : \"x\" (INT | HEX) ;\n");
    insta::assert_snapshot!(String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_thousand_commands_compile() {
    let command = |n: usize| {
        format!(
            "  | \"cmd{}\" a=INT [\",\" b=NAME] => act{n}(a, b)\n",
            n * 7919 % 10_000
        )
    };
    let (output, blob) = build(format!(
        "%skip \" \"\n%token INT /[0-9]+/ as u32\n%token NAME /[a-z]\\w*/ as text(8)\n%word NAME\n\
         %record line \"\\n\"\nline : \"?\"\n{};",
        many(1000, command)
    ));
    assert!(
        blob.is_some(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
fn every_editors_encoding_gives_the_same_blob() {
    let text = format!(
        "# caf\u{e9}\n{}",
        include_str!("../../../grammars/console.lr")
    );
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let variants = [
        text.trim_end().as_bytes().to_vec(),
        text.chars().map(|character| character as u8).collect(),
        marked.as_bytes().to_vec(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let plain = build(&text).1.unwrap();
    for (index, variant) in variants.iter().enumerate() {
        assert!(build(variant).1.as_ref() == Some(&plain), "variant {index}");
    }
}

/// The most memory that a process has held so far, in KiB.
fn peak_memory(process: u32) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let (_, rest) = status.split_once("VmHWM:").unwrap();
    rest.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn a_stream_of_g_code_needs_no_more_memory_as_it_goes_on() {
    let grammar = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars/gcode.lr");
    let mut command = capped(64, 120);
    command.arg("parse").arg(grammar).args(["-", "--json"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut records = BufReader::new(output).lines().map(Result::unwrap);
    let line = format!("{:-<255}\n", "G1 X10.5 Y-3 ;");
    // One megabyte fills every buffer, and five more would show even 32 bytes kept of each record.
    let peaks = [4_000, 20_000].map(|lines| {
        std::thread::scope(|scope| {
            scope.spawn(|| input.write_all(line.repeat(lines).as_bytes()).unwrap());
            let accepted = records
                .by_ref()
                .take(lines)
                .filter(|record| record.contains(r#""ok":true"#));
            assert_eq!(accepted.count(), lines);
        });
        peak_memory(child.id())
    });
    drop(input);
    assert!(child.wait().unwrap().success());
    assert!(peaks[1] < peaks[0] + 512, "{peaks:?}");
}
