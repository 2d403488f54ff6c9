//! Text in aligned columns.

use annotate_snippets::normalize_untrusted_str;
use unicode_width::UnicodeWidthStr;

/// Rows of cells. Each column is as wide as its widest cell.
#[derive(Default)]
pub struct Grid {
    rows: Vec<Vec<String>>,
}

impl Grid {
    pub fn row<S: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = S>) {
        let printable = |cell: S| normalize_untrusted_str(&cell.as_ref().replace('\n', "\\n"));
        self.rows.push(cells.into_iter().map(printable).collect());
    }

    /// Each row as a line that starts with `indent`.
    pub fn render(&self, indent: &str) -> String {
        let mut widths = Vec::new();
        for row in &self.rows {
            widths.resize(widths.len().max(row.len()), 0);
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.width().max(*width);
            }
        }
        let mut text = String::new();
        for row in &self.rows {
            let mut line = indent.to_owned();
            for (cell, width) in row.iter().zip(&widths) {
                line += cell;
                line += &" ".repeat(width - cell.width() + 2);
            }
            text += line.trim_end();
            text.push('\n');
        }
        text
    }
}
