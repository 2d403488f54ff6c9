//! Writes records that between them reach all that a blob can do, or that only just fail.

mod ending;
mod near_miss;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::explore::{
    Draft, EdgeId, Ending, Goal, Graph, OLD, Origin, Paths, Sentence, Tables, Token, Writer,
};
use ending::Endings;
use near_miss::NearMisses;

/// The longest payload, so that a serial line takes it in good time.
const MOST_PAYLOAD: u32 = 4096;
/// The deepest nesting that is sought, in entries of the stack.
const MOST_DEPTH: usize = 256;
/// For one goal, the edges that are tried, and the neighbours of each sentence.
const MOST_EDGES: usize = 16;
const MOST_NEIGHBOURS: usize = 96;
/// Of a long list, the items that are put at their limits.
const MOST_ITEMS: usize = 32;
/// How many random sentences in a row may come to nothing.
const PATIENCE: usize = 500;

#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// Unless it is given, as many as it takes to reach everything.
    pub count: Option<usize>,
    pub seed: u64,
    pub wrong: bool,
    /// Whether each record goes to the parser by itself, and not in one stream.
    pub apart: bool,
}

#[derive(Default)]
pub struct Summary {
    pub written: usize,
    /// The actions that rules call, and that no valid record could be found for.
    pub unreached: Vec<String>,
    /// Whether the blob has too many ways to go for all to be known.
    pub is_partial: bool,
    /// Whether only one record was written, since no other could follow it.
    pub is_single: bool,
}

/// Stops once there are enough records, or the reader wants no more.
type Flow = ControlFlow<()>;

struct Generator<'g> {
    paths: &'g Paths<'g>,
    writer: &'g Writer<'g>,
    endings: &'g Endings<'g>,
    near_misses: Option<NearMisses<'g>>,
    random: Rng,
    reached: BTreeSet<Goal>,
    /// The values that have been at their limits, by the last action of their record and their place in it.
    stretched: FxHashSet<(Option<usize>, usize, Token)>,
    count: Option<usize>,
    written: usize,
    write: &'g mut dyn FnMut(&[u8]) -> Flow,
}

pub fn generate<'t>(
    tables: &'t Tables<'t>,
    settings: Settings,
    mut write: impl FnMut(&[u8]) -> Flow,
) -> Summary {
    let streams = tables.streams(!settings.wrong);
    match write_all(tables, settings, streams, &mut write) {
        // Where every error takes the next record with it, each near miss must stand alone.
        Summary { written: 0, .. } if streams && settings.wrong => {
            write_all(tables, settings, false, &mut write)
        }
        summary => summary,
    }
}

/// `streams` says whether each record must leave the parser ready for the next.
fn write_all<'t>(
    tables: &'t Tables<'t>,
    settings: Settings,
    streams: bool,
    mut write: impl FnMut(&[u8]) -> Flow,
) -> Summary {
    let graph = Graph::new(tables, None, Ending::Terminator);
    let (paths, writer) = (Paths::new(&graph), Writer::new(&graph, MOST_PAYLOAD));
    let mut goals = BTreeMap::<Goal, Vec<EdgeId>>::new();
    for (_, edge) in paths.useful_edges() {
        for &goal in &graph.edges[edge].trail.goals {
            let edges = goals.entry(goal).or_default();
            edges.extend((edges.len() < MOST_EDGES).then_some(edge));
        }
    }
    let endings = Endings::new(&paths, &writer, streams);
    let mut generator = Generator {
        paths: &paths,
        writer: &writer,
        endings: &endings,
        near_misses: settings.wrong.then_some(NearMisses {
            paths: &paths,
            writer: &writer,
            endings: &endings,
        }),
        random: Rng::with_seed(settings.seed),
        reached: BTreeSet::new(),
        stretched: FxHashSet::default(),
        count: settings.count,
        written: 0,
        write: &mut write,
    };
    let mut unreached = Vec::new();
    if settings.count == Some(0) {
        return Summary::default();
    } else if !streams && !settings.apart {
        generator.write_one();
    } else if generator.cover(&goals).is_continue() {
        let missed = goals.keys().filter(|it| !generator.reached.contains(it));
        unreached.extend(missed.filter_map(|goal| match goal {
            Goal::Action(action) => Some(tables.action_name(*action).to_owned()),
            _ => None,
        }));
        let _ = generator.fill_up();
    }
    Summary {
        written: generator.written,
        unreached,
        is_partial: graph.is_partial,
        is_single: !streams && !settings.apart,
    }
}

