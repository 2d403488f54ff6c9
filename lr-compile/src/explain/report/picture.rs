//! The automaton as SVG.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::html::escape;
use super::layout::{self, COLUMN_GAP, Layout, Size};
use crate::automaton::{State, Table};
use crate::explain::table::conflicts_in;
use crate::explain::words::{self, DOT};
use crate::grammar::{Grammar, Id, StateId, Symbol};

/// With more transitions than this, only a spanning tree is drawn.
const MOST_EDGES: usize = 120;
/// Of a kernel, and of each of its lines.
const MOST_LINES: usize = 4;
const MOST_CHARACTERS: usize = 44;
/// Of the stylesheet's 12-pixel monospace font.
const CHARACTER_WIDTH: f64 = 7.3;
const LINE_HEIGHT: f64 = 16.0;
const PADDING: f64 = 8.0;

pub struct Picture {
    pub svg: String,
    /// Whether every transition is drawn.
    pub complete: bool,
}

/// What a state's box says.
struct Caption {
    symbol: String,
    lines: Vec<String>,
}

pub fn draw(grammar: &Grammar, table: &Table) -> Picture {
    let states = table.states();
    let transitions = states.pairs().flat_map(|(from, state)| {
        state
            .transitions()
            .map(move |(_, to)| (from.index(), to.index()))
    });
    let mut edges: Vec<_> = transitions.collect();
    let complete = edges.len() <= MOST_EDGES;
    if !complete {
        edges = layout::spanning_tree(states.len(), &edges);
    }
    let captions: Vec<_> = states.iter().map(|state| caption(grammar, state)).collect();
    let sizes: Vec<_> = captions.iter().map(size).collect();
    let layout = layout::lay_out(&sizes, &edges);

    let mut svg = format!(
        r#"<svg viewBox="0 0 {} {}" aria-label="The automaton">"#,
        layout.width, layout.height
    );
    svg.extend(edges.iter().map(|&(from, to)| edge(&layout, from, to)));
    svg.extend(ways_back(&layout));
    svg += r#"<g id="extra"></g>"#;
    for id in states.ids() {
        svg += &state_box(grammar, table, &layout, id, &captions[id.index()]);
    }
    Picture {
        svg: svg + "</svg>",
        complete,
    }
}

fn caption(grammar: &Grammar, state: &State) -> Caption {
    let shown = if state.kernel.len() > MOST_LINES {
        MOST_LINES - 1
    } else {
        MOST_LINES
    };
    let items = state.kernel.iter().take(shown);
    let mut lines: Vec<_> = items
        .map(|&item| shorten(&words::item(grammar, item).replacen(" -> ", " → ", 1)))
        .collect();
    if state.kernel.len() > shown {
        lines.push(format!("… {} more", state.kernel.len() - shown));
    }
    let symbol = state
        .accessing_symbol(grammar)
        .map(|symbol| shorten(&grammar.spelling(symbol)));
    Caption {
        symbol: symbol.unwrap_or_default(),
        lines,
    }
}

/// Cuts a long line down to what is around its dot.
fn shorten(line: &str) -> String {
    let mut characters: Vec<_> = line.chars().collect();
    let dot = line.find(DOT).map_or(0, |at| line[..at].chars().count());
    let end = (dot + MOST_CHARACTERS / 3).max(MOST_CHARACTERS);
    if characters.len() > end {
        characters.splice(end - 1.., ['…']);
    }
    if let Some(excess @ 1..) = characters.len().checked_sub(MOST_CHARACTERS) {
        characters.splice(MOST_CHARACTERS / 4..=MOST_CHARACTERS / 4 + excess, ['…']);
    }
    characters.into_iter().collect()
}

fn size(caption: &Caption) -> Size {
    let width = |text: &String| text.width() as f64 * CHARACTER_WIDTH + 2.0 * PADDING;
    Size {
        label: width(&caption.symbol) + PADDING,
        width: caption.lines.iter().map(width).fold(0.0, f64::max),
        height: (caption.lines.len() + 1) as f64 * LINE_HEIGHT + PADDING,
    }
}

