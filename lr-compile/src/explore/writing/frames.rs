//! What a sender works out: counts, checksums and the coding of a frame.

use lr_core_nostd::Features;
use lr_core_nostd::format::framing::{ending, sum};
use lr_core_nostd::format::kind;
use lr_core_nostd::format::step::region;
use lr_core_nostd::survey;

use super::layout::{Field, Layout, Region};
use super::{Draft, Origin, Piece, Writer};

/// How many longer fillings of a region are tried, for one whose count can be written.
const MOST_FILLINGS: usize = 300;

impl Piece {
    fn len(&self) -> usize {
        self.gap.len() + self.text.len() + self.payload.len()
    }
}

impl Writer<'_> {
    fn layout(&self, draft: &Draft) -> Layout {
        match self.tables.uses(Features::FRAMES) {
            true => Layout::of(self.tables, draft),
            false => Layout::default(),
        }
    }

    fn set_field(&self, draft: &mut Draft, field: Field, value: i128) -> bool {
        let piece = &mut draft[field.piece];
        match field.bits {
            Some(bits) if bits.range().contains(value) => bits.write(&mut piece.text, value),
            Some(_) => return false,
            None => return self.set(piece, value),
        }
        true
    }

    /// Gives each region the count of what it holds.
    pub(super) fn fill_in_counts(&self, draft: &mut Draft) {
        let layout = self.layout(draft);
        for region in layout
            .regions
            .iter()
            .filter(|it| it.bound.kind != region::OPEN)
        {
            let count = region.count.map(|it| layout.fields[it]);
            if count.is_some_and(|it| draft[it.piece].origin == Origin::Forged) {
                continue;
            }
            self.fill_in_count(draft, region, count);
        }
    }

    /// Where no count will do, a piece of any length is made to fit.
    fn fill_in_count(&self, draft: &mut Draft, region: &Region, count: Option<Field>) {
        let (factor, offset) = (region.bound.factor.max(1), region.bound.offset);
        let length = |draft: &Draft| {
            draft[region.pieces.clone()]
                .iter()
                .map(Piece::len)
                .sum::<usize>() as i128
        };
        let is_elastic = |it: &Piece| it.token.has_payload() || it.token.is(kind::TEXT);
        let filler = (region.pieces.clone().rev())
            .find(|&at| is_elastic(&draft[at]) && draft[at].origin == Origin::Free);
        for attempt in 0..MOST_FILLINGS {
            let (wanted, spare) = (
                (length(draft) - offset).div_euclid(factor),
                (length(draft) - offset).rem_euclid(factor),
            );
            let range = count.map_or(super::Range(0, 0), |it| it.range);
            // With nothing to adjust, a count that is out of range is still the right one.
            let is_allowed = spare == 0 && (range.contains(wanted) || filler.is_none());
            if is_allowed && count.is_none_or(|it| self.set_field(draft, it, wanted)) {
                let whole = count.filter(|it| it.bits.is_none());
                whole
                    .into_iter()
                    .for_each(|it| draft[it.piece].origin = Origin::Count);
                return;
            }
            let Some(filler) = filler else { return };
            let next = match attempt {
                0 if !range.contains(wanted) => range.nearest(wanted),
                _ => wanted + 1,
            };
            let amount = self.length_of(&draft[filler]) + next * factor + offset - length(draft);
            if !self.set(&mut draft[filler], amount) {
                return;
            }
        }
    }

    fn length_of(&self, piece: &Piece) -> i128 {
        let frame = piece.token.coding.map_or(0, |it| it.front + it.back);
        match piece.token.has_payload() {
            true => piece.payload.len() as i128,
            false => piece.text.len() as i128 - frame as i128,
        }
    }

    /// Puts each bit field of a piece that the rules restrict at its least. Returns whether any is.
    pub(super) fn mend_bits(&self, draft: &mut Draft, index: usize) -> bool {
        let mut fields = self.layout(draft).fields;
        fields
            .retain(|it| it.piece == index && it.bits.is_some_and(|bits| bits.range() != it.range));
        fields
            .iter()
            .for_each(|&it| _ = self.set_field(draft, it, it.range.0));
        !fields.is_empty()
    }

    /// The draft with each bit field in turn at its limits, or so far `beyond` them.
    pub fn bits_at_limits(&self, draft: &Draft, beyond: i128) -> Vec<(Draft, usize)> {
        let fields = self
            .layout(draft)
            .fields
            .into_iter()
            .filter(|it| it.bits.is_some());
        let ends = fields.flat_map(|it| [(it, it.range.0 - beyond), (it, it.range.1 + beyond)]);
        Vec::from_iter(ends.filter_map(|(field, value)| {
            let mut draft = draft.clone();
            self.set_field(&mut draft, field, value)
                .then_some((draft, field.piece))
        }))
    }

    /// The draft with each region that reads zeros cut off at its start, and in its middle.
    pub fn truncated(&self, draft: &Draft) -> Vec<Draft> {
        let regions = self.layout(draft).regions.into_iter();
        let padded = regions
            .filter(|it| it.bound.kind == region::PADDED)
            .map(|it| it.pieces);
        let cuts = padded.flat_map(|it| [it.start..it.end, it.start.midpoint(it.end)..it.end]);
        Vec::from_iter(cuts.map(|cut| {
            let mut draft = draft.clone();
            for piece in &mut draft[cut] {
                (piece.gap, piece.text, piece.payload) = Default::default();
                piece.origin = Origin::Chosen;
            }
            draft
        }))
    }

    /// Gives a checksum its value. `starts` says where among the bytes before it each sum started.
    pub(super) fn fill_in_sum(&self, piece: &mut Piece, before: &[u8], starts: &[usize]) {
        let choice = piece.token.coding.map_or(0, |it| it.choice);
        let number = choice >> sum::NUMBER_SHIFT;
        let mut bytes = before[starts.get(number).copied().unwrap_or(0)..].to_vec();
        bytes.extend((choice & sum::MIXES != 0).then_some(choice as u8));
        self.set(
            piece,
            survey::checksum_of(&self.tables.blob, number, &bytes).into(),
        );
    }

    /// A frame as it is on the wire.
    pub(super) fn encode(&self, frame: Vec<u8>) -> Vec<u8> {
        let stuffed = |special: [u8; 2], code: fn(u8) -> u8| {
            let bytes = frame
                .iter()
                .flat_map(|&byte| match special.contains(&byte) {
                    true => vec![special[1], code(byte)],
                    false => vec![byte],
                });
            Vec::from_iter(bytes.chain([special[0]]))
        };
        match self.tables.intake() {
            [ending::COBS, ..] => {
                let mut coded = vec![0; cobs::max_encoding_length(frame.len()) + 2];
                let length = cobs::encode(&frame, &mut coded);
                coded.truncate(length + 1);
                coded
            }
            [ending::SLIP, ..] => stuffed([0xC0, 0xDB], |it| if it == 0xC0 { 0xDC } else { 0xDD }),
            [ending::HDLC, ..] => stuffed([0x7E, 0x7D], |it| it ^ 0x20),
            [ending::HEX, opener, _] => {
                let opener = (opener != 0).then_some(opener as u8);
                let digits = crate::run::hex(&frame).to_uppercase() + "\r\n";
                opener.into_iter().chain(digits.bytes()).collect()
            }
            _ => frame,
        }
    }
}
