//! Writes a run's figures into the manual.

use std::fs;

use anyhow::{Context, Result, ensure};
use lr_setup::root;

use super::replace;
use super::table::Table;

const PAGE: &str = "docs/benchmarks.md";
const CHART: &str = "docs/benchmarks.svg";
const START: &str = "<!-- figures: ";
const END: &str = "<!-- end -->";

pub fn record(tables: &[Table], chart: &str) -> Result<()> {
    let path = root().join(PAGE);
    let page = fs::read_to_string(&path).with_context(|| format!("cannot read {PAGE}"))?;
    replace(&path, &fill(page, tables)?)?;
    replace(&root().join(CHART), chart)?;
    eprintln!("wrote {PAGE} and {CHART}");
    Ok(())
}

/// Puts each table between its markers. None may be left over, or it would hold old figures.
fn fill(mut page: String, tables: &[Table]) -> Result<String> {
    for table in tables {
        let marker = format!("{START}{} -->\n", table.title);
        let missing = || format!("{PAGE} needs the lines\n{marker}{END}");
        let start = page.find(&marker).with_context(missing)? + marker.len();
        let length = page[start..].find(END).with_context(missing)?;
        ensure!(!page[start..][..length].contains(START), missing());
        page.replace_range(start..start + length, &format!("{table}\n"));
    }
    ensure!(
        page.matches(START).count() == tables.len(),
        "{PAGE} has a marker for figures that are not measured: remove it"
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
        assert_eq!(fill(page("old\n"), &tables).unwrap(), page(new));
        assert!(fill("no marker".into(), &tables).is_err());
        assert!(fill(page("old\n"), &[]).is_err());
    }
}
