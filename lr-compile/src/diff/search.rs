//! Looks for a change where the graph can neither show one nor rule it out.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::witness::Judge;
use crate::explore::{Paths, Sentence, Writer};

/// The steps that listing sentences may take, and the bytes past which it stops anyway.
const EFFORT: usize = 200_000;
const DEEPEST: usize = 256;
/// How many sentences are tried with every value at its limits, and how many at random.
const THOROUGH: usize = 300;
const RANDOM: usize = 1000;

/// A change of fewer bytes than any `known`. Or else the depth: every sequence of tokens whose
/// shortest spelling has at most so many bytes has been tried.
pub fn search(
    paths: &Paths<'_>,
    of_new: &Paths<'_>,
    judge: &Judge<'_>,
    known: Option<usize>,
) -> Result<Vec<u8>, usize> {
    let mut found = Vec::new();
    let (mut effort, mut depth) = (EFFORT, 0);
    for bytes in 0..known.unwrap_or(DEEPEST + 1) {
        let Some(sentences) = paths.of_length(bytes, &mut effort) else {
            break;
        };
        found.extend(sentences.iter().find_map(|it| judge.try_short(it).ok()));
        if !found.is_empty() {
            break;
        }
        depth = bytes.min(paths.complete_below().saturating_sub(1));
    }
    let limit = known.unwrap_or(usize::MAX);
    let thorough = covering(paths, limit).take(THOROUGH);
    found.extend(
        thorough
            .filter_map(|it| judge.try_values(&it))
            .take(THOROUGH / 10),
    );

    // What the new blob has added may be a longer reading of bytes that the old one accepts too.
    let mut random = Rng::with_seed(0);
    let theirs = Writer::new(of_new.graph, 0);
    for (paths, writer) in [(of_new, &theirs), (paths, &judge.writer)] {
        let mut sentences = Vec::from_iter(covering(paths, limit).take(RANDOM));
        let covered = sentences.len();
        sentences.extend((0..RANDOM).filter_map(|turn| paths.random(&mut random, 2 + turn % 24)));
        for (index, sentence) in sentences.iter().enumerate() {
            let mut draft = writer.draft(sentence);
            for piece in draft.iter_mut().filter(|_| index >= covered) {
                if random.bool() {
                    writer.vary(piece, &mut random);
                }
            }
            let short = writer.truncated(&draft);
            for mut draft in [draft].into_iter().chain(short) {
                let Some((input, _)) = writer.mend(&mut draft, None) else {
                    continue;
                };
                // Two in a row show whether a record still ends where it did.
                let twice = (index < covered).then(|| input.repeat(2));
                found.extend(judge.try_bytes(input).or_else(|| judge.try_bytes(twice?)));
            }
        }
    }
    found.sort_by_key(Vec::len);
    let shortened = found
        .into_iter()
        .take(THOROUGH / 10)
        .map(|it| judge.shorten(it));
    let shortest = shortened.min_by_key(Vec::len);
    shortest.filter(|input| input.len() < limit).ok_or(depth)
}

/// Sentences of fewer than `limit` bytes that between them reach all that they can, shortest first.
fn covering<'p>(paths: &'p Paths<'_>, limit: usize) -> impl Iterator<Item = Sentence> + 'p {
    let mut reached = BTreeSet::new();
    let edges = paths.useful_edges().into_iter();
    let is_new = move |&(_, edge): &(usize, usize)| {
        let before = reached.len();
        reached.extend(paths.graph.edges[edge].trail.goals.iter().copied());
        reached.len() > before
    };
    (edges.take_while(move |edge| edge.0 < limit).filter(is_new)).map(|edge| paths.through(edge.1))
}
