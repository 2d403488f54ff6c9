//! Sentences of the graph: the shortest through each edge, their neighbours, and random ones.
//!
//! The lengths are found as by Knuth, "A Generalization of Dijkstra's Algorithm", 1977.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::graph::{Body, EdgeId, Graph, ItemId};
use super::lexing::WordId;

/// No sentence is longer than this, in bytes, however its grammar doubles.
const LONGEST: usize = 1 << 20;

#[derive(Clone, Default)]
pub struct Sentence {
    pub words: Vec<WordId>,
    pub edges: Vec<EdgeId>,
}

#[derive(Clone, Copy)]
enum Part {
    Item(ItemId),
    Word(WordId),
}

/// An item, and the depth of the stack beneath its context where that is followed.
type Place = (ItemId, usize);

/// The cheapest way on from a place to the end of a record.
#[derive(Clone, Copy)]
struct Way {
    bytes: usize,
    /// The edge whose body has the item, the part of it that it is, and the place of its head.
    up: Option<(EdgeId, usize, Place)>,
}

pub struct Paths<'g> {
    pub graph: &'g Graph<'g>,
    /// For each item, the edges that lead to it, each with its fewest bytes, shortest first.
    into: Vec<Vec<(usize, EdgeId)>>,
    ways: FxHashMap<Place, Way>,
}

fn parts(body: Body) -> impl DoubleEndedIterator<Item = Part> {
    let parts = match body {
        Body::Empty => None,
        Body::Read(item, word) => Some([Part::Item(item), Part::Word(word)]),
        Body::Join(lower, upper) => Some([Part::Item(lower), Part::Item(upper)]),
    };
    parts.into_iter().flatten()
}

impl<'g> Paths<'g> {
    pub fn new(graph: &'g Graph<'g>) -> Self {
        let mut paths = Self {
            graph,
            into: vec![Vec::new(); graph.item_count()],
            ways: FxHashMap::default(),
        };
        let mut users = vec![Vec::new(); graph.item_count()];
        let mut queue = BinaryHeap::new();
        for (id, edge) in graph.edges.iter().enumerate() {
            match edge.body {
                Body::Empty => queue.push(Reverse((0, id))),
                Body::Read(item, _) => users[item].push(id),
                Body::Join(lower, upper) => {
                    [lower, upper].iter().for_each(|&it| users[it].push(id))
                }
            }
        }
        while let Some(Reverse((bytes, id))) = queue.pop() {
            let head = graph.edges[id].head;
            paths.into[head].push((bytes, id));
            for user in std::mem::take(&mut users[head]) {
                let parts = parts(graph.edges[user].body);
                let bytes: Option<usize> = parts.map(|part| paths.bytes(part)).sum();
                queue.extend(
                    bytes
                        .filter(|&it| it < LONGEST)
                        .map(|it| Reverse((it, user))),
                );
            }
        }
        paths.ways = paths.find_ways(|_| 0, |_, _| false).0;
        paths
    }

    fn bytes(&self, part: Part) -> Option<usize> {
        match part {
            Part::Item(item) => self.into[item].first().map(|edge| edge.0),
            Part::Word(word) => {
                let word = &self.graph.machines.words.all[word];
                Some(word.gap.len() + word.text.len())
            }
        }
    }

    /// Works down from the end of a record, shortest records first, until `is_wanted` takes an edge
    /// at some depth. `depth_of` gives the symbols that an item puts beneath a context.
    fn find_ways(
        &self,
        depth_of: impl Fn(ItemId) -> usize,
        mut is_wanted: impl FnMut(EdgeId, usize) -> bool,
    ) -> (FxHashMap<Place, Way>, Option<(EdgeId, Place)>) {
        const MOST_PLACES: usize = 1_000_000;
        let mut ways = FxHashMap::default();
        let mut queue = BinaryHeap::from([Reverse((0, 0, (Graph::ACCEPTED, 0), None))]);
        while let Some(Reverse((_, bytes, place, up))) = queue.pop() {
            if ways.contains_key(&place) || ways.len() > MOST_PLACES {
                continue;
            }
            ways.insert(place, Way { bytes, up });
            for &(inside, edge) in &self.into[place.0] {
                if is_wanted(edge, place.1) {
                    return (ways, Some((edge, place)));
                }
                let mut depth = place.1;
                for (index, part) in parts(self.graph.edges[edge].body).enumerate() {
                    let Part::Item(item) = part else { continue };
                    let (total, below) = (bytes + inside, (item, depth));
                    let outside = total - self.bytes(part).unwrap_or_default();
                    if !ways.contains_key(&below) {
                        queue.push(Reverse((total, outside, below, Some((edge, index, place)))));
                    }
                    depth += depth_of(item);
                }
            }
        }
        (ways, None)
    }

    /// Each edge that some record takes, after the bytes of the shortest that does. Shortest first.
    pub fn useful_edges(&self) -> Vec<(usize, EdgeId)> {
        let through = |(place, way): (&Place, &Way)| {
            let outside = way.bytes;
            (self.into[place.0].iter()).map(move |&(inside, edge)| (outside + inside, edge))
        };
        let mut edges = Vec::from_iter(self.ways.iter().flat_map(through));
        edges.sort_unstable();
        edges
    }

