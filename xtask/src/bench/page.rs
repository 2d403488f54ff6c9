//! Writes a run's figures into the manual and the README.

use std::fs;

use anyhow::{Context, Result, ensure};
use lr_setup::root;

use super::replace;
use super::table::Table;

const PAGE: &str = "docs/reference/benchmarks.md";
const README: &str = "README.md";
const CHART: &str = "docs/reference/benchmarks.svg";
const START: &str = "<!-- figures: ";
const END: &str = "<!-- end -->";

/// After a `whole` run no marker may be left over, or it would hold old figures.
pub fn record(tables: &[Table], whole: bool, headlines: &[Table], chart: &str) -> Result<()> {
    let filled = |name, tables, whole| {
        let text = fs::read_to_string(root().join(name)).map_err(Into::into);
        let text = text.and_then(|text| fill(text, tables, whole));
        text.with_context(|| format!("cannot put the figures in {name}"))
    };
    let page = filled(PAGE, tables, whole)?;
    let readme = filled(README, headlines, true)?;
    for (name, text) in [(PAGE, &*page), (README, &readme), (CHART, chart)] {
        replace(&root().join(name), text)?;
        eprintln!("wrote {name}");
    }
    Ok(())
}

/// Puts each table between its markers.
fn fill(mut page: String, tables: &[Table], whole: bool) -> Result<String> {
    for table in tables {
        let marker = format!("{START}{} -->\n", table.title);
        let missing = || format!("it needs the lines\n{marker}{END}");
        let start = page.find(&marker).with_context(missing)? + marker.len();
        let length = page[start..].find(END).with_context(missing)?;
        ensure!(!page[start..][..length].contains(START), missing());
        page.replace_range(start..start + length, &format!("{table}\n"));
    }
    ensure!(
        !whole || page.matches(START).count() == tables.len(),
        "it has a marker for figures that are not measured: remove it"
    );
    Ok(page)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_text_between_markers_changes() {
        let mut table = Table::new("T", "Name|Bytes");
        table.row(["a", "12"]);
        let page = |body| format!("before\n<!-- figures: T -->\n{body}<!-- end -->\nafter\n");
        let new = "**T**\n\n| Name | Bytes |\n|------|------:|\n| a    |    12 |\n\n";
        let tables = [table];
        assert_eq!(fill(page("old\n"), &tables, true).unwrap(), page(new));
        assert!(fill("no marker".into(), &tables, true).is_err());
        assert!(fill(page("old\n"), &[], true).is_err());
        assert_eq!(fill(page("old\n"), &[], false).unwrap(), page("old\n"));
    }
}
