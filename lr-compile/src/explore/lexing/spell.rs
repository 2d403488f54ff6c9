//! Other spellings of a word.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{Bytes, WordId, Words};

/// How to choose where a spelling leaves a choice.
pub enum Style<'r> {
    Plain,
    /// Any of these bytes if one will do, and else any at all.
    Random(Bytes, &'r mut Rng),
}

impl Words<'_> {
    /// A spelling with a byte from each set of `shape`, and the bytes that can follow it.
    pub fn spell(
        &self,
        word: WordId,
        shape: &[Bytes],
        mut style: Style<'_>,
    ) -> Option<(Vec<u8>, Bytes)> {
        let (word, nodes) = (&self.all[word], &self.product.nodes);
        let ends = self.product.ends.get(&self.readings[word.reading])?;
        // From the end backwards, the nodes from which the rest of the shape completes the word.
        let mut layers = vec![FxHashSet::from_iter(ends.iter().copied())];
        for &allowed in shape.get(1..)?.iter().rev() {
            let sources = layers.last()?.iter().flat_map(|&to| &nodes[to].sources);
            let sources = sources.filter(|edge| !edge.0.and(allowed).is_empty());
            let layer = FxHashSet::from_iter(sources.map(|edge| edge.1));
            if layer.is_empty() {
                return None;
            }
            layers.push(layer);
        }
        let (mut node, mut text) = (word.start?, Vec::new());
        for (&allowed, layer) in shape.iter().zip(layers.iter().rev()) {
            let edges = &nodes[node].edges;
            let open = edges.iter().filter(|edge| layer.contains(&edge.1));
            let bytes = open.fold(Bytes::NONE, |all, edge| all.or(edge.0));
            let byte = match (bytes.and(allowed), &mut style) {
                (Bytes::NONE, _) => return None,
                (bytes, Style::Plain) => bytes.plainest().1,
                (bytes, Style::Random(liked, random)) => match bytes.and(*liked) {
                    Bytes::NONE => bytes.pick(random),
                    liked => liked.pick(random),
                },
            };
            node = edges.iter().find(|edge| edge.0.contains(byte))?.1;
            text.push(byte);
        }
        Some((text, nodes[node].end?.follow.allowed))
    }
}
