//! Looks for one sentence that has a tree for each of a conflict's two actions.
//!
//! Two derivations grow outwards from the conflict, after the unifying search of Isradisaikul and
//! Myers ("Finding counterexamples from parsing conflicts", 2015). To the left they share the
//! parser's stack, and to the right their symbols are expanded until they match. Here a
//! configuration holds every state that the stack could go on with, which keeps the search narrow.
//! Ambiguity is undecidable, so the search may give up.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::Derivation;
use super::{Graph, path};
use crate::analysis::TerminalSet;
use crate::automaton::Item;
use crate::grammar::{NonterminalId, RuleId, StateId, Symbol, TerminalId};

/// What a failed search for the rest of the sentence counts as.
const CONTEXT_WORK: usize = 2_000;
/// A long configuration counts as several. Otherwise a left-recursive rule that is expanded again
/// and again takes memory that is the square of the work.
const SYMBOLS_TO_A_STEP: usize = 16;

/// One derivation's unfinished edges.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    root: NonterminalId,
    /// Symbols at the start of the root's rule that the shared stack does not cover yet.
    left: u32,
    /// Symbols after the conflict that the other side has not matched yet.
    right: Vec<Symbol>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// The states that the shared stack can start with, as an index into [`StateSets`].
    states: usize,
    sides: [Side; 2],
    /// The conflict's look-ahead, until it is matched.
    wanted: Option<TerminalId>,
}

#[derive(Clone, Copy)]
enum Move {
    Start([Item; 2]),
    Match,
    Expand(usize, RuleId),
    Erase(usize),
    Climb(usize, Item),
}

struct Step {
    configuration: Rc<Configuration>,
    /// The size of the two trees.
    cost: usize,
    previous: Option<usize>,
    by: Move,
}

struct Search<'a> {
    graph: &'a Graph<'a>,
    sets: StateSets,
    steps: Vec<Step>,
    seen: FxHashSet<Rc<Configuration>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    work: usize,
}

/// Tries each pair of `items` of `state`, and gives up after about `most_work` configurations.
pub fn find(
    graph: &Graph,
    state: StateId,
    terminal: TerminalId,
    pairs: &[[Item; 2]],
    most_work: usize,
) -> Option<[Derivation; 2]> {
    let mut search = Search {
        graph,
        sets: StateSets::default(),
        steps: Vec::new(),
        seen: FxHashSet::default(),
        queue: BinaryHeap::new(),
        work: 0,
    };
    for &items in pairs {
        let side = |item: Item| Side {
            root: graph.grammar.rules[item.rule].head,
            left: item.dot,
            right: item.rest(graph.grammar).to_vec(),
        };
        let states = search.sets.intern(vec![state]);
        search.offer(
            Configuration {
                states,
                sides: items.map(side),
                wanted: Some(terminal),
            },
            None,
            Move::Start(items),
        );
    }
    while search.work < most_work {
        let Reverse((_, step)) = search.queue.pop()?;
        if let Some(derivations) = search.finish(step) {
            return Some(derivations);
        }
        search.advance(step);
    }
    None
}

