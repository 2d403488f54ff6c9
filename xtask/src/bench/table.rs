//! Tables of figures, as Markdown that reads well in a terminal too.

use std::fmt::{self, Display};

pub struct Table {
    /// Also names the table's place in the manual.
    pub title: &'static str,
    /// The first is the header.
    rows: Vec<Vec<String>>,
}

impl Table {
    /// `header` has `|` between its cells.
    pub fn new(title: &'static str, header: &str) -> Table {
        let rows = vec![header.split('|').map(str::to_owned).collect()];
        Table { title, rows }
    }

    pub fn row<const N: usize>(&mut self, cells: [&str; N]) {
        assert_eq!(N, self.rows[0].len(), "cells in a row of {}", self.title);
        self.rows
            .push(cells.map(|it| it.replace('|', "\\|")).into());
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = |column: usize| {
            let cells = || self.rows.iter().map(move |row| &row[column]);
            let width = cells().map(|cell| cell.chars().count()).fold(3, usize::max);
            let numeric = |cell: &String| {
                cell.trim_start_matches('*')
                    .starts_with(|it: char| it.is_ascii_digit())
            };
            let mut filled = cells().skip(1).filter(|cell| !cell.is_empty());
            (width, filled.all(numeric))
        };
        let columns: Vec<_> = (0..self.rows[0].len()).map(layout).collect();
        writeln!(f, "**{}**\n", self.title)?;
        for (number, row) in self.rows.iter().enumerate() {
            for (cell, &(width, numeric)) in row.iter().zip(&columns) {
                match numeric {
                    true => write!(f, "| {cell:>width$} ")?,
                    false => write!(f, "| {cell:width$} ")?,
                }
            }
            writeln!(f, "|")?;
            if number == 0 {
                for &(width, numeric) in &columns {
                    let end = if numeric { ':' } else { '-' };
                    write!(f, "|-{}{end}", "-".repeat(width))?;
                }
                writeln!(f, "|")?;
            }
        }
        Ok(())
    }
}

/// The nearest whole number, with commas between its thousands.
pub fn grouped(number: impl Into<f64>) -> String {
    let mut text = (number.into().round() as u64).to_string();
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}

pub fn times(ratio: f64) -> String {
    format!("{ratio:.2}x")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_by_thousands() {
        let all = [0.0, 999.4, 999.5, 494_695.0, 1_234_567.0].map(grouped);
        assert_eq!(all, ["0", "999", "1,000", "494,695", "1,234,567"]);
    }
}