impl Generator<'_> {
    /// Actions and rules come first, so that a small count still reaches them.
    fn cover(&mut self, goals: &BTreeMap<Goal, Vec<EdgeId>>) -> Flow {
        let is_rule =
            |goal: &Goal| matches!(goal, Goal::Action(_) | Goal::Rule(..) | Goal::Full(_));
        let mut drafts = Vec::new();
        for (goal, edges) in goals.iter().filter(|it| is_rule(it.0)) {
            drafts.extend(self.reach(goal, edges)?);
        }
        for draft in &drafts {
            self.stretch(draft)?;
            self.strain_frame(draft)?;
        }
        // The shortest record for an action leaves out whatever is optional.
        for (_, edges) in goals.iter().filter(|it| matches!(it.0, Goal::Action(_))) {
            for sentence in self.paths.neighbours(edges[0], MOST_NEIGHBOURS) {
                self.stretch(&self.writer.draft(&sentence))?;
            }
        }
        for (goal, edges) in goals.iter().filter(|it| !is_rule(it.0)) {
            if let Some(draft) = self.reach(goal, edges)? {
                self.stretch(&draft)?;
            }
        }
        self.nest()
    }

    /// Writes a record for a goal that none has reached yet. A full list always gets its own.
    fn reach(&mut self, goal: &Goal, edges: &[EdgeId]) -> ControlFlow<(), Option<Draft>> {
        let paths = self.paths;
        let shortest = edges.iter().map(|&edge| paths.through(edge));
        let others = edges
            .iter()
            .take(2)
            .flat_map(|&edge| paths.neighbours(edge, MOST_NEIGHBOURS));
        if !self.reached.contains(goal) || matches!(goal, Goal::Full(_)) {
            for sentence in shortest.chain(others) {
                if let Some((draft, bytes)) = self.spell(&sentence) {
                    self.reached.extend(self.goals_of(&sentence));
                    self.offer(&draft, &bytes)?;
                    if let (Goal::Full(_), Some(misses)) = (goal, &self.near_misses)
                        && let Some(miss) = misses.overfill(&draft)
                    {
                        self.emit(&miss)?;
                    }
                    return ControlFlow::Continue(Some(draft));
                }
            }
        }
        ControlFlow::Continue(None)
    }

    fn goals_of(&self, sentence: &Sentence) -> BTreeSet<Goal> {
        let edges = sentence
            .edges
            .iter()
            .map(|&edge| &self.paths.graph.edges[edge]);
        edges.flat_map(|edge| &edge.trail.goals).copied().collect()
    }

    /// A random spelling of the sentence, or else its shortest, that the driver reads as meant.
    fn spell(&mut self, sentence: &Sentence) -> Option<(Draft, Vec<u8>)> {
        let plain = self.writer.draft(sentence);
        let mut varied = plain.clone();
        for piece in varied.iter_mut().filter(|it| it.token.terminal != 0) {
            self.writer.vary(piece, &mut self.random);
        }
        let mut spaced = varied.clone();
        if self.random.u8(..4) > 0 {
            self.writer.space_out(&mut spaced);
        }
        [spaced, varied, plain].into_iter().find_map(|mut draft| {
            let (bytes, run) = self.writer.mend(&mut draft, None)?;
            let meant = Vec::from_iter(draft.iter().map(|piece| piece.token.terminal));
            (run.terminals.starts_with(&meant) && run.records.len() == 1).then_some(())?;
            Some((draft, self.endings.close(&bytes, true)?))
        })
    }

    /// Writes the record with each of its values at its limits, or just past them.
    fn stretch(&mut self, draft: &Draft) -> Flow {
        let mut draft = draft.clone();
        let has_values = draft.iter().any(|piece| piece.token.coding.is_some());
        let Some((_, run)) = has_values
            .then(|| self.writer.mend(&mut draft, None))
            .flatten()
        else {
            return Flow::Continue(());
        };
        let action = run
            .records
            .last()
            .and_then(|it| Some(it.calls.last()?.action));
        for (index, piece) in draft.iter().enumerate() {
            let earlier = draft[..index].iter().filter(|it| it.word == piece.word);
            if piece.token.coding.is_none()
                || earlier.count() >= MOST_ITEMS
                || !self.stretched.insert((action, index, piece.token))
            {
                continue;
            }
            let limits = self.writer.limits(&draft, index).into_iter().flatten();
            let limits = limits.zip([-1, 1]).filter_map(|(limit, beyond)| {
                let mut piece = piece.clone();
                let amount = limit + beyond * i128::from(self.near_misses.is_some());
                self.writer.set(&mut piece, amount).then_some(piece)
            });
            for piece in Vec::from_iter(limits.chain(self.writer.oddities(piece))) {
                let mut draft = draft.clone();
                draft[index] = piece;
                self.emit_with(draft, index)?;
            }
        }
        Flow::Continue(())
    }

    /// Writes a record for the sake of one piece, if that makes it valid or wrong as wanted.
    fn emit_with(&mut self, mut draft: Draft, index: usize) -> Flow {
        draft[index].origin = Origin::Chosen;
        let bytes = match &self.near_misses {
            Some(misses) => misses.close(self.writer.write(&mut draft).0),
            None => (self.writer.mend(&mut draft, Some(index)))
                .and_then(|it| self.endings.close(&it.0, true)),
        };
        bytes.map_or(Flow::Continue(()), |bytes| self.emit(&bytes))
    }

    /// Writes the record with its bit fields at their limits, its regions cut short, or its counts
    /// and checksums wrong.
    fn strain_frame(&mut self, draft: &Draft) -> Flow {
        let beyond = self.near_misses.is_some().into();
        for (draft, index) in self.writer.bits_at_limits(draft, beyond) {
            self.emit_with(draft, index)?;
        }
        let Some(misses) = &self.near_misses else {
            let mut short = self.writer.truncated(draft).into_iter();
            return short.try_for_each(|draft| self.emit_with(draft, 0));
        };
        misses
            .forgeries(draft)
            .iter()
            .try_for_each(|bytes| self.emit(bytes))
    }

    /// Writes a record that fills the stack, or overflows it.
    fn nest(&mut self) -> Flow {
        let size = self.paths.graph.stack_sizes()[OLD];
        let depth = size + usize::from(self.near_misses.is_some());
        let sentence = (size <= MOST_DEPTH).then(|| self.paths.reaching(OLD, depth));
        let bytes = sentence
            .flatten()
            .and_then(|sentence| match &self.near_misses {
                Some(misses) => {
                    misses.close(self.writer.write(&mut self.writer.draft(&sentence)).0)
                }
                None => Some(self.spell(&sentence)?.1),
            });
        bytes.map_or(Flow::Continue(()), |bytes| self.emit(&bytes))
    }

    /// Writes random records until there are as many as were asked for.
    fn fill_up(&mut self) -> Flow {
        let mut failures = 0;
        while self.count.is_some() && failures < PATIENCE {
            let (before, freedom) = (self.written, self.random.usize(2..48));
            let sentence = self.paths.random(&mut self.random, freedom);
            if let Some((draft, bytes)) = sentence.and_then(|it| self.spell(&it)) {
                self.offer(&draft, &bytes)?;
            }
            failures = if self.written > before {
                0
            } else {
                failures + 1
            };
        }
        Flow::Continue(())
    }

    /// Where no record can follow another, writes the one that reaches most out of many.
    fn write_one(&mut self) {
        let sentences = (0..4 * PATIENCE).filter_map(|_| self.paths.random(&mut self.random, 2000));
        let mut sentences = Vec::from_iter(sentences);
        sentences.sort_by_cached_key(|sentence| {
            let goals = self.goals_of(sentence);
            let actions = goals.iter().filter(|it| matches!(it, Goal::Action(_)));
            std::cmp::Reverse((actions.count(), goals.len()))
        });
        self.count = Some(1);
        let _ = sentences
            .iter()
            .try_for_each(|sentence| match self.spell(sentence) {
                Some((draft, bytes)) => self.offer(&draft, &bytes),
                None => Flow::Continue(()),
            });
    }

    /// Writes a valid record, or a near miss of it.
    fn offer(&mut self, draft: &Draft, bytes: &[u8]) -> Flow {
        let Some(misses) = &self.near_misses else {
            return self.emit(bytes);
        };
        let miss = misses.damage(draft, &mut self.random);
        miss.map_or(Flow::Continue(()), |miss| self.emit(&miss))
    }

    fn emit(&mut self, bytes: &[u8]) -> Flow {
        self.written += 1;
        (self.write)(bytes)?;
        match self.count {
            Some(count) if self.written >= count => Flow::Break(()),
            _ => Flow::Continue(()),
        }
    }
}
