//! Any file is refused with a message, or gives a blob that loads and runs.

use std::io::Write;
use std::path::Path;

use lr_compile::{Build, Method};
use lr_core_nostd::Blob;

use crate::log::{give, run};

/// The first byte of a case chooses among these. The rest is the file.
const METHODS: [Method; 6] = [
    Method::Lalr,
    Method::Ielr,
    Method::Clr,
    Method::Slr,
    Method::Lr0,
    Method::Precedence,
];

pub fn read_lr(data: &[u8]) -> bool {
    compile(data, ".lr")
}

pub fn read_yacc(data: &[u8]) -> bool {
    compile(data, ".y")
}

pub fn read_bnf(data: &[u8]) -> bool {
    compile(data, ".bnf")
}

fn compile(data: &[u8], extension: &str) -> bool {
    let Some((&method, text)) = data.split_first() else {
        return false;
    };
    let mut file = tempfile::NamedTempFile::with_suffix(extension).expect("a temporary file");
    file.write_all(text).expect("room for a temporary file");
    let mut build = Build::new(file.path()).method(METHODS[usize::from(method) % METHODS.len()]);
    if extension != ".lr" {
        build = build.stack(32);
    }
    match build.blob() {
        Ok(bytes) => {
            let blob = Blob::open(&bytes).expect("the compiler's blob loads");
            let input = &text[text.len().saturating_sub(32)..];
            run(blob, |parser, log| give(blob, input, parser, log)).is_some()
        }
        Err(error) => {
            let message = error.to_string();
            assert!(message.contains("\nerror"), "no reason is given: {message}");
            assert!(!message.contains("the runtime refuses"), "{message}");
            false
        }
    }
}

/// The project's own grammars with this extension, each with the default method.
fn seeds(folders: &[&str], extension: &str) -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let list = |folder| std::fs::read_dir(root.join(folder)).expect("a folder of the project");
    let entries = folders.iter().flat_map(list);
    let mut paths: Vec<_> = entries
        .map(|entry| entry.expect("an entry").path())
        .collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    let case = |path| [vec![0], std::fs::read(path).expect("a readable grammar")].concat();
    paths.iter().map(case).collect()
}

pub fn lr_seeds() -> Vec<Vec<u8>> {
    seeds(&["grammars", "fuzz"], "lr")
}

pub fn yacc_seeds() -> Vec<Vec<u8>> {
    let mut seeds = seeds(&["lr-compile/tests/data"], "y");
    seeds.push(b"\0%token n\n%left '+'\n%%\ne: e '+' e {} | '(' e ')' | n {} | error;".into());
    seeds
}

pub fn bnf_seeds() -> Vec<Vec<u8>> {
    seeds(&["lr-compile/tests/data/textbook"], "bnf")
}
