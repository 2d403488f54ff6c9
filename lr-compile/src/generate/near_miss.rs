//! Records with one thing wrong.

use fastrand::Rng;
use lr_core_nostd::ErrorKind;
use lr_core_nostd::format::kind;

use super::ending::Endings;
use crate::explore::{Draft, Origin, Paths, Writer};

/// Most damage leaves some records valid, or takes the next record with it.
const ATTEMPTS: usize = 32;

/// The most tokens that an item of a list is taken to have, with its separator.
const LONGEST_ITEM: usize = 8;

pub struct NearMisses<'g> {
    pub paths: &'g Paths<'g>,
    pub writer: &'g Writer<'g>,
    pub endings: &'g Endings<'g>,
}

impl NearMisses<'_> {
    pub fn close(&self, bytes: Vec<u8>) -> Option<Vec<u8>> {
        self.endings.close(&bytes, false)
    }

    /// A record that has a full list, with one item more.
    pub fn overfill(&self, draft: &Draft) -> Option<Vec<u8>> {
        let ends = (1..draft.len()).rev().take(ATTEMPTS);
        let mut items = ends.flat_map(|end| (1..=end.min(LONGEST_ITEM)).map(move |n| end - n..end));
        items.find_map(|item| {
            let mut longer = [&draft[..item.end], &draft[item.start..]].concat();
            let bytes = self.writer.write(&mut longer).0;
            let error = self.writer.device.run(&bytes).errors.first()?.kind;
            self.close(bytes).filter(|_| error == ErrorKind::TooMany)
        })
    }

    /// The record with each of its counts and checksums in turn off by one.
    pub fn forgeries(&self, draft: &Draft) -> Vec<Vec<u8>> {
        let forge = |index: usize| self.close(self.forge(draft.clone(), index, 1)?);
        (0..draft.len()).filter_map(forge).collect()
    }

    /// Flips `bits` of a piece, if it is a count or a checksum.
    fn forge(&self, mut draft: Draft, index: usize, bits: i128) -> Option<Vec<u8>> {
        let piece = &mut draft[index];
        let is_derived = piece.token.is(kind::CHECKSUM) || piece.origin == Origin::Count;
        let wrong = piece.amount.filter(|_| is_derived)? ^ bits;
        piece.origin = Origin::Forged;
        (self.writer.set(piece, wrong)).then(|| self.writer.write(&mut draft).0)
    }

    pub fn damage(&self, draft: &Draft, random: &mut Rng) -> Option<Vec<u8>> {
        (0..ATTEMPTS).find_map(|_| self.close(self.damage_once(draft.clone(), random)?))
    }

    fn damage_once(&self, mut draft: Draft, random: &mut Rng) -> Option<Vec<u8>> {
        let tokens = draft.iter().take_while(|it| it.token.terminal != 0).count();
        let index = random.usize(..tokens.max(1));
        draft.get(index)?;
        let forged = self.forge(draft.clone(), index, 1 << random.u8(..8));
        // Counts and checksums are otherwise made right again, so that the parser meets the damage.
        match random.u8(..7) {
            _ if forged.is_some() && random.bool() => return forged,
            0 => drop(draft.remove(index)),
            1 => draft.insert(index, draft[index].clone()),
            2 if index + 1 < tokens => draft.swap(index, index + 1),
            3 => drop(draft.drain(index..tokens)),
            4 => {
                let other = self.writer.draft(&self.paths.random(random, 8)?);
                let strangers = other.into_iter().filter(|it| it.token.terminal != 0);
                let replaced = index..index + random.usize(..2);
                draft.splice(replaced, random.choice(Vec::from_iter(strangers)));
            }
            _ => {
                let text = &mut draft[index].text;
                let byte = match text.iter().all(u8::is_ascii_graphic) {
                    true => random.u8(b' '..=b'~'),
                    false => random.u8(..),
                };
                let at = random.usize(..text.len().max(1));
                let replaced = at..text.len().min(at + random.usize(..2));
                text.splice(replaced, random.bool().then_some(byte));
            }
        }
        Some(self.writer.write(&mut draft).0)
    }
}
