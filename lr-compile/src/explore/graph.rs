//! Every run of a pair of parsers, as a context-free grammar whose terminals are words.
//!
//! This is reachability in a pushdown system, by summaries (Reps, Horwitz and Sagiv, "Precise
//! Interprocedural Dataflow Analysis via Graph Reachability", 1995). What the parsers do on top of
//! two states is worked out once, in a *context*, and joined to each stack that can lie beneath.

use lr_core_nostd::Features;
use lr_core_nostd::format::Terminal;
use lr_core_nostd::survey::{self, Action};
use rustc_hash::FxHashSet;

use super::interner::Interner;
use super::lexing::{WordId, Words};
use super::parsing::{Machines, Outcome, Pair, Trail};
use super::tables::Tables;
use super::{NEW, OLD};

pub type ItemId = usize;
pub type EdgeId = usize;

/// The moves after which the graph is left incomplete, to bound its time and memory.
const MOST_MOVES: usize = 1_500_000;
/// The sets of options after which only some more are followed, with one blob and with two.
const MOST_OPTION_SETS: [usize; 2] = [32, 1024];

/// The context at the bottom of the stack.
const WHOLE: usize = 0;
/// The item before any input.
const START: ItemId = 1;

/// How an item is reached.
#[derive(Clone, Copy)]
pub enum Body {
    /// It opens its context.
    Empty,
    /// By a word after an item.
    Read(ItemId, WordId),
    /// By an item, and then one of the context on top of it that needs what lies beneath.
    Join(ItemId, ItemId),
}

impl Body {
    fn last_item(self) -> Option<ItemId> {
        match self {
            Self::Empty => None,
            Self::Read(item, _) | Self::Join(_, item) => Some(item),
        }
    }
}

pub struct Edge {
    pub head: ItemId,
    pub body: Body,
    pub trail: Trail,
}

/// What may end a record.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// The end of the input too, and a record may be blank.
    Any,
    /// Only what lets another record follow.
    Terminator,
}

#[derive(Default)]
struct Context {
    /// The items that it can lie on, and those of its own that need them.
    beneath: Vec<ItemId>,
    blocked: Vec<ItemId>,
}

pub struct Graph<'t> {
    pub(super) machines: Machines<'t>,
    /// A context, and a pair that holds all that has been pushed in it.
    items: Interner<(usize, Pair)>,
    tops: Interner<Pair>,
    contexts: Vec<Context>,
    pub edges: Vec<Edge>,
    /// The items from which some way was not followed.
    pub loose_ends: Vec<ItemId>,
    /// Whether that may leave a rule unreached, and not only a combination of options.
    pub is_partial: bool,
    option_sets: FxHashSet<u32>,
    moves: usize,
}

impl<'t> Graph<'t> {
    /// The item that every accepted record reaches.
    pub const ACCEPTED: ItemId = 0;

    pub fn new(old: &'t Tables<'t>, new: Option<&'t Tables<'t>>, ending: Ending) -> Self {
        let words = Words::new(old, new);
        let mut graph = Self {
            machines: Machines { old, new, words },
            items: Interner::default(),
            tops: Interner::default(),
            contexts: Vec::new(),
            edges: Vec::new(),
            loose_ends: Vec::new(),
            is_partial: false,
            option_sets: FxHashSet::default(),
            moves: 0,
        };
        graph.items.number((WHOLE, Pair::default()));
        graph.context(Pair::start(old, new));
        let mut next = START;
        while next < graph.items.len() && graph.moves < MOST_MOVES {
            graph.visit(next, ending);
            next += 1;
        }
        graph.is_partial |= next < graph.items.len();
        graph.loose_ends.extend(next..graph.items.len());
        graph
    }

