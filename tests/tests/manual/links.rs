//! The manual's pages must lead to each other.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use lr_setup::root;

use crate::markdown::Page;

/// Every page of the manual but its index.
fn docs() -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for part in ["guide", "reference", "internals"] {
        for entry in fs::read_dir(root().join("docs").join(part))? {
            paths.push(entry?.path());
        }
    }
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
    let others = [
        "README.md",
        "CHANGELOG.md",
        "CONTRIBUTING.md",
        "docs/README.md",
    ]
    .map(|name| root().join(name));
    for path in docs()?.into_iter().chain(others) {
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
fn the_index_lists_every_page() -> Result<()> {
    let folder = root().join("docs");
    let links = Page::read(&folder.join("README.md"))?.links();
    for page in docs()? {
        let listed = links.iter().any(|link| folder.join(link) == page);
        assert!(listed, "docs/README.md lacks {}", page.display());
    }
    Ok(())
}
