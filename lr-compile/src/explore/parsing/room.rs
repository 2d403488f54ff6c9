//! Whether the new text buffer has room for whatever the old one holds.

use crate::explore::{NEW, OLD};

/// In place of a symbol's number: the token that has yet to be shifted.
const IN_HAND: usize = usize::MAX / 2;
/// More than any buffer holds. It stands for every excess that is too large.
const HOPELESS: i64 = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Room {
    /// For each text of a token, the symbol of each side that keeps it, until it is released.
    texts: Vec<[Option<usize>; 2]>,
    /// The bytes that each side has set aside for lists and for the grammar's texts, by symbol.
    reserved: [Vec<(usize, i64)>; 2],
    /// At most how many more of those the new side has than the old, beneath the context.
    excess: i64,
}

/// One side's buffer as it sets bytes aside. The other side does so a little earlier or later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Moment {
    reserved: i64,
    /// Whether the new side may keep a text at its moment that the old one does not at its own.
    is_behind: bool,
}

impl Moment {
    pub fn lay_on(&mut self, lower: &Room, which: usize) {
        self.reserved += lower.total(which);
    }
}

impl Room {
    fn total(&self, which: usize) -> i64 {
        self.reserved[which].iter().map(|it| it.1).sum()
    }

    fn excess(&self) -> i64 {
        self.excess + self.total(NEW) - self.total(OLD)
    }

    /// Whether the new side keeps a text that the old one is finished with.
    pub fn keeps_more_text(&self) -> bool {
        (self.texts.iter()).any(|text| text[OLD].is_none() && text[NEW].is_some())
    }

    /// Whether the new buffer, which is `spare` bytes larger, has as much left for a token.
    pub fn suffices(&self, spare: i64) -> bool {
        !self.keeps_more_text() && self.excess() <= spare
    }

    /// The same for bytes that the two sides set aside.
    pub fn suffices_at(&self, [old, new]: [Moment; 2], spare: i64) -> bool {
        !old.is_behind && !new.is_behind && self.excess + new.reserved - old.reserved <= spare
    }

    pub fn read_text(&mut self, by_both: bool) {
        self.texts.push([Some(IN_HAND), by_both.then_some(IN_HAND)]);
    }

    pub fn shift(&mut self, which: usize, symbol: usize) {
        for text in &mut self.texts {
            text[which] = text[which].map(|at| if at >= IN_HAND { symbol } else { at });
        }
    }

    pub fn reserve(&mut self, which: usize, symbol: usize, bytes: usize, is_first: bool) -> Moment {
        self.reserved[which].push((symbol, bytes as i64));
        let is_kept = |at: Option<usize>| at.is_some_and(|at| at < IN_HAND);
        let is_doubtful = |text: &[Option<usize>; 2]| match which {
            OLD => text[OLD].is_none() && text[NEW].is_some(),
            _ => is_first && is_kept(text[NEW]),
        };
        Moment {
            reserved: self.total(which),
            is_behind: self.texts.iter().any(is_doubtful),
        }
    }

    /// Gives this symbol whatever those after it keep.
    pub fn merge(&mut self, which: usize, symbol: usize) {
        for text in &mut self.texts {
            text[which] = text[which].map(|at| if at < IN_HAND { at.min(symbol) } else { at });
        }
        let reserved = &mut self.reserved[which];
        let first = reserved.partition_point(|it| it.0 < symbol);
        let bytes: i64 = reserved.drain(first..).map(|it| it.1).sum();
        reserved.extend((bytes > 0).then_some((symbol, bytes.min(HOPELESS))));
    }

    /// Frees what this symbol and those after it keep.
    pub fn release(&mut self, which: usize, symbol: usize) {
        for text in &mut self.texts {
            text[which].take_if(|at| (symbol..IN_HAND).contains(at));
        }
        self.reserved[which].retain(|it| it.0 < symbol);
    }

    pub fn simplify(&mut self) {
        self.texts.retain(|text| *text != [None; 2]);
        self.texts.dedup();
    }

    /// What a context on top of this needs to know.
    pub fn top(&self) -> Self {
        let excess = match self.excess() {
            excess @ ..=0xFFFF => excess.max(0),
            _ => HOPELESS,
        };
        let in_hand = self.texts.iter().filter(|text| text[OLD] == Some(IN_HAND));
        Self {
            texts: in_hand.copied().collect(),
            excess,
            ..Self::default()
        }
    }

    pub fn lay_on(&mut self, lower: &Self, depths: [usize; 2]) {
        for text in &mut self.texts {
            *text = [OLD, NEW]
                .map(|which| text[which].map(|symbol| IN_HAND.min(symbol + depths[which])));
        }
        let kept = lower.texts.iter().filter(|text| text[OLD] != Some(IN_HAND));
        self.texts.splice(..0, kept.copied());
        for (which, reserved) in self.reserved.iter_mut().enumerate() {
            reserved.iter_mut().for_each(|it| it.0 += depths[which]);
            reserved.splice(..0, lower.reserved[which].iter().copied());
        }
        self.excess = lower.excess;
    }
}