    /// Whether it holds every run, and knows all that can happen in each.
    pub fn is_complete(&self) -> bool {
        let (old, new) = (self.machines.old, self.machines.new);
        let is_alike = |new: &Tables<'_>| new.is_followed() && new.intake() == old.intake();
        self.loose_ends.is_empty()
            && old.is_followed()
            && new.is_none_or(is_alike)
            && !self.edges.iter().any(|edge| edge.trail.pads)
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    /// The entries that each parser's stack has.
    pub fn stack_sizes(&self) -> [usize; 2] {
        let blobs = [Some(self.machines.old), self.machines.new];
        blobs.map(|tables| tables.map_or(0, |it| it.blob.needs().stack))
    }

    /// The symbols that each parser has pushed in the item's context.
    pub fn depths(&self, item: ItemId) -> [usize; 2] {
        self.items[item].1.depths()
    }

    fn context(&mut self, top: Pair) -> usize {
        let context = self.tops.number(top);
        if context == self.contexts.len() {
            self.contexts.push(Context::default());
            let start = match self.tops[context].clone() {
                top if top.is_waiting() => (Outcome::Going(top), Trail::default()),
                top => self.machines.resume(top, false),
            };
            self.add(context, Body::Empty, start, Ending::Any);
        }
        context
    }

    fn visit(&mut self, item: ItemId, ending: Ending) {
        let (context, pair) = &*self.items.share(item);
        if let Some(top) = pair.top() {
            let above = self.context(top);
            self.contexts[above].beneath.push(item);
            for upper in self.contexts[above].blocked.clone() {
                self.join(item, upper, ending);
            }
        } else if !pair.is_waiting() {
            self.contexts[*context].blocked.push(item);
            for lower in self.contexts[*context].beneath.clone() {
                self.join(lower, item, ending);
            }
        } else {
            self.read(item, *context, pair, ending);
        }
    }

    fn read(&mut self, item: ItemId, context: usize, pair: &Pair, ending: Ending) {
        let (old, new) = (self.machines.old, self.machines.new);
        let mode = pair.mode(OLD, old).unwrap_or_default();
        let theirs = new.and_then(|new| pair.mode(NEW, new));
        let needs_terminator =
            ending == Ending::Terminator && old.uses(Features::RECORDS) && old.ending() == 0;
        for id in self.machines.words.after(mode, theirs, pair.follow) {
            let word = &self.machines.words.all[id];
            let terminal = Terminal(self.machines.words.token(id).terminal);
            let is_error = context != WHOLE
                && survey::action(&old.blob, pair.state(), terminal) == Action::Error
                && !old.uses(Features::COMMITS);
            if !(is_error || needs_terminator && terminal == Terminal::END && word.text.is_empty())
            {
                let moved = self.machines.read(pair, word, context == WHOLE);
                self.add(context, Body::Read(item, id), moved, ending);
            }
        }
    }

    fn join(&mut self, lower: ItemId, upper: ItemId, ending: Ending) {
        let (context, pair) = &self.items[lower];
        let pair = pair.beneath(&self.items[upper].1);
        let moved = self.machines.resume(pair, *context == WHOLE);
        self.add(*context, Body::Join(lower, upper), moved, ending);
    }

    /// Sets of options double with each option. Once there are too many, it is enough to have each
    /// option alone, and each after all that come before it.
    fn follows(&mut self, given: u32) -> bool {
        let most = MOST_OPTION_SETS[usize::from(self.machines.new.is_some())];
        if self.option_sets.len() < most {
            self.option_sets.insert(given);
        }
        self.option_sets.contains(&given)
            || given.count_ones() == 1
            || given & given.wrapping_add(1) == 0
    }

    fn add(&mut self, context: usize, body: Body, moved: (Outcome, Trail), ending: Ending) {
        self.moves += 1;
        let (outcome, trail) = moved;
        if trail.options.is_some_and(|given| !self.follows(given)) {
            return self.loose_ends.extend(body.last_item());
        }
        let head = match outcome {
            Outcome::Going(pair) => self.items.number((context, pair)),
            Outcome::Accepted => Self::ACCEPTED,
            Outcome::Blank if ending == Ending::Any => Self::ACCEPTED,
            Outcome::Blank | Outcome::Refused => return,
            Outcome::Unclear => {
                self.is_partial = true;
                return self.loose_ends.push(body.last_item().unwrap_or(START));
            }
        };
        self.edges.push(Edge { head, body, trail });
    }
}
