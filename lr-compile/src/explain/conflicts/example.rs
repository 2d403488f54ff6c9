//! Input that shows a conflict, and its two readings.

use super::derivation::{Derivation, Word};
use super::path::{self, Path};
use super::{Cause, Graph, ambiguity};
use crate::automaton::{Closure, Conflict, Item};
use crate::explain::words::{self, DOT};
use crate::grammar::{END, Grammar, StateId, Symbol};

/// Words shown on each side of the dot.
const MOST_WORDS: usize = 60;
/// How many of a cause's conflicts may be tried for an ambiguous sentence.
const MOST_TRIED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// The two readings are of one sentence.
    Ambiguous,
    /// Both readings agree up to the look-ahead, and later input decides.
    Undecided,
    /// The readings differ before the conflict, and the state has forgotten how.
    Merged,
    /// The look-ahead never follows the reduction in this state.
    Spurious,
}

pub struct Example<'a> {
    pub conflict: &'a Conflict,
    pub kind: Kind,
    /// The shortest input that reaches the conflict, up to the dot.
    pub input: Vec<Word>,
    /// A reduction, then the shift or another reduction.
    pub readings: [Derivation; 2],
}

impl<'a> Example<'a> {
    pub fn find(graph: &Graph, cause: &Cause<'a>, work: usize) -> Option<Self> {
        let tried = &cause.conflicts[..cause.conflicts.len().min(MOST_TRIED)];
        let mut first = None;
        for conflict in tried {
            let example = Self::of(graph, conflict, work / tried.len())?;
            if example.kind == Kind::Ambiguous {
                return Some(example);
            }
            first.get_or_insert(example);
        }
        first
    }

    fn of(graph: &Graph, conflict: &'a Conflict, work: usize) -> Option<Self> {
        let grammar = graph.grammar;
        let pairs = competing_items(graph, conflict);
        let (mut kind, paths) = shortest_paths(graph, conflict, &pairs)?;
        let starts = graph.shortest.starting_with(grammar, conflict.terminal);
        let mut readings = paths.map(|(item, path)| {
            let mut reading = Derivation::new(grammar, item);
            reading.enclose(grammar, &path.parents);
            reading
        });
        let mut input = readings[0].sentence(graph);
        input.truncate(input.iter().position(|&word| word == Word::Dot)?);
        input.retain(|&word| word != Word::Open);
        if kind != Kind::Spurious {
            if let Some(trees) =
                ambiguity::find(graph, conflict.state, conflict.terminal, &pairs, work)
            {
                (kind, readings) = (Kind::Ambiguous, trees);
            }
            readings
                .iter_mut()
                .for_each(|reading| reading.expose(grammar, &starts));
        }
        Some(Self {
            conflict,
            kind,
            input,
            readings,
        })
    }

    pub fn notes(&self, graph: &Graph) -> Vec<String> {
        let grammar = graph.grammar;
        let next = [
            Word::Dot,
            Word::Symbol(Symbol::Terminal(self.conflict.terminal)),
        ];
        let input = spell(grammar, &[&self.input[..], &next].concat());
        let mut notes = vec![format!(
            "the shortest input that reaches it in state {}: {input}",
            self.conflict.state.0
        )];
        let token = words::quoted_terminal(grammar, self.conflict.terminal);
        notes.push(match self.kind {
            Kind::Ambiguous => {
                let mut sentence = self.readings[0].sentence(graph);
                sentence.retain(
                    |&word| matches!(word, Word::Symbol(symbol) if symbol != Symbol::Terminal(END)),
                );
                format!(
                    "the grammar is ambiguous; this has two trees: {}",
                    spell(grammar, &sentence)
                )
            }
            Kind::Undecided => format!(
                "both readings go on with {token}; a bounded search found no sentence that has both"
            ),
            Kind::Merged => {
                "the two readings differ earlier, but lead to the same state".to_owned()
            }
            Kind::Spurious => {
                format!("in no sentence does {token} follow both readings in this state")
            }
        });
        for reading in &self.readings {
            let mut sentence = reading.sentence(graph);
            sentence.pop_if(|word| *word == Word::Symbol(Symbol::Terminal(END)));
            let tree = reading.draw(grammar).join("\n  ");
            notes.push(format!(
                "{}: {}\n  {tree}",
                reading.action(grammar),
                spell(grammar, &sentence)
            ));
        }
        notes
    }
}

/// The first reduction's item, with each item that competes with it.
fn competing_items(graph: &Graph, conflict: &Conflict) -> Vec<[Item; 2]> {
    let grammar = graph.grammar;
    let complete = |&rule| Item {
        rule,
        dot: grammar.rules[rule].body.len() as u32,
    };
    let mut rivals: Vec<_> = conflict.rules[1..].iter().map(complete).collect();
    if rivals.is_empty() {
        rivals = Closure::new(grammar)
            .of(&graph.table.states()[conflict.state].kernel)
            .to_vec();
        rivals
            .retain(|item| item.next_symbol(grammar) == Some(Symbol::Terminal(conflict.terminal)));
    }
    rivals
        .into_iter()
        .map(|rival| [complete(&conflict.rules[0]), rival])
        .collect()
}

/// A path to each of two competing items, with the same stack if one is found.
fn shortest_paths(
    graph: &Graph,
    conflict: &Conflict,
    pairs: &[[Item; 2]],
) -> Option<(Kind, [(Item, Path); 2])> {
    let &[a, b] = pairs.first()?;
    let with_lookahead = |item: Item, stack: Option<&[StateId]>| {
        let wanted = item
            .rest(graph.grammar)
            .is_empty()
            .then_some(conflict.terminal);
        Some((
            item,
            path::find(graph, &[conflict.state], item, wanted, stack)?,
        ))
    };
    if let (Some(first), Some(second)) = (with_lookahead(a, None), with_lookahead(b, None)) {
        return Some(
            if let Some(second) = with_lookahead(b, Some(&first.1.stack)) {
                (Kind::Undecided, [first, second])
            } else if let Some(first) = with_lookahead(a, Some(&second.1.stack)) {
                (Kind::Undecided, [first, second])
            } else {
                (Kind::Merged, [first, second])
            },
        );
    }
    let first = path::find(graph, &[conflict.state], a, None, None)?;
    let second = path::find(graph, &[conflict.state], b, None, Some(&first.stack))?;
    Some((Kind::Spurious, [(a, first), (b, second)]))
}

fn spell(grammar: &Grammar, sentence: &[Word]) -> String {
    let dot = sentence
        .iter()
        .position(|&word| word == Word::Dot)
        .unwrap_or(0);
    let shown = dot.saturating_sub(MOST_WORDS)..sentence.len().min(dot + MOST_WORDS);
    let mut words = Vec::new();
    words.extend((shown.start > 0).then(|| "...".to_owned()));
    words.extend(sentence[shown.clone()].iter().map(|word| match *word {
        Word::Symbol(symbol) => grammar.spelling(symbol),
        Word::Dot => DOT.to_owned(),
        Word::Open => "⟨".to_owned(),
        Word::Close => "⟩".to_owned(),
    }));
    words.extend((shown.end < sentence.len()).then(|| "...".to_owned()));
    match words.is_empty() {
        true => "ε".to_owned(),
        false => words.join(" ").replace("⟨ ", "⟨").replace(" ⟩", "⟩"),
    }
}
