//! The runtime's modules depend on each other only in the order that the architecture gives.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use lr_setup::root;

fn sources(path: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    if !path.is_dir() {
        found.push(path.to_owned());
        return Ok(());
    }
    fs::read_dir(path)?.try_for_each(|entry| sources(&entry?.path(), found))
}

#[test]
fn the_runtimes_layers_run_one_way() -> Result<()> {
    let page = fs::read_to_string(root().join("docs/internals/architecture.md"))?;
    let (_, section) = page.split_once("## The runtime").context("no section")?;
    let first_cells = section.lines().filter_map(|row| row.split('|').nth(1));
    let layers = Vec::from_iter(first_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)));
    let place = |name: &str| layers.iter().position(|layer| *layer == name);

    let folder = root().join("lr-core-nostd/src");
    let lib = fs::read_to_string(folder.join("lib.rs"))?;
    // `crate::Parser` is a use of the module that `lib.rs` takes it from.
    let home = |name: &str| {
        let mut exports = lib.lines().filter_map(|line| line.strip_prefix("pub use "));
        let export = exports.find(|line| words(line).any(|word| word == name))?;
        place(words(export).next()?)
    };
    let mut files = Vec::new();
    sources(&folder, &mut files)?;
    for file in files.iter().filter(|file| !file.ends_with("lib.rs")) {
        let module = file.strip_prefix(&folder)?.to_string_lossy();
        let module = words(&module).next().unwrap_or_default();
        let own = place(module).with_context(|| format!("the table lacks `{module}`"))?;
        let text = fs::read_to_string(file)?;
        let code = text.lines().filter(|line| !line.trim().starts_with("//"));
        for path in String::from_iter(code).split("crate::").skip(1) {
            let names = match path.strip_prefix('{') {
                Some(list) => list.split('}').next(),
                None => words(path).next(),
            };
            for name in words(names.unwrap_or_default()) {
                let used = place(name).or_else(|| home(name));
                assert!(used <= Some(own), "{} uses `{name}`", file.display());
            }
        }
    }
    Ok(())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|word| !word.is_empty())
}
