//! Ends a record so that the next one can follow it.

use crate::explore::{Paths, Writer};

/// How many of the shortest records are looked at for a terminator.
const SAMPLES: usize = 32;

pub struct Endings<'g> {
    writer: &'g Writer<'g>,
    /// Where records follow each other, a valid one.
    sample: Option<Vec<u8>>,
    /// What may be put after a record, starting with nothing.
    suffixes: Vec<Vec<u8>>,
}

impl<'g> Endings<'g> {
    pub fn new(paths: &'g Paths<'g>, writer: &'g Writer<'g>, streams: bool) -> Self {
        let edges = paths.useful_edges().into_iter().filter(|_| streams);
        let drafts = edges.map(|edge| writer.draft(&paths.through(edge.1)));
        let sample = (drafts.clone()).find_map(|mut draft| Some(writer.mend(&mut draft, None)?.0));
        let mut lasts = drafts.take(SAMPLES).filter_map(|mut draft| draft.pop());
        let terminator = lasts.find(|piece| piece.token.terminal == 0);
        // A text that can hold line ends may need a blank line after it.
        let line_ends = [&b"\n"[..], b"\r\n", b"\r\n\r\n"].map(Vec::from);
        let own = [Vec::new()].into_iter().chain(terminator.map(|it| it.text));
        Self {
            writer,
            sample,
            suffixes: own.chain(line_ends).collect(),
        }
    }

    /// The bytes, with whatever end they need, if they are one record that is valid or not as wanted,
    /// and leaves the next alone.
    pub fn close(&self, bytes: &[u8], is_valid: bool) -> Option<Vec<u8>> {
        let device = &self.writer.device;
        let (errors, records) = (usize::from(!is_valid), usize::from(is_valid));
        let Some(sample) = &self.sample else {
            let run = device.run(bytes);
            let is_one = (run.errors.len(), run.records.len()) == (errors, records);
            return is_one.then(|| bytes.to_vec());
        };
        let ended = self.suffixes.iter().map(|it| [bytes, it].concat());
        let mut open = None;
        for input in ended {
            let run = device.run(&input);
            if (run.errors.len(), run.records.len()) != (errors, records) {
                continue;
            } else if run.is_closed {
                return Some(input);
            }
            // Some records end only when the next one starts.
            let both = device.run(&[&input[..], sample].concat());
            // After an error, one that has lost its start would be passed over in silence.
            let is_seen = || is_valid || device.run(&input.repeat(2)).errors.len() == 2;
            if (both.errors.len(), both.records.len()) == (errors, records + 1) && is_seen() {
                open = open.or(Some(input));
            }
        }
        open
    }
}
