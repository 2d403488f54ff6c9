//! The lexer's tables. The runtime's `lookup/lexer.rs` describes them.
//!
//! ```text
//! Dfa -> graph -> rows (and classes) -> nodes (and letters) -> numbers -> bytes
//! ```

mod forms;
mod graph;
mod nodes;
mod numbers;
mod rows;

use lr_core_nostd::format::v2::Shape;

use super::{LexTables, Plane, meaning};
use crate::grammar::Grammar;
use crate::lexer::{Dfa, Pattern};
use forms::Forms;
use graph::{Graph, Way};
use numbers::Numbers;
use rows::Rows;

/// `None` if the tables do not fit.
pub fn pack(grammar: &Grammar, patterns: &[Pattern], dfa: &Dfa, dense: bool) -> Option<LexTables> {
    let mut forms = Forms::default();
    let meanings = dfa
        .states
        .iter()
        .map(|it| meaning::of(grammar, patterns, it.found));
    let graph = Graph::new(dfa, meanings.map(|it| forms.code(it)).collect());
    let Rows {
        rows,
        columns,
        samples,
    } = rows::choose(&graph, dense);
    let folds = grammar.device.ignore_case;
    let nodes = nodes::arrange(&graph, &rows, folds, grammar.device.prefixes.is_some());
    let numbers = Numbers::new(&graph, &rows, &nodes)?;

    let shape = Shape {
        gates: numbers.gates.len() as u8,
        states: (numbers.gates.len() + rows.len()) as u8,
        classes: samples.len().try_into().ok()?,
        folds,
    };
    let classes = dfa.classes.map(|class| columns[usize::from(class)] as u8);
    let cells = rows
        .iter()
        .flat_map(|row| samples.iter().map(|&class| row.ways[class]));
    let cells = cells.map(|way| numbers.code(way.unwrap_or(Way::Stop)) as u8);
    Some(LexTables {
        features: forms.features,
        check: Plane::bytes(cells.collect()),
        next: Plane::bytes(numbers.links_and_nodes(&graph, &rows, &nodes)),
        forms: Plane::bytes(forms.bytes()?),
        classes: Plane::bytes([&classes[..], &shape.to_bytes()].concat()),
        modes: dfa
            .starts
            .iter()
            .map(|&start| numbers.state(start) as u32)
            .collect(),
        recovery: numbers.state(dfa.recovery) as u32,
    })
}
