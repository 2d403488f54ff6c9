//! Blobs for the tests of `diff` and `generate`.

use std::path::{Path, PathBuf};

use crate::compile::{Compiled, Options, compile};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, Notation};
use crate::read::testing;

/// The tables of a grammar, or its errors.
pub fn attempt(grammar: &Grammar, options: Options) -> Result<Compiled, String> {
    let mut diagnostics = Diagnostics::default();
    let compiled = compile(&Source::new("test", ""), grammar, options, &mut diagnostics);
    compiled.map_err(|_| format!("{:?}", Vec::from_iter(diagnostics.iter())))
}

#[track_caller]
pub fn compiled(text: &str) -> Compiled {
    attempt(&testing::grammar(text, Notation::Lr), Options::default()).unwrap()
}

/// The ready grammars, and that of the example console.
pub fn ready_grammars() -> Vec<(PathBuf, Grammar)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = root.join("grammars").read_dir().unwrap();
    let mut paths = Vec::from_iter(files.map(|file| file.unwrap().path()));
    paths.push(root.join("firmware-example/grammars/device.lr"));
    paths.retain(|path| Notation::from_path(path).is_some());
    paths.sort();
    assert!(!paths.is_empty());
    Vec::from_iter(
        paths
            .into_iter()
            .map(|path| (path.clone(), testing::load(&path))),
    )
}
