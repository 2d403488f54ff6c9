//! Parse trees. They are flat vectors, so no depth of input can overflow the call stack.

use crate::grammar::{Grammar, RuleId, Symbol};

/// Below this depth a line gives its depth as a number, so that the text grows linearly.
const DEEPEST_INDENT: usize = 40;

#[derive(Clone)]
pub struct Node {
    pub symbol: Symbol,
    /// The rule that expands it. A leaf has none.
    pub rule: Option<RuleId>,
    pub children: Vec<usize>,
}

/// Nodes, which name each other by index.
#[derive(Clone, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
}

impl Tree {
    pub fn leaf(&mut self, symbol: Symbol) -> usize {
        self.nodes.push(Node {
            symbol,
            rule: None,
            children: Vec::new(),
        });
        self.nodes.len() - 1
    }

    /// Gives `node` a leaf for each symbol of `rule`, and returns them.
    pub fn expand(&mut self, grammar: &Grammar, node: usize, rule: RuleId) -> Vec<usize> {
        let body = grammar.rules[rule].body.iter();
        let children: Vec<_> = body.map(|&symbol| self.leaf(symbol)).collect();
        self.nodes[node].rule = Some(rule);
        self.nodes[node].children = children.clone();
        children
    }
}

/// Draws a tree with a line for each node. `describe` gives a node's text and its children.
pub fn outline<N>(
    root: N,
    mut describe: impl FnMut(N) -> (String, Vec<N>),
) -> impl Iterator<Item = String> {
    let mut pending = vec![(root, 0, true)];
    // For each level above the current node, whether it was its parent's last child.
    let mut closed: Vec<bool> = Vec::new();
    std::iter::from_fn(move || {
        let (node, depth, last) = pending.pop()?;
        closed.truncate(depth);
        let guides = closed.iter().take(DEEPEST_INDENT).skip(1);
        let mut line: String = guides
            .map(|&closed| if closed { "   " } else { "│  " })
            .collect();
        if depth > DEEPEST_INDENT {
            line += &format!("({depth}) ");
        }
        if depth > 0 {
            line += if last { "└─ " } else { "├─ " };
        }
        closed.push(last);
        let (text, children) = describe(node);
        let children = children.into_iter().rev().enumerate();
        pending.extend(children.map(|(i, child)| (child, depth + 1, i == 0)));
        Some(line + &text)
    })
}
