//! Spells a chosen value, by finding bytes for it that the lexer takes.

use fastrand::Rng;
use lr_core_nostd::Features;
use lr_core_nostd::format::{flag, kind, packing};

use super::{Piece, Writer};
use crate::explore::lexing::{Bytes, Style};
use crate::explore::range::Range;
use crate::explore::tables::{Coding, Token};

/// The most zeros that a field of fixed width is padded with.
const MOST_PADDING: usize = 12;

/// Decimals at the ends of what a mantissa and a power of ten can hold, and some between.
const DECIMALS: [&str; 7] = [
    "0.5",
    "-0.001",
    "0.9223372036854775807",
    "1e3",
    "1e8191",
    "1e-8192",
    "-1e8191",
];

/// The ends of what `f32` and `f64` hold, and a number that they round differently.
const FLOATS: [&str; 10] = [
    "0.123456789",
    "-0.1",
    "1e-45",
    "3.4028235e38",
    "-3.4028235e38",
    "4e38",
    "5e-324",
    "1.7976931348623157e308",
    "-1.7976931348623157e308",
    "2e308",
];

/// Texts in which a difference of case, trimming or escapes shows.
const TEXTS: [&str; 11] = [
    "a", "A", "a ", " a", r"\n", r"\\", r"\b", r"\x41", r"\u0041", "''", "\"\"",
];

/// The amount nearest to `end` that `holds`, going out from `start`, which does. Where it holds for
/// some and not for others beyond, this is one that is next to such another.
pub fn furthest(start: i128, end: i128, mut holds: impl FnMut(i128) -> bool) -> i128 {
    if start == end || holds(end) {
        return end;
    }
    let (mut good, mut bad, mut stride) = (start, end, 1);
    while (bad - good).abs() > 1 {
        // Limits are mostly small, so the stride grows until it has passed one.
        let next = good + (bad - good).signum() * stride.min((bad - good).abs() / 2);
        match holds(next) {
            true => (good, stride) = (next, (stride * 4).min(Range::WHOLE.1)),
            false => bad = next,
        }
    }
    good
}

fn digits(mut magnitude: u128, radix: u8) -> Vec<Bytes> {
    let (mut digits, radix) = (Vec::new(), u128::from(radix.clamp(2, 16)));
    while digits.is_empty() || magnitude > 0 {
        let digit = b"0123456789abcdef"[(magnitude % radix) as usize];
        digits.insert(
            0,
            Bytes::one(digit).or(Bytes::one(digit.to_ascii_uppercase())),
        );
        magnitude /= radix;
    }
    digits
}

fn exactly(text: &[u8]) -> Vec<Bytes> {
    text.iter().copied().map(Bytes::one).collect()
}

