//! `show dot`: the automaton for Graphviz.

use super::items::Items;
use super::{table, words};
use crate::automaton::Table;
use crate::grammar::{Grammar, Symbol};

/// Larger automata show only their kernels.
const MOST_WITH_CLOSURES: usize = 40;
/// Look-aheads shown beside an item.
const MOST_LOOKAHEADS: usize = 8;

/// `text` as a DOT string that Graphviz shows as it is.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", escape(text))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            // Graphviz reads HTML entities in every label.
            '&' => escaped += "&amp;",
            '\n' => escaped += "\\n",
            _ if character.is_control() => escaped += &format!("\\{}", character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}

pub fn automaton(grammar: &Grammar, table: &Table) -> String {
    let mut text = String::from(
        "digraph automaton {\n  rankdir=LR\n  node [shape=box, style=rounded, fontname=monospace]\n  edge [fontname=monospace]\n",
    );
    let mut items = Items::new(grammar, table);
    for (id, state) in table.states().pairs() {
        let (mut entries, closure) = items.of(id);
        if table.state_count() <= MOST_WITH_CLOSURES {
            entries.extend(closure);
        }
        // Each line is a string of its own, because Graphviz limits the length of one.
        let mut label = format!("\"state {}\\n\"", id.0);
        for (item, lookaheads) in entries {
            let mut line = words::item(grammar, item);
            if let Some(set) = lookaheads {
                let mut names: Vec<_> = set
                    .iter()
                    .take(MOST_LOOKAHEADS)
                    .map(|id| words::terminal(grammar, id))
                    .collect();
                names.extend((set.len() > MOST_LOOKAHEADS).then(|| "...".to_owned()));
                line += &format!("  [{}]", names.join(" "));
            }
            label += &format!(" + \"{}\\l\"", escape(&line));
        }
        let colour = if table::conflicts_in(table, id).is_empty() {
            ""
        } else {
            ", color=red, penwidth=2"
        };
        let border = if state.accepts { ", peripheries=2" } else { "" };
        text += &format!("  {} [label={label}{colour}{border}]\n", id.0);
        for (on, to) in state.transitions() {
            let style = match on {
                Symbol::Terminal(terminal) if table.row(id).shifts.contains(terminal) => "",
                Symbol::Terminal(_) => ", style=dotted, color=gray",
                Symbol::Nonterminal(_) => ", style=dashed",
            };
            text += &format!(
                "  {} -> {} [label={}{style}]\n",
                id.0,
                to.0,
                quote(&grammar.spelling(on))
            );
        }
    }
    text + "}\n"
}
