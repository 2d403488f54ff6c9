//! A partial parse tree that grows outwards from the item of a conflict.

use std::collections::VecDeque;

use super::Graph;
use super::shortest::Best;
use crate::automaton::Item;
use crate::explain::tree::{Tree, outline};
use crate::explain::words::DOT;
use crate::grammar::{ACCEPT, ACCEPT_RULE, END, Grammar, RuleId, Symbol};

/// A nonterminal with no shorter input than this stays a name in a sentence.
const LONGEST_EXPANSION: usize = 40;
/// Lines of a drawing.
const MOST_LINES: usize = 24;

/// A piece of a sentence.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Word {
    Symbol(Symbol),
    Dot,
    /// Around what the conflict's item covers.
    Open,
    Close,
}

pub struct Derivation {
    pub item: Item,
    /// Node 0 is the item's. A nonterminal that is a leaf stands for its shortest input.
    pub tree: Tree,
    pub root: usize,
    drawn_root: Option<usize>,
    /// The leaves after the dot, and how many of them are settled.
    right: VecDeque<usize>,
    settled: usize,
    /// Leaves that derive nothing.
    erased: Vec<usize>,
}

impl Derivation {
    pub fn new(grammar: &Grammar, item: Item) -> Self {
        let mut tree = Tree::default();
        let root = tree.leaf(Symbol::Nonterminal(grammar.rules[item.rule].head));
        let right = tree
            .expand(grammar, root, item.rule)
            .split_off(item.dot as usize)
            .into();
        Self {
            item,
            tree,
            root,
            drawn_root: None,
            right,
            settled: 0,
            erased: Vec::new(),
        }
    }

    /// Puts the tree after the dot of each of `parents` in turn.
    pub fn enclose(&mut self, grammar: &Grammar, parents: &[Item]) {
        for parent in parents {
            let node = self
                .tree
                .leaf(Symbol::Nonterminal(grammar.rules[parent.rule].head));
            let children = self.tree.expand(grammar, node, parent.rule);
            self.right.extend(&children[parent.dot as usize + 1..]);
            self.tree.nodes[node].children[parent.dot as usize] = self.root;
            self.root = node;
        }
    }

    /// Leaves what later encloses the tree out of its drawing.
    pub fn draw_from_here(&mut self) {
        self.drawn_root = Some(self.root);
    }

    /// Settles the next leaf as it is.
    pub fn skip(&mut self) {
        self.settled += 1;
    }

    pub fn erase(&mut self) {
        self.erased.extend(self.right.remove(self.settled));
    }

    pub fn expand(&mut self, grammar: &Grammar, rule: RuleId) {
        if let Some(leaf) = self.right.remove(self.settled) {
            for child in self.tree.expand(grammar, leaf, rule).into_iter().rev() {
                self.right.insert(self.settled, child);
            }
        }
    }

    /// Expands leaves until the look-ahead follows the dot. `starts` says how to derive it.
    pub fn expose(&mut self, grammar: &Grammar, starts: &Best<Item>) {
        self.settled = 0;
        while let Some(Symbol::Nonterminal(next)) =
            self.right.front().map(|&leaf| self.tree.nodes[leaf].symbol)
        {
            match starts[next] {
                Some((_, item)) => {
                    self.expand(grammar, item.rule);
                    (0..item.dot).for_each(|_| self.erase());
                }
                None => self.erase(),
            }
        }
    }

    /// The input that the tree derives, through the end marker.
    pub fn sentence(&self, graph: &Graph) -> Vec<Word> {
        enum Part {
            Node(usize),
            Word(Word),
        }
        let mut sentence = Vec::new();
        let mut pending = vec![Part::Node(self.root)];
        while let Some(part) = pending.pop() {
            match part {
                Part::Node(id) if self.tree.nodes[id].rule.is_none() => {
                    if !self.erased.contains(&id) {
                        pending.push(Part::Word(Word::Symbol(self.tree.nodes[id].symbol)));
                    }
                }
                Part::Node(id) => {
                    let mut parts: Vec<_> = self.tree.nodes[id]
                        .children
                        .iter()
                        .map(|&child| Part::Node(child))
                        .collect();
                    if id == 0 {
                        parts.insert(self.item.dot as usize, Part::Word(Word::Dot));
                        parts.insert(0, Part::Word(Word::Open));
                        parts.push(Part::Word(Word::Close));
                    }
                    pending.extend(parts.into_iter().rev());
                }
                Part::Word(Word::Symbol(symbol @ Symbol::Nonterminal(id))) => {
                    match (graph.shortest.length(symbol), graph.shortest.rule(id)) {
                        (0, _) => {}
                        (..=LONGEST_EXPANSION, Some(rule)) => {
                            let body = graph.grammar.rules[rule].body.iter().rev();
                            pending.extend(body.map(|&symbol| Part::Word(Word::Symbol(symbol))));
                        }
                        _ => sentence.push(Word::Symbol(symbol)),
                    }
                }
                Part::Word(word) => sentence.push(word),
            }
        }
        sentence
    }

    /// The tree, with leaves that stand side by side on one line.
    pub fn draw(&self, grammar: &Grammar) -> Vec<String> {
        let mut root = self.drawn_root.unwrap_or(self.root);
        if root != 0 && self.tree.nodes[root].symbol == Symbol::Nonterminal(ACCEPT) {
            root = self.tree.nodes[root].children[0];
        }
        let describe = |branch| match branch {
            Branch::Leaves(text) => (text, Vec::new()),
            Branch::Node(id) => {
                let name = grammar.spelling(self.tree.nodes[id].symbol);
                let branches = self.branches(grammar, id);
                match &branches[..] {
                    [] => (format!("{name} -> ε"), Vec::new()),
                    [Branch::Leaves(text)] => (format!("{name} -> {text}"), Vec::new()),
                    _ => (name, branches),
                }
            }
        };
        let mut lines: Vec<_> = outline(Branch::Node(root), describe)
            .take(MOST_LINES + 1)
            .collect();
        if let Some(last) = lines.get_mut(MOST_LINES) {
            *last = "...".to_owned();
        }
        lines
    }

    fn branches(&self, grammar: &Grammar, id: usize) -> Vec<Branch> {
        let branch = |&child: &usize| match self.tree.nodes[child].rule.is_some()
            || self.erased.contains(&child)
        {
            true => Branch::Node(child),
            false => Branch::Leaves(grammar.spelling(self.tree.nodes[child].symbol)),
        };
        let mut branches: Vec<_> = self.tree.nodes[id].children.iter().map(branch).collect();
        if id == 0 {
            branches.insert(self.item.dot as usize, Branch::Leaves(DOT.to_owned()));
        }
        branches.dedup_by(|next, run| match (next, run) {
            (Branch::Leaves(next), Branch::Leaves(run)) => {
                *run += &format!(" {next}");
                true
            }
            _ => false,
        });
        branches
    }

    /// What the parser does if it takes this reading.
    pub fn action(&self, grammar: &Grammar) -> String {
        match self.item.next_symbol(grammar) {
            Some(Symbol::Terminal(END)) if self.item.rule == ACCEPT_RULE => "accept".to_owned(),
            Some(_) => "shift".to_owned(),
            None => format!("reduce by rule {}", self.item.rule.0),
        }
    }
}

enum Branch {
    Node(usize),
    Leaves(String),
}