/// A level bend from the current point, at `x` and `y`, to the next column at `to_y`.
fn bend(x: f64, y: f64, across: f64, to_y: f64) -> String {
    let halfway = x + across / 2.0;
    format!("C{halfway} {y} {halfway} {to_y} {} {to_y}", x + across)
}

/// A turn that leaves at `y`, swings out to one `side`, and comes back at `to_y`.
fn turn(x: f64, y: f64, side: f64, to_y: f64) -> String {
    let far = (x + side * (16.0 + (to_y - y).abs() / 6.0).min(COLUMN_GAP * 0.7)).round();
    format!("C{far} {y} {far} {to_y} {x} {to_y}")
}

/// A transition to the next column, or as far as the lane that leads back to its target.
fn edge(layout: &Layout, from: usize, to: usize) -> String {
    let (x, y) = (
        layout.columns[layout.column[from]].right,
        layout.middle[from],
    );
    let (class, curve) = match layout.lanes.get(&(to, layout.column[from])) {
        Some(&lane) => ("back", turn(x, y, 1.0, lane)),
        None => ("on", bend(x, y, COLUMN_GAP, layout.middle[to])),
    };
    format!(
        "<path class=\"{class}\" data-from=\"{from}\" data-to=\"{to}\" d=\"M{x} {y}{curve}\"/>\n"
    )
}

/// For each state with lanes, one line from right to left through them.
fn ways_back(layout: &Layout) -> impl Iterator<Item = String> {
    let targets: BTreeSet<_> = layout.lanes.keys().map(|&(to, _)| to).collect();
    targets.into_iter().map(|to| {
        let mut path = String::new();
        let mut lanes = layout.lanes.range((to, 0)..(to + 1, 0)).rev().peekable();
        while let Some((&(_, at), &y)) = lanes.next() {
            let column = layout.columns[at];
            if path.is_empty() {
                path = format!("M{} {y}", column.right);
            }
            path += &format!("H{}", column.left);
            path += &match lanes.peek() {
                Some(&(_, &next)) => bend(column.left, y, -COLUMN_GAP, next),
                None => turn(column.left, y, -1.0, layout.middle[to]),
            };
        }
        format!("<path class=\"back\" id=\"back-{to}\" d=\"{path}\"/>\n")
    })
}

fn state_box(
    grammar: &Grammar,
    table: &Table,
    layout: &Layout,
    id: StateId,
    caption: &Caption,
) -> String {
    let (number, state) = (id.index(), &table.states()[id]);
    let (column, middle, height) = (
        layout.columns[layout.column[number]],
        layout.middle[number],
        size(caption).height,
    );
    let (x, top) = (column.boxes, middle - height / 2.0);
    let (class, remark) = match conflicts_in(table, id) {
        [] if state.accepts => ("accepting", " accepts"),
        [] => ("state", ""),
        _ => ("inadequate", " conflict"),
    };
    let kind = match state.accessing_symbol(grammar) {
        Some(Symbol::Terminal(_)) => "token",
        _ => "name",
    };
    let mut svg = format!(r##"<a href="#state-{number}" id="box-{number}" class="{class}">"##);
    svg += &format!(
        r#"<path d="M{} {middle}H{x}"/><path class="arrow" d="M{x} {middle}l-7 -3v6z"/>"#,
        column.left
    );
    svg += &format!(
        r#"<text class="{kind}" x="{}" y="{}" text-anchor="end">{}</text>"#,
        x - 12.0,
        middle - 5.0,
        escape(&caption.symbol)
    );
    svg += &format!(
        r#"<rect x="{x}" y="{top}" width="{}" height="{height}" rx="6"/>"#,
        column.right - x
    );
    let (x, mut y) = (x + PADDING, top + LINE_HEIGHT);
    svg += &format!(r#"<text class="title" x="{x}" y="{y}">{number}{remark}</text>"#);
    for line in &caption.lines {
        y += LINE_HEIGHT;
        svg += &format!(r#"<text x="{x}" y="{y}">{}</text>"#, escape(line));
    }
    svg + "</a>\n"
}
