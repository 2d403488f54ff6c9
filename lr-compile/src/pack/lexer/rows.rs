//! Chooses the lexer's dense rows, and the classes of bytes that index them.
//!
//! A row is quick and costs a byte for every class. So rows go to the states that most bytes meet,
//! and to what many other states have in common. Their cells are bytes, which bounds their number;
//! whatever finds no room is a node, and so any DFA can be stored.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::format::Match;
use lr_core_nostd::format::v2::target;

use super::graph::{Graph, Outline, Way};

/// A shared row must save this many edges, which is about what it costs.
const WORTH_A_ROW: usize = 7;
/// Enough for the usual raw fields, so that one long field does not take all the codes.
const MOST_COUNTING_ROWS: usize = 32;

pub struct Row {
    /// The state that it is, unless it only serves nodes.
    pub state: Option<usize>,
    pub ways: Outline,
    /// The match that ends in it.
    pub found: usize,
}

pub struct Rows {
    /// Every way in these is known.
    pub rows: Vec<Row>,
    /// The column of each of the DFA's classes, and one such class for each column.
    pub columns: Vec<usize>,
    pub samples: Vec<usize>,
}

impl Row {
    /// Whether a node has the rest of its state.
    pub fn asks(&self) -> bool {
        self.ways.contains(&Some(Way::Ask))
    }
}

/// The rows that a node can fall back on, with their places.
pub fn serving(rows: &[Row]) -> impl Iterator<Item = (usize, &Outline)> {
    let is_plain = |row: &Row| {
        let open = row.state.is_some() && row.ways.contains(&None);
        !open && !row.asks() && !row.ways.contains(&Some(Way::Blank))
    };
    let plain = rows
        .iter()
        .enumerate()
        .filter(move |(_, row)| is_plain(row));
    plain.map(|(index, row)| (index, &row.ways))
}

struct Chooser<'a> {
    graph: &'a Graph<'a>,
    rows: Vec<Row>,
    /// What needs one of the codes that a cell can hold, besides the rows that are no state.
    coded: BTreeSet<Way>,
    has_row: Vec<bool>,
}

/// With `dense`, every state gets a row while there is room.
pub fn choose(graph: &Graph<'_>, dense: bool) -> Rows {
    let mut chooser = Chooser {
        graph,
        rows: Vec::new(),
        coded: BTreeSet::new(),
        has_row: vec![false; graph.ways.len()],
    };
    let spells = |state: usize| graph.background(state).contains(&None);
    for &state in &graph.states {
        if graph.loops(state) || graph.is_start[state] {
            chooser.add_state(state);
        }
    }
    // A pattern passes through these on its way to a loop, as a number does after its sign.
    let takes_words = |state: usize| {
        let ways = graph.ways[state].iter().zip(&graph.bytes);
        let mut onward = ways.filter(|(way, _)| matches!(way, Way::To(to) if graph.loops(*to)));
        onward.any(|(_, bytes)| bytes.iter().any(u8::is_ascii_digit))
    };
    for &state in &graph.states {
        let next_to_row = chooser.coded.contains(&Way::To(state));
        // One that spells something needs a class for that, which several modes must make worthwhile.
        let leads_here = |row: &&Row| row.ways.contains(&Some(Way::To(state)));
        let is_worthwhile = || !spells(state) || chooser.rows.iter().filter(leads_here).count() > 1;
        if dense || next_to_row && takes_words(state) && is_worthwhile() {
            chooser.add_state(state);
        }
    }
    // The bytes of raw fields pass through these.
    let counts = |&&state: &&usize| {
        let ways = &graph.ways[state];
        ways.iter().all(|&way| way != Way::Stop && way == ways[0])
    };
    for &state in graph.states.iter().filter(counts).take(MOST_COUNTING_ROWS) {
        chooser.add_state(state);
    }
    chooser.add_backgrounds();
    merge_columns(graph, chooser.rows, chooser.coded)
}

