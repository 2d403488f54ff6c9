//! `diff`, `generate` and `inspect` of a grammar.

use super::*;

const LAMP: &str = "%record c \"\\n\"\nc : (\"on\" | \"1\") => on() | \"off\" => off() ;";

/// The exit status and the JSON of `diff` from the blob of [`LAMP`] to `new`.
fn diff(new: &str) -> (i32, Value) {
    let folder = tempfile::tempdir().unwrap();
    let (old, blob) = (
        write(folder.path(), "old.lr", LAMP),
        folder.path().join("old.blob"),
    );
    succeed(command("build", &old).arg("-o").arg(&blob));
    let new = write(folder.path(), "new.lr", new);
    let (status, json, _) = run(command("diff --json", &blob)
        .arg(new)
        .arg("--firmware")
        .arg(old));
    (status, serde_json::from_str(&json).unwrap())
}

#[test]
fn a_change_fails_and_an_addition_does_not() {
    let (status, json) = diff(&LAMP.replace(" | \"1\"", ""));
    assert_eq!((status, &json["changes"][0]["input"]), (1, &"31".into()));
    assert_eq!(json["fits"], true);

    let (status, json) = diff(&LAMP.replace(" ;", " | \"dim\" => dim() ;"));
    assert_eq!((status, &json["proven"]), (0, &true.into()));
    assert_eq!(json["changes"], Value::Array(Vec::new()));
    assert_eq!(json["additions"][0]["input"], "64696d");
    assert_eq!(json["new_actions"][0], "dim()");
    assert_eq!(json["fits"], false);
}

#[test]
fn parse_accepts_what_is_generated_and_rejects_each_near_miss() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = project().join("grammars/nmea.lr");
    for (words, ok) in [
        ("generate --count 40", true),
        ("generate --count 40 --wrong", false),
    ] {
        let input = folder.path().join("input");
        std::fs::write(&input, command(words, &grammar).output().unwrap().stdout).unwrap();
        let records = run(command("parse --json --raw", &grammar).arg(input)).1;
        assert_eq!(records.matches(&format!("\"ok\":{ok}")).count(), 40);
        assert_eq!(records.lines().count(), 40);
    }
}

#[test]
fn inspect_says_the_same_of_a_grammar_and_of_its_blob() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, blob) = (
        write(folder.path(), "a.lr", LAMP),
        folder.path().join("a.blob"),
    );
    succeed(command("build", &grammar).arg("-o").arg(&blob));
    assert_eq!(json("inspect", &grammar), json("inspect", &blob));
}