impl Writer<'_> {
    /// The amounts that a token can be given, unless it has none to choose.
    pub fn amounts(&self, token: &Token) -> Option<Range> {
        match token.coding?.kind {
            kind::CHECKSUM => None,
            kind::PAYLOAD | kind::REST => Some(token.range.and(Range(0, self.most_payload))),
            _ => Some(token.range),
        }
    }

    fn respell(&self, piece: &mut Piece, shape: &[Bytes], style: Style<'_>) -> bool {
        let spelled = self.words.spell(piece.word, shape, style);
        let keep = |spelled| ((piece.text, piece.follow), piece.amount) = (spelled, None);
        spelled.map(keep).is_some()
    }

    /// Spells a piece with this between the two sides of its frame.
    fn fill(&self, piece: &mut Piece, inside: &[Bytes], style: Style<'_>) -> bool {
        let Some(Coding { front, back, .. }) = piece.token.coding else {
            return false;
        };
        let shape = [&vec![Bytes::ALL; front], inside, &vec![Bytes::ALL; back]].concat();
        self.respell(piece, &shape, style)
    }

    /// Gives a piece this amount, even if that is out of range. Returns whether it can be written.
    pub fn set(&self, piece: &mut Piece, amount: i128) -> bool {
        self.set_padded(piece, amount, 0)
    }

    /// The same with at least so many zeros before a number.
    pub fn set_padded(&self, piece: &mut Piece, amount: i128, zeros: usize) -> bool {
        let Some(coding) = piece.token.coding else {
            return false;
        };
        let length = usize::try_from(amount).ok();
        let is_set = match coding.kind {
            kind::TEXT => length
                .is_some_and(|length| self.fill(piece, &vec![Bytes::ALL; length], Style::Plain)),
            _ if piece.token.has_payload() && !(0..=self.most_payload + 1).contains(&amount) => {
                false
            }
            kind::REST => {
                piece.text.clear();
                amount > 0
            }
            kind::FIELD => self.set_field_bytes(piece, coding, amount),
            _ if coding.base == 0 => self.set_raw(piece, coding, amount),
            _ => self.set_digits(piece, coding, amount, zeros),
        };
        if is_set {
            piece.amount = Some(amount);
        }
        if is_set && piece.token.has_payload() {
            let letters = (b'a'..=b'z').cycle();
            piece.payload = letters.take(length.unwrap_or(0)).collect();
            piece.follow = Bytes::ALL;
        }
        is_set
    }

    fn set_field_bytes(&self, piece: &mut Piece, coding: Coding, amount: i128) -> bool {
        let mut bytes = Vec::from_iter(amount.to_le_bytes().into_iter().take(piece.text.len()));
        match coding.base {
            packing::VARINT if amount >= 0 => {
                let last = amount.max(1).ilog2() / 7;
                let byte = |at| (amount >> (7 * at)) as u8 & 0x7F | u8::from(at < last) << 7;
                bytes = (0..=last).map(byte).collect();
            }
            _ if !piece.token.range.contains(amount) => return false,
            packing::BIG_ENDIAN => bytes.reverse(),
            _ => {}
        }
        self.respell(piece, &exactly(&bytes), Style::Plain)
    }

    fn set_raw(&self, piece: &mut Piece, coding: Coding, amount: i128) -> bool {
        let mut widths = (1..=8).filter(|width| amount >> (8 * width) == 0);
        widths.any(|width| {
            let mut bytes = exactly(&amount.to_le_bytes()[..width]);
            if coding.flags & flag::LITTLE_ENDIAN == 0 {
                bytes.reverse();
            }
            self.fill(piece, &bytes, Style::Plain)
        })
    }

    fn set_digits(&self, piece: &mut Piece, coding: Coding, amount: i128, zeros: usize) -> bool {
        let digits = digits(
            amount.unsigned_abs(),
            if coding.kind == kind::FLOAT {
                10
            } else {
                coding.base
            },
        );
        let signs: &[&str] = if amount < 0 { &["-"] } else { &["", "+"] };
        let tails: &[&str] = match coding.kind {
            kind::DECIMAL | kind::FLOAT => &["", ".", ".0", ".00", ".000", ".0000"],
            _ => &[""],
        };
        (zeros..=zeros + MOST_PADDING).any(|zeros| {
            let mut ends = tails
                .iter()
                .flat_map(|tail| signs.iter().map(move |sign| (sign, tail)));
            ends.any(|(sign, tail)| {
                let head = exactly(format!("{sign}{}", "0".repeat(zeros)).as_bytes());
                let inside = [&head, &digits, &exactly(tail.as_bytes())[..]].concat();
                self.fill(piece, &inside, Style::Plain)
            })
        })
    }

    /// Gives a piece the first amount that can be written, from the one in its range nearest to this.
    pub fn set_near(&self, piece: &mut Piece, amount: i128) -> bool {
        self.amounts(&piece.token).is_some_and(|range| {
            let near = range.nearest(amount)..=range.nearest(amount + 128);
            near.into_iter().any(|amount| self.set(piece, amount))
        })
    }

    /// Gives a piece a short value that is neither 0 nor 1, and differs with `place`.
    pub fn set_apart(&self, piece: &mut Piece, place: usize) {
        let Some(coding) = piece.token.coding.filter(|_| !piece.token.has_payload()) else {
            return;
        };
        let letter = Bytes::one(b'b' + (place % 25) as u8);
        let is_char = coding.kind == kind::INTEGER && coding.base == 0;
        if coding.kind == kind::TEXT {
            let length = piece.text.len().saturating_sub(coding.front + coding.back);
            let mut inside = vec![Bytes::ALL; length.max(1)];
            inside[0] = letter.or(Bytes::one(b'2' + (place % 8) as u8));
            self.fill(piece, &inside, Style::Plain);
        } else if !(is_char && self.fill(piece, &[letter], Style::Plain)) {
            self.set_near(piece, 2 + (place % 8) as i128);
        }
    }

    /// The piece with each of the odd values that no amount stands for.
    pub fn oddities(&self, piece: &Piece) -> Vec<Piece> {
        let samples: &[&str] = match piece.token.coding {
            Some(coding) if coding.kind == kind::DECIMAL => &DECIMALS,
            Some(coding) if coding.kind == kind::FLOAT => &FLOATS,
            Some(coding) if coding.kind == kind::TEXT => &TEXTS,
            Some(coding) if coding.kind == kind::INTEGER && coding.base == 0 => &TEXTS[..2],
            _ => &[],
        };
        let spell = |sample: &&str| {
            let (mut piece, inside) = (piece.clone(), exactly(sample.as_bytes()));
            let after_letter = [&[Bytes::ALL], &inside[..]].concat();
            let is_text = piece.token.is(kind::TEXT);
            (self.fill(&mut piece, &inside, Style::Plain)
                || is_text && self.fill(&mut piece, &after_letter, Style::Plain))
            .then_some(piece)
        };
        samples.iter().filter_map(spell).collect()
    }

    /// Gives a piece any of its spellings. Text stays printable where its pattern allows.
    pub fn vary(&self, piece: &mut Piece, random: &mut Rng) {
        let is_payload = piece.token.has_payload();
        if let Some(range) = self.amounts(&piece.token)
            && (is_payload || !piece.token.is(kind::TEXT) && random.bool())
        {
            let bits = random.u32(..=range.0.abs().max(range.1).max(1).ilog2()) + 1;
            let magnitude = random.i128(0..1 << bits);
            let amounts = [
                if random.u8(..4) == 0 {
                    -magnitude
                } else {
                    magnitude
                },
                magnitude,
            ];
            if amounts
                .iter()
                .any(|&it| range.contains(it) && self.set(piece, it))
                || is_payload
            {
                return random.fill(&mut piece.payload);
            }
        }
        let mut lengths = Vec::from_iter(piece.text.len()..piece.text.len() + 12);
        random.shuffle(&mut lengths);
        if piece.token.coding.is_none() && random.bool() {
            lengths.sort_by_key(|&length| std::cmp::Reverse(length));
        }
        let is_binary = |it: Coding| {
            it.kind == kind::FIELD || it.kind != kind::TEXT && it.base == 0 && piece.text.len() > 1
        };
        let liked = if (piece.token.coding).map_or(self.tables.uses(Features::FRAMES), is_binary) {
            Bytes::ALL
        } else {
            Bytes::PRINTABLE
        };
        for length in lengths {
            if self.respell(
                piece,
                &vec![Bytes::ALL; length],
                Style::Random(liked, random),
            ) {
                return;
            }
        }
    }
}