impl Chooser<'_> {
    fn add_state(&mut self, state: usize) {
        if !self.has_row[state] {
            let graph = self.graph;
            let ways = match graph.is_start[state] {
                true => graph.background(state),
                false => graph.ways[state].iter().copied().map(Some).collect(),
            };
            let with_blanks = |way: Option<Way>| way.map(|way| graph.with_blanks(state, way));
            self.has_row[state] = self.add(Row {
                state: Some(state),
                ways: ways.into_iter().map(with_blanks).collect(),
                found: graph.found[state],
            });
        }
    }

    /// Returns whether there were codes enough.
    fn add(&mut self, row: Row) -> bool {
        let named = row
            .ways
            .iter()
            .flatten()
            .copied()
            .chain(row.state.map(Way::To));
        let new: BTreeSet<_> = named.filter(|way| !self.coded.contains(way)).collect();
        let shared = self.rows.iter().filter(|row| row.state.is_none()).count();
        // One more each for this row, a last one, and the first gate.
        let fits = self.coded.len() + new.len() + shared + 3 < target::ASK;
        if fits {
            self.coded.extend(new);
            self.rows.push(row);
        }
        fits
    }

    /// Adds a row for each group of states that would otherwise all list the same edges, as the
    /// ends of keywords would list the letters that make them longer words.
    fn add_backgrounds(&mut self) {
        let graph = self.graph;
        let mut groups: BTreeMap<BTreeSet<Way>, Vec<(usize, Outline)>> = BTreeMap::new();
        for &state in graph.states.iter().filter(|&&state| !self.has_row[state]) {
            let background = graph.background(state);
            let targets = background.iter().flatten().copied().collect();
            groups.entry(targets).or_default().push((state, background));
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        // The states inside keywords come last, since the row of the keywords' ends can serve them.
        groups.sort_by_key(|group| {
            let is_bare = group[0].1.iter().flatten().all(|&way| way == Way::Stop);
            (is_bare, Reverse(group.len()))
        });
        for group in groups {
            let mut ways = group[0].1.clone();
            for (_, background) in &group {
                ways.iter_mut()
                    .zip(background)
                    .for_each(|(way, other)| *way = way.or(*other));
            }
            let saved = |&(state, _): &(usize, Outline)| {
                let edges = |row: &Outline| graph.edges(state, row, |_| true).len();
                let nearest = graph.nearest(state, serving(&self.rows), |_| true);
                let fewest = nearest.iter().map(|&row| edges(&self.rows[row].ways)).min();
                fewest.map_or(WORTH_A_ROW, |fewest| fewest.saturating_sub(edges(&ways)))
            };
            let mut total = 0;
            if group
                .iter()
                .map(saved)
                .any(|more| (total += more, total >= WORTH_A_ROW).1)
            {
                let found = self.found_before(&group);
                self.add(Row {
                    state: None,
                    ways,
                    found,
                });
            }
        }
        if serving(&self.rows).next().is_none() {
            let ways = vec![Some(Way::Stop); graph.bytes.len()];
            // `add` leaves room for this one.
            self.rows.push(Row {
                state: None,
                ways,
                found: Match::FAIL.0,
            });
        }
    }

    /// The commonest match among the states that lead to `group`. A letter takes its row's match, so
    /// this lets the most of them be letters.
    fn found_before(&self, group: &[(usize, Outline)]) -> usize {
        let graph = self.graph;
        let members: BTreeSet<_> = group.iter().map(|member| Way::To(member.0)).collect();
        let mut votes = BTreeMap::new();
        for &state in &graph.states {
            if graph.ways[state].iter().any(|way| members.contains(way)) {
                *votes.entry(graph.found[state]).or_insert(0) += 1;
            }
        }
        let commonest = votes
            .into_iter()
            .max_by_key(|&(found, votes)| (votes, Reverse(found)));
        commonest.map_or(Match::FAIL.0, |(found, _)| found)
    }
}

/// Gives one column to classes on which no row differs, and settles the ways that were left open.
fn merge_columns(graph: &Graph<'_>, mut rows: Vec<Row>, mut coded: BTreeSet<Way>) -> Rows {
    let shared = rows.iter().filter(|row| row.state.is_none()).count();
    let classes = graph.bytes.len();
    let column = |class: usize| -> Outline { rows.iter().map(|row| row.ways[class]).collect() };
    let mut order: Vec<_> = (0..classes).collect();
    order.sort_by_key(|&class| column(class).iter().filter(|way| way.is_none()).count());
    let (mut merged, mut samples) = (Vec::<Outline>::new(), Vec::new());
    let mut columns = vec![0; classes];
    for class in order {
        let own = column(class);
        let agrees = |other: &Outline| {
            (own.iter().zip(other)).all(|(a, b)| a.is_none() || b.is_none() || a == b)
        };
        columns[class] = merged.iter().position(agrees).unwrap_or_else(|| {
            samples.push(class);
            merged.push(own.clone());
            merged.len() - 1
        });
        let ways = merged[columns[class]].iter_mut().zip(own);
        ways.for_each(|(way, other)| *way = way.or(other));
    }
    for (index, row) in rows.iter_mut().enumerate() {
        let mut cells: Vec<_> = merged
            .iter()
            .map(|it| it[index].unwrap_or(Way::Stop))
            .collect();
        // A mode's row leaves to its node the columns that hold the first letter of a keyword.
        if let Some(state) = row.state {
            for class in (0..classes).filter(|&class| row.ways[class].is_none()) {
                let (cell, own) = (&mut cells[columns[class]], graph.ways[state][class]);
                let alone = (0..classes).all(|other| {
                    columns[other] != columns[class] || graph.ways[state][other] == own
                });
                let is_coded = coded.contains(&own) || coded.len() + shared + 2 < target::ASK;
                *cell = if alone && is_coded { own } else { Way::Ask };
                coded.extend((*cell == own).then_some(own));
            }
        }
        row.ways = columns.iter().map(|&column| Some(cells[column])).collect();
    }
    Rows {
        rows,
        columns,
        samples,
    }
}
