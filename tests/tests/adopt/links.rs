//! The manual's pages must lead to each other.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use lr_setup::root;

use crate::markdown::Page;

fn docs() -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(root().join("docs"))?;
    let mut paths: Vec<_> = entries.map(|it| Ok(it?.path())).collect::<Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "md"));
    Ok(paths)
}

fn resolves(from: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => from.to_owned(),
        _ => from.with_file_name(file),
    };
    match anchor {
        "" => target.exists(),
        _ => Page::read(&target).is_ok_and(|page| page.has_anchor(anchor)),
    }
}

#[test]
fn every_relative_link_resolves() -> Result<()> {
    let mut broken = Vec::new();
    for path in docs()?.into_iter().chain([root().join("README.md")]) {
        for link in Page::read(&path)?.links() {
            if !link.contains("://") && !resolves(&path, &link) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
    Ok(())
}

#[test]
fn the_readme_lists_every_page() -> Result<()> {
    let links = Page::read(&root().join("README.md"))?.links();
    for page in docs()? {
        let listed = links.iter().any(|link| root().join(link) == page);
        assert!(listed, "the README lacks {}", page.display());
    }
    Ok(())
}
