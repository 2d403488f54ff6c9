//! Precedence functions by longest paths (Aho, Sethi and Ullman, "Compilers", algorithm 4.6).
//!
//! The graph has a node for each f(a) and g(a), and an edge from the greater to the lesser. Nodes
//! that must be equal are merged, and a node's value is the longest path from it.

use std::collections::VecDeque;

#[cfg(feature = "cli")]
use fixedbitset::FixedBitSet;

use super::relations::{Relation, Relations};

/// f or g of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    F(usize),
    G(usize),
}

/// `f[a] < g[b]` where a yields to b, and likewise for the other two relations.
#[derive(Clone, Debug)]
pub struct Functions {
    pub f: Vec<u16>,
    pub g: Vec<u16>,
}

impl Functions {
    #[cfg(feature = "cli")]
    pub fn of(&self, node: Node) -> u16 {
        match node {
            Node::F(operator) => self.f[operator],
            Node::G(operator) => self.g[operator],
        }
    }
}

/// Nodes of which each must be at least the next, and the last at least the first, while one
/// must be greater than the next. They are f and g by turns.
#[derive(Clone, Debug)]
pub struct Cycle(pub Vec<Node>);

impl Cycle {
    /// Each node with the next.
    pub fn steps(&self) -> impl Iterator<Item = (Node, Node)> {
        let next = self.0.iter().cycle().skip(1);
        self.0.iter().copied().zip(next.copied())
    }

    /// The cell of the matrix that each step stands for.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.steps().map(|(from, to)| cell(from, to))
    }
}

/// The row and column of the relation between an f and a g.
fn cell(from: Node, to: Node) -> (usize, usize) {
    let operator = |(Node::F(operator) | Node::G(operator))| operator;
    match from {
        Node::F(left) => (left, operator(to)),
        Node::G(right) => (operator(to), right),
    }
}

/// Finds the functions. A cycle with no strict relation only shows that its nodes are equal.
pub fn solve(relations: &mut Relations) -> Result<Functions, Cycle> {
    loop {
        match Graph::new(relations).functions() {
            Err(cycle) if !cycle.cells().any(|cell| relations.is_strict(cell)) => {
                cycle.cells().for_each(|cell| relations.equate(cell));
            }
            solution => return solution,
        }
    }
}

/// The relation graph. Nodes are numbered with every f before every g.
pub struct Graph<'a> {
    relations: &'a Relations,
    /// The nodes that were merged into each group.
    groups: Vec<Vec<usize>>,
    group_of: Vec<usize>,
    /// The groups that each group is greater than.
    pub edges: Vec<Vec<usize>>,
}

impl<'a> Graph<'a> {
    pub fn new(relations: &'a Relations) -> Self {
        const UNSEEN: usize = usize::MAX;
        let mut graph = Self {
            relations,
            groups: Vec::new(),
            group_of: vec![UNSEEN; 2 * relations.size()],
            edges: Vec::new(),
        };
        for start in 0..graph.group_of.len() {
            let (mut members, mut work) = (Vec::new(), vec![start]);
            while let Some(node) = work.pop() {
                if graph.group_of[node] == UNSEEN {
                    graph.group_of[node] = graph.groups.len();
                    members.push(node);
                    work.extend(graph.equals(node));
                }
            }
            members.sort_unstable();
            if !members.is_empty() {
                graph.groups.push(members);
            }
        }
        for members in &graph.groups {
            let lessers = members.iter().flat_map(|&node| graph.lessers(node));
            let mut edges: Vec<_> = lessers.map(|node| graph.group_of[node]).collect();
            edges.sort_unstable();
            edges.dedup();
            graph.edges.push(edges);
        }
        graph
    }

    #[cfg(feature = "cli")]
    pub fn members(&self, group: usize) -> impl Iterator<Item = Node> {
        self.groups[group].iter().map(|&number| self.node(number))
    }

    #[cfg(feature = "cli")]
    pub fn group(&self, node: Node) -> usize {
        match node {
            Node::F(operator) => self.group_of[operator],
            Node::G(operator) => self.group_of[self.relations.size() + operator],
        }
    }

    /// The groups that one or more edges lead to from `groups`.
    #[cfg(feature = "cli")]
    pub fn beyond(&self, groups: &[usize]) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.groups.len());
        let mut work = groups.to_vec();
        while let Some(group) = work.pop() {
            work.extend(self.edges[group].iter().filter(|&&next| !reached.put(next)));
        }
        reached
    }

    fn node(&self, number: usize) -> Node {
        match number.checked_sub(self.relations.size()) {
            None => Node::F(number),
            Some(operator) => Node::G(operator),
        }
    }

    fn equals(&self, node: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.related(node, Relation::Equal, Relation::Equal)
    }

    fn lessers(&self, node: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.related(node, Relation::Takes, Relation::Yields)
    }

    /// The nodes that have `in_row` in an f's row, or `in_column` in a g's column.
    fn related(
        &self,
        node: usize,
        in_row: Relation,
        in_column: Relation,
    ) -> impl Iterator<Item = usize> + use<'a> {
        let (relations, node) = (self.relations, self.node(node));
        (0..relations.size()).filter_map(move |other| match node {
            Node::F(left) => {
                (relations.get(left, other) == Some(in_row)).then_some(relations.size() + other)
            }
            Node::G(right) => (relations.get(other, right) == Some(in_column)).then_some(other),
        })
    }

    fn functions(&self) -> Result<Functions, Cycle> {
        let mut longest = vec![None::<u16>; self.groups.len()];
        let mut on_path = vec![false; self.groups.len()];
        for start in 0..self.groups.len() {
            let mut path = vec![(start, self.edges[start].iter())];
            while let Some((group, unvisited)) = path.last_mut() {
                let group = *group;
                on_path[group] = true;
                match unvisited.find(|&&next| longest[next].is_none()) {
                    Some(&next) if on_path[next] => return Err(self.cycle(group, next)),
                    Some(&next) => path.push((next, self.edges[next].iter())),
                    None => {
                        let lessers = self.edges[group].iter().filter_map(|&next| longest[next]);
                        longest[group] = Some(lessers.max().map_or(0, |length| length + 1));
                        on_path[group] = false;
                        path.pop();
                    }
                }
            }
        }
        let mut f: Vec<_> = self.group_of.iter().flat_map(|&g| longest[g]).collect();
        let g = f.split_off(self.relations.size());
        Ok(Functions { f, g })
    }

    /// A shortest cycle through an edge between two groups that is known to lie on one.
    fn cycle(&self, greater: usize, lesser: usize) -> Cycle {
        let (first, second) = (self.groups[greater].iter())
            .flat_map(|&from| self.lessers(from).map(move |to| (from, to)))
            .find(|&(_, to)| self.group_of[to] == lesser)
            .expect("an edge between groups comes from an edge between nodes");
        let mut came_from = vec![None; self.group_of.len()];
        let mut queue = VecDeque::from([second]);
        while let Some(node) = queue.pop_front() {
            for next in self.equals(node).chain(self.lessers(node)) {
                if next != second && came_from[next].is_none() {
                    came_from[next] = Some(node);
                    queue.push_back(next);
                }
            }
        }
        let back = std::iter::successors(came_from[first], |&node| came_from[node]);
        let mut nodes: Vec<_> = back.chain([first]).map(|node| self.node(node)).collect();
        nodes.reverse();
        Cycle(nodes)
    }
}
