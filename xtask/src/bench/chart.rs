//! The manual's chart: the console contest as bars, in SVG.

use super::contest::{Contest, Entry};
use super::firmware::Figures;
use super::table::grouped;

const LABELS: f64 = 170.0;
const PANEL: f64 = 230.0;
/// The longest bar, which leaves room in its panel for a number.
const BAR: f64 = 165.0;
const TOP: f64 = 62.0;
const ROW: f64 = 19.0;
/// Between one contestant's two builds and the next's.
const GAP: f64 = 10.0;
const OURS: &str = "#1f6fb2";
const PEERS: &str = "#a3aab3";

struct Panel {
    title: &'static str,
    value: fn(&Figures) -> f64,
    label: fn(f64) -> String,
}

const PANELS: [Panel; 3] = [
    Panel {
        title: "Instructions a byte (not cycles)",
        value: |figures| figures.per_byte,
        label: |value| format!("{value:.1}"),
    },
    Panel {
        title: "Flash, bytes",
        value: |figures| figures.flash.into(),
        label: grouped,
    },
    Panel {
        title: "RAM, bytes",
        value: |figures| figures.run.ram.into(),
        label: grouped,
    },
];

fn text(x: f64, y: f64, style: &str, words: &str) -> String {
    format!("<text x=\"{x:.0}\" y=\"{y:.0}\"{style}>{words}</text>\n")
}

pub fn draw(contest: &Contest) -> String {
    const BOLD: &str = r#" font-weight="bold""#;
    let entries = &contest.entries;
    let top = |row: usize| TOP + row as f64 * ROW + (row / 2) as f64 * GAP;
    let (width, height) = (LABELS + 3.0 * PANEL, top(entries.len()));
    let title = "The console language on a Cortex-M0. Shorter is better; this toolkit is blue.";
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\" \
         fill=\"#1c2128\" role=\"img\">\n<title>{title}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    svg += &text(12.0, 22.0, r#" font-size="14""#, title);
    for (row, Entry { name, figures }) in entries.iter().enumerate() {
        let y = top(row) + 12.0;
        if row % 2 == 0 {
            svg += &text(12.0, y + ROW / 2.0, BOLD, name);
        }
        let goal = figures.goal.name();
        svg += &text(LABELS - 8.0, y, r#" text-anchor="end""#, goal);
    }
    for (column, panel) in PANELS.iter().enumerate() {
        let x = LABELS + column as f64 * PANEL;
        svg += &text(x, TOP - 10.0, BOLD, panel.title);
        let values = entries.iter().map(|entry| (panel.value)(&entry.figures));
        let most = values.clone().fold(1.0, f64::max);
        for (row, (entry, value)) in entries.iter().zip(values).enumerate() {
            let (y, length) = (top(row), value / most * BAR);
            let colour = if entry.is_ours() { OURS } else { PEERS };
            svg += &format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{length:.1}\" height=\"16\" fill=\"{colour}\"/>\n"
            );
            svg += &text(x + length + 5.0, y + 12.0, "", &(panel.label)(value));
        }
    }
    svg + "</svg>\n"
}
