//! Runs `lr-compile` as a user does, with a module for each command or group of flags.

#![cfg(feature = "cli")]

mod calls;
mod check;
mod compare;
mod convert;
mod golden;
mod images;
mod include;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
mod parse;
#[cfg(unix)]
mod port;
mod precedence;
#[cfg(target_os = "linux")]
mod prompt;
mod reference;
mod report;
mod show;
mod trace;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// Terminals and a head that mean something in DOT, HTML, JSON, C or Rust.
const AWKWARD_NAMES: [&str; 11] = [
    "</script>",
    "<!--",
    "*/",
    "\"",
    "\\",
    "\\N",
    "a\\",
    "&lt;",
    "{x}",
    "'",
    "<b>",
];

fn awkward_grammar(folder: &Path) -> PathBuf {
    write(
        folder,
        "awkward.bnf",
        &format!("type -> type type | {}\n", AWKWARD_NAMES.join(" | ")),
    )
}

fn write(folder: &Path, name: &str, text: &str) -> PathBuf {
    let path = folder.join(name);
    std::fs::write(&path, text).unwrap();
    path
}

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn textbook_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/textbook")
}

fn textbook(name: &str) -> PathBuf {
    textbook_folder().join(name).with_extension("bnf")
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect();
    assert!(
        !paths.is_empty(),
        "{} has no .{extension} file",
        folder.display()
    );
    paths.sort();
    paths
}

/// `lr-compile WORDS GRAMMAR`
fn command(words: &str, grammar: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr-compile"));
    command.args(words.split(' ')).arg(grammar);
    command
}

/// The exit status, standard output and standard error.
fn run(command: &mut Command) -> (i32, String, String) {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().expect("no signal"), stdout, stderr)
}

fn succeed(command: &mut Command) -> String {
    let (status, stdout, stderr) = run(command);
    assert_eq!(status, 0, "{command:?}: {stderr}");
    stdout
}

fn text(words: &str, grammar: &Path) -> String {
    succeed(&mut command(words, grammar))
}

fn json(words: &str, grammar: &Path) -> Value {
    serde_json::from_str(&succeed(command(words, grammar).arg("--json"))).unwrap()
}

/// The lines of text that Graphviz draws for `dot`.
fn drawn_by_graphviz(dot: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let svg = succeed(
        Command::new("dot")
            .arg("-Tsvg")
            .arg(write(folder.path(), "graph.dot", dot)),
    );
    let document = roxmltree::Document::parse(&svg[svg.find("<svg").unwrap()..]).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    texts
        .map(|node| node.text().unwrap_or_default().to_owned())
        .collect()
}