    /// No record of fewer bytes than this is missing from the graph.
    pub fn complete_below(&self) -> usize {
        let ends = self.graph.loose_ends.iter();
        let bytes = ends.filter_map(|&item| self.bytes(Part::Item(item)));
        bytes.min().unwrap_or(usize::MAX)
    }

    /// The edges by which an item can be reached.
    pub fn edges_into(&self, item: ItemId) -> impl Iterator<Item = EdgeId> {
        self.into[item].iter().map(|edge| edge.1)
    }

    /// The shortest sentence through a useful edge.
    pub fn through(&self, edge: EdgeId) -> Sentence {
        self.expand(self.around(edge), |choices| choices[0].1)
    }

    /// The sentences that differ from that one in how one item is reached, shortest first.
    pub fn neighbours(&self, edge: EdgeId, most: usize) -> impl Iterator<Item = Sentence> {
        let (mut changes, mut visit) = (Vec::new(), 0);
        self.expand(self.around(edge), |choices| {
            let others = choices.iter().skip(1).take(most);
            changes.extend(others.map(|&(bytes, other)| (bytes - choices[0].0, visit, other)));
            visit += 1;
            choices[0].1
        });
        changes.sort_unstable();
        (changes.into_iter().take(most)).map(move |(_, changed, other)| {
            let mut visits = 0..;
            self.expand(self.around(edge), |choices| match visits.next() {
                Some(visit) if visit == changed => other,
                _ => choices[0].1,
            })
        })
    }

    /// A sentence in which about `freedom` items are reached at random, and the rest by the shortest way.
    pub fn random(&self, random: &mut Rng, mut freedom: usize) -> Option<Sentence> {
        let start = Part::Item(Graph::ACCEPTED);
        self.bytes(start)?;
        Some(self.expand((vec![start], Vec::new()), |choices| {
            if choices.len() == 1 || freedom == 0 {
                return choices[0].1;
            }
            freedom -= 1;
            choices[random.usize(..choices.len())].1
        }))
    }

    /// A shortest sentence in which one side's stack comes to hold `depth` symbols.
    pub fn reaching(&self, which: usize, depth: usize) -> Option<Sentence> {
        let peak = |edge: EdgeId| self.graph.edges[edge].trail.peaks[which];
        let (ways, found) = self.find_ways(
            |item| self.graph.depths(item)[which],
            |edge, beneath| peak(edge) > 0 && beneath + peak(edge) >= depth,
        );
        let (edge, place) = found?;
        Some(self.expand(self.surround(&ways, edge, place), |choices| choices[0].1))
    }

    /// Every sentence of exactly so many bytes, unless it takes more than `effort` steps to list them.
    pub fn of_length(&self, bytes: usize, effort: &mut usize) -> Option<Vec<Sentence>> {
        let start = Part::Item(Graph::ACCEPTED);
        let mut sentences = Vec::new();
        let spare = self.bytes(start).and_then(|least| bytes.checked_sub(least));
        let mut open = Vec::from_iter(spare.map(|spare| (Vec::new(), vec![start], spare)));
        while let Some((mut words, mut rest, spare)) = open.pop() {
            *effort = effort.checked_sub(1)?;
            match rest.pop() {
                None if spare == 0 => sentences.push(Sentence {
                    words,
                    edges: Vec::new(),
                }),
                None => {}
                Some(Part::Word(word)) => {
                    words.push(word);
                    open.push((words, rest, spare));
                }
                Some(Part::Item(item)) => {
                    let least = self.into[item][0].0;
                    for &(bytes, edge) in self.into[item]
                        .iter()
                        .take_while(|it| it.0 <= least + spare)
                    {
                        let mut rest = rest.clone();
                        rest.extend(parts(self.graph.edges[edge].body).rev());
                        open.push((words.clone(), rest, spare + least - bytes));
                    }
                }
            }
        }
        Some(sentences)
    }

    fn around(&self, edge: EdgeId) -> (Vec<Part>, Vec<EdgeId>) {
        self.surround(&self.ways, edge, (self.graph.edges[edge].head, 0))
    }

    /// The parts of a record that takes `edge`, and the edges that lead on from it.
    fn surround(
        &self,
        ways: &FxHashMap<Place, Way>,
        edge: EdgeId,
        mut place: Place,
    ) -> (Vec<Part>, Vec<EdgeId>) {
        let (mut before, mut edges) = (Vec::new(), vec![edge]);
        let mut after = Vec::from_iter(parts(self.graph.edges[edge].body));
        while let Some((edge, index, above)) = ways[&place].up {
            let other = parts(self.graph.edges[edge].body).nth(1 - index);
            [&mut after, &mut before][index].extend(other);
            edges.push(edge);
            place = above;
        }
        (before.into_iter().rev().chain(after).collect(), edges)
    }

    fn expand(
        &self,
        (mut rest, edges): (Vec<Part>, Vec<EdgeId>),
        mut choose: impl FnMut(&[(usize, EdgeId)]) -> EdgeId,
    ) -> Sentence {
        let words = Vec::new();
        let mut sentence = Sentence { words, edges };
        rest.reverse();
        while let Some(part) = rest.pop() {
            match part {
                Part::Word(word) => sentence.words.push(word),
                Part::Item(item) => {
                    let edge = choose(&self.into[item]);
                    sentence.edges.push(edge);
                    rest.extend(parts(self.graph.edges[edge].body).rev());
                }
            }
        }
        sentence
    }
}
