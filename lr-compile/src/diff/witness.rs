//! Turns a doubt into an input that shows it on the real driver.

use crate::explore::{
    Device, Doubt, Draft, EdgeId, Graph, NEW, Paths, Run, Sentence, Writer, furthest,
};

/// Enough to pass any limit of 16 bits.
const MOST_PAYLOAD: u32 = 1 << 16;
/// For one doubt, the edges whose shortest sentence is tried, and the neighbours of the first.
const MOST_EDGES: usize = 12;
const MOST_NEIGHBOURS: usize = 48;
/// Longer inputs are not shortened byte by byte.
const MOST_TO_SHORTEN: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    /// The other blob refuses the input, or gives other calls.
    Change,
    Refusal,
}

pub struct Judge<'g> {
    pub writer: Writer<'g>,
    other: Device<'g>,
    sought: Sought,
}

fn shorter(one: Option<Vec<u8>>, other: Option<Vec<u8>>) -> Option<Vec<u8>> {
    one.into_iter().chain(other).min_by_key(Vec::len)
}

impl<'g> Judge<'g> {
    pub fn new(graph: &'g Graph<'g>, other: Device<'g>, sought: Sought) -> Self {
        Self {
            writer: Writer::new(graph, MOST_PAYLOAD),
            other,
            sought,
        }
    }

    /// The input, if its run was accepted and the other blob's is what is sought.
    fn keep(&self, (input, ours): (Vec<u8>, Run)) -> Option<Vec<u8>> {
        let theirs = ours.is_accepted().then(|| self.other.run(&input))?;
        let differs = || self.writer.device.calls(&ours) != self.other.calls(&theirs);
        (!theirs.is_accepted() || self.sought == Sought::Change && differs()).then_some(input)
    }

    pub fn try_bytes(&self, input: Vec<u8>) -> Option<Vec<u8>> {
        let run = self.writer.device.run(&input);
        self.keep((input, run))
    }

    pub fn try_draft(&self, draft: &mut Draft, pinned: Option<usize>) -> Option<Vec<u8>> {
        self.keep(self.writer.mend(draft, pinned)?)
    }

    /// `edges` are those that raise the doubt, each after the bytes of its shortest sentence.
    pub fn witness(
        &self,
        paths: &Paths<'_>,
        doubt: Doubt,
        edges: &[(usize, EdgeId)],
    ) -> Option<Vec<u8>> {
        let mut best = None;
        match doubt {
            Doubt::Stack => {
                let too_deep = paths.reaching(NEW, paths.graph.stack_sizes()[NEW] + 1)?;
                return self.try_draft(&mut self.writer.draft(&too_deep), None);
            }
            // More room for leading zeros is nothing to tell of.
            Doubt::Text if self.sought == Sought::Refusal => return None,
            _ => {}
        }
        for &(bytes, edge) in edges.iter().take(MOST_EDGES) {
            if best
                .as_ref()
                .is_some_and(|best: &Vec<u8>| best.len() <= bytes)
            {
                break;
            }
            let sentence = paths.through(edge);
            best = shorter(
                best,
                match doubt {
                    Doubt::Text => self.try_padding(&sentence),
                    _ => self.try_values(&sentence),
                },
            );
        }
        let mut neighbours = paths.neighbours(edges.first()?.1, MOST_NEIGHBOURS);
        let best = best.or_else(|| neighbours.find_map(|it| self.try_values(&it)))?;
        Some(self.shorten(best))
    }

    /// The sentence in its shortest spelling, and then with values that can be told apart.
    pub fn try_short(&self, sentence: &Sentence) -> Result<Vec<u8>, Draft> {
        let mut draft = self.writer.draft(sentence);
        if let Some(input) = self.try_draft(&mut draft, None) {
            return Ok(input);
        }
        let plain = draft.clone();
        let valued = draft.iter_mut().filter(|it| it.token.coding.is_some());
        (valued.enumerate()).for_each(|(place, piece)| self.writer.set_apart(piece, place));
        match self.writer.mend(&mut draft, None) {
            Some(written) => self.keep(written).ok_or(draft),
            None => Err(plain),
        }
    }

    /// The same, and then with each value in turn at its limits.
    pub fn try_values(&self, sentence: &Sentence) -> Option<Vec<u8>> {
        let draft = match self.try_short(sentence) {
            Ok(input) => return Some(input),
            Err(draft) => draft,
        };
        let mut best = None;
        for index in 0..draft.len() {
            best = shorter(best, self.try_amounts(&draft, index));
            for oddity in self.writer.oddities(&draft[index]) {
                let mut draft = draft.clone();
                draft[index] = oddity;
                best = shorter(best, self.try_draft(&mut draft, Some(index)));
            }
        }
        best
    }

    fn try_amounts(&self, draft: &Draft, index: usize) -> Option<Vec<u8>> {
        let [least, most] = self.writer.limits(draft, index)?;
        let attempt = |amount| self.keep(self.writer.with_amount(draft, index, amount)?);
        let smallest = 0.max(least).min(most);
        let nearest = |end: i128| {
            let at_end = attempt(end)?;
            let last_alike = furthest(smallest, end, |amount| attempt(amount).is_none());
            attempt(last_alike + (end - smallest).signum()).or(Some(at_end))
        };
        attempt(smallest).or_else(|| shorter(nearest(most), nearest(least)))
    }

    /// The sentence with one value as long as the text buffer allows, or as short as shows a change.
    fn try_padding(&self, sentence: &Sentence) -> Option<Vec<u8>> {
        let mut draft = self.writer.draft(sentence);
        self.writer.mend(&mut draft, None)?;
        let attempts = (0..draft.len()).filter_map(|index| {
            let pad = |zeros: i128| {
                let mut draft = draft.clone();
                let amount = draft[index]
                    .amount
                    .unwrap_or(draft[index].token.range.nearest(1));
                self.writer
                    .set_padded(&mut draft[index], amount, zeros as usize)
                    .then_some(())?;
                self.writer.mend(&mut draft, Some(index))
            };
            let most = furthest(0, u16::MAX.into(), |zeros| {
                zeros < u16::MAX.into() && pad(zeros).is_some()
            });
            let attempt = |zeros| self.keep(pad(zeros)?);
            attempt(most)?;
            attempt(furthest(0, most, |zeros| attempt(zeros).is_none()) + 1)
        });
        attempts
            .min_by_key(Vec::len)
            .or_else(|| self.try_values(sentence))
    }

    /// Drops bytes for as long as the input calls the same actions, and fails in the same way.
    pub fn shorten(&self, mut input: Vec<u8>) -> Vec<u8> {
        let character = |input: &[u8]| {
            let records = self.writer.device.run(input).records;
            let actions = records.iter().flat_map(|it| &it.calls).map(|it| it.action);
            let error = self.other.run(input).errors.first().map(|it| it.kind);
            (Vec::from_iter(actions), error)
        };
        let wanted = character(&input);
        let mut end = if input.len() > MOST_TO_SHORTEN {
            0
        } else {
            input.len()
        };
        while end > 0 {
            let cut = |count| self.try_bytes([&input[..end - count], &input[end..]].concat());
            match (1..=end.min(2))
                .filter_map(cut)
                .find(|it| character(it) == wanted)
            {
                Some(shorter) => (end, input) = (shorter.len(), shorter),
                None => end -= 1,
            }
        }
        input
    }
}
