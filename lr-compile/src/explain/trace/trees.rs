//! The parse tree of a record, as text or for Graphviz.

use std::io::{self, Write};

use super::{Step, Token, Trace};
use crate::explain::dot::quote;
use crate::explain::tree::{Tree, outline};
use crate::grammar::Grammar;

/// What the steps leave on the stack: one tree for an accepted record, else its pieces so far.
struct Forest {
    tree: Tree,
    roots: Vec<usize>,
    labels: Vec<String>,
}

impl Forest {
    fn new(grammar: &Grammar, trace: &Trace) -> Self {
        let (mut tree, mut roots, mut labels) = (Tree::default(), Vec::new(), Vec::new());
        let mut tokens = trace.tokens();
        for step in &trace.steps {
            let token = step.consumes(grammar).then(|| tokens.next()).flatten();
            let (popped, pushed) = step.effect(grammar);
            let children = roots.split_off(roots.len().saturating_sub(popped));
            let Some(symbol) = pushed else { continue };
            let node = tree.leaf(symbol);
            if let Step::Reduce { rule, .. } = *step {
                (tree.nodes[node].rule, tree.nodes[node].children) = (Some(rule), children);
            }
            roots.push(node);
            let name = grammar.spelling(symbol);
            labels.push(match token {
                Some(Token { text, .. })
                    if !["", grammar.name(symbol), &name].contains(&text.as_str()) =>
                {
                    format!("{name} {text:?}")
                }
                _ => name,
            });
        }
        Self {
            tree,
            roots,
            labels,
        }
    }

    /// `None` stands for the ε under an empty rule.
    fn children(&self, node: usize) -> Vec<Option<usize>> {
        let node = &self.tree.nodes[node];
        match (node.rule, &node.children[..]) {
            (Some(_), []) => vec![None],
            (_, children) => children.iter().copied().map(Some).collect(),
        }
    }
}

pub fn write_tree(out: &mut impl Write, grammar: &Grammar, trace: &Trace) -> io::Result<()> {
    let forest = Forest::new(grammar, trace);
    let describe = |node: Option<usize>| match node {
        Some(node) => (forest.labels[node].clone(), forest.children(node)),
        None => ("ε".to_owned(), Vec::new()),
    };
    let mut lines = forest
        .roots
        .iter()
        .flat_map(|&root| outline(Some(root), describe));
    lines.try_for_each(|line| writeln!(out, "{line}"))
}

pub fn write_dot(out: &mut impl Write, grammar: &Grammar, trace: &Trace) -> io::Result<()> {
    let forest = Forest::new(grammar, trace);
    writeln!(
        out,
        "digraph tree {{\n  ordering=out\n  node [fontname=monospace]\n  edge [arrowhead=none]"
    )?;
    let mut pending: Vec<_> = forest.roots.iter().rev().copied().collect();
    while let Some(node) = pending.pop() {
        let shape = if forest.tree.nodes[node].rule.is_some() {
            "ellipse"
        } else {
            "box"
        };
        writeln!(
            out,
            "  n{node} [label={}, shape={shape}]",
            quote(&forest.labels[node])
        )?;
        for child in forest.children(node) {
            match child {
                Some(child) => writeln!(out, "  n{node} -> n{child}")?,
                None => writeln!(
                    out,
                    "  e{node} [label=\"ε\", shape=plain]\n  n{node} -> e{node}"
                )?,
            }
        }
        pending.extend(forest.tree.nodes[node].children.iter().rev());
    }
    writeln!(out, "}}")
}