impl Search<'_> {
    fn advance(&mut self, step: usize) {
        let graph = self.graph;
        let now = self.steps[step].configuration.clone();
        let fronts = now.sides.each_ref().map(|side| side.right.first().copied());
        if let [Some(a), Some(b)] = fronts
            && a == b
            && now
                .wanted
                .is_none_or(|terminal| graph.can_start(&[a], terminal))
        {
            let mut next = Configuration {
                wanted: None,
                ..(*now).clone()
            };
            for side in &mut next.sides {
                side.right.remove(0);
            }
            return self.offer(next, Some(step), Move::Match);
        }
        for (this, other) in [(0, 1), (1, 0)] {
            if let Some(Symbol::Nonterminal(front)) = fronts[this] {
                let mut replace = |body: &[Symbol], by| {
                    let mut next = (*now).clone();
                    next.sides[this].right.splice(..1, body.iter().copied());
                    self.offer(next, Some(step), by);
                };
                if graph.sets.nullable[front] {
                    replace(&[], Move::Erase(this));
                }
                for &rule in graph.rules[front]
                    .iter()
                    .filter(|_| fronts[other].is_some())
                {
                    replace(&graph.grammar.rules[rule].body, Move::Expand(this, rule));
                }
            }
            // A side climbs for more symbols, or so that the other can finish its rule and climb.
            let other_waits = fronts[other].is_none() && now.sides[other].left > 0;
            if now.sides[this].left == 0 && (fronts[this].is_none() || other_waits) {
                self.climb(step, &now, this);
            }
        }
    }

    fn climb(&mut self, step: usize, now: &Configuration, this: usize) {
        let grammar = self.graph.grammar;
        for &(item, states) in self
            .sets
            .parents(self.graph, now.states, now.sides[this].root)
            .iter()
        {
            let mut next = Configuration {
                states,
                ..now.clone()
            };
            let side = &mut next.sides[this];
            (side.root, side.left) = (grammar.rules[item.rule].head, item.dot);
            side.right.extend(item.advanced().rest(grammar));
            self.offer(next, Some(step), Move::Climb(this, item));
        }
    }

    fn offer(&mut self, mut next: Configuration, previous: Option<usize>, by: Move) {
        let symbols: usize = next.sides.iter().map(|side| side.right.len()).sum();
        self.work += 1 + symbols / SYMBOLS_TO_A_STEP;
        if !self.can_match(&next) {
            return;
        }
        while next.sides.iter().all(|side| side.left > 0) {
            next.states = self.sets.predecessors(self.graph, next.states);
            next.sides.iter_mut().for_each(|side| side.left -= 1);
        }
        let size = |rule: RuleId| self.graph.grammar.rules[rule].body.len().max(1);
        let cost = previous.map_or(0, |step| self.steps[step].cost)
            + match by {
                Move::Start([a, b]) => size(a.rule) + size(b.rule),
                Move::Expand(_, rule) | Move::Climb(_, Item { rule, .. }) => size(rule),
                Move::Match | Move::Erase(_) => 0,
            };
        let unfinished: usize = next
            .sides
            .iter()
            .map(|side| side.left as usize + side.right.len())
            .sum();
        let configuration = Rc::new(next);
        if self.seen.insert(configuration.clone()) {
            self.queue
                .push(Reverse((cost + 2 * unfinished, self.steps.len())));
            self.steps.push(Step {
                configuration,
                cost,
                previous,
                by,
            });
        }
    }

    /// Whether the two sides can go on with the same terminal.
    fn can_match(&self, configuration: &Configuration) -> bool {
        let graph = self.graph;
        let can_end = |side: &Side| side.right.iter().all(|&symbol| graph.is_nullable(symbol));
        let sides = &configuration.sides;
        if let Some(terminal) = configuration.wanted {
            return sides
                .iter()
                .all(|side| can_end(side) || graph.can_start(&side.right, terminal));
        }
        sides.iter().any(can_end) || {
            let mut first = [(); 2].map(|()| TerminalSet::new(graph.grammar));
            for (side, set) in sides.iter().zip(&mut first) {
                graph.sets.add_first(&side.right, set);
            }
            !first[0].is_disjoint(&first[1])
        }
    }

    /// Both derivations from the start symbol, if the sides have met in one nonterminal.
    fn finish(&mut self, step: usize) -> Option<[Derivation; 2]> {
        let Configuration {
            states,
            sides,
            wanted,
        } = &*self.steps[step].configuration;
        if sides[0] != sides[1] || !sides[0].right.is_empty() {
            return None;
        }
        self.work += CONTEXT_WORK;
        let root = Item::start(self.graph.rules[sides[0].root][0]);
        let context = path::find(self.graph, &self.sets.members[*states], root, *wanted, None)?;
        let mut derivations = self.replay(step)?;
        for derivation in &mut derivations {
            derivation.draw_from_here();
            derivation.enclose(self.graph.grammar, &context.parents);
        }
        Some(derivations)
    }

    fn replay(&self, last: usize) -> Option<[Derivation; 2]> {
        let grammar = self.graph.grammar;
        let steps = std::iter::successors(Some(last), |&step| self.steps[step].previous);
        let mut moves: Vec<_> = steps.map(|step| self.steps[step].by).collect();
        let Move::Start(items) = moves.pop()? else {
            return None;
        };
        let mut sides = items.map(|item| Derivation::new(grammar, item));
        for by in moves.into_iter().rev() {
            match by {
                Move::Start(_) => {}
                Move::Match => sides.iter_mut().for_each(Derivation::skip),
                Move::Expand(side, rule) => sides[side].expand(grammar, rule),
                Move::Erase(side) => sides[side].erase(),
                Move::Climb(side, item) => sides[side].enclose(grammar, &[item]),
            }
        }
        Some(sides)
    }
}

/// Parent items, each with the set of states that have it.
type Parents = Rc<[(Item, usize)]>;

/// Sets of states, each stored once, and the moves between them.
#[derive(Default)]
struct StateSets {
    members: Vec<Vec<StateId>>,
    index: FxHashMap<Vec<StateId>, usize>,
    predecessors: FxHashMap<usize, usize>,
    parents: FxHashMap<(usize, NonterminalId), Parents>,
}

impl StateSets {
    fn intern(&mut self, mut states: Vec<StateId>) -> usize {
        states.sort_unstable();
        states.dedup();
        *self.index.entry(states).or_insert_with_key(|states| {
            self.members.push(states.clone());
            self.members.len() - 1
        })
    }

    fn predecessors(&mut self, graph: &Graph, set: usize) -> usize {
        if let Some(&known) = self.predecessors.get(&set) {
            return known;
        }
        let states = self.members[set]
            .iter()
            .flat_map(|&state| &graph.predecessors[state]);
        let found = self.intern(states.copied().collect());
        self.predecessors.insert(set, found);
        found
    }

    fn parents(&mut self, graph: &Graph, set: usize, head: NonterminalId) -> Parents {
        if let Some(known) = self.parents.get(&(set, head)) {
            return known.clone();
        }
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for &state in &self.members[set] {
            for item in graph.parents(state, head) {
                holders.entry(item).or_default().push(state);
            }
        }
        let found: Parents = holders
            .into_iter()
            .map(|(item, states)| (item, self.intern(states)))
            .collect();
        self.parents.insert((set, head), found.clone());
        found
    }
}
