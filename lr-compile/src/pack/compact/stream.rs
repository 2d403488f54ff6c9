//! Writes constants and tables of pairs as one stream of bits, each field as narrow as it can be.

use lr_core_nostd::format::layouts::compact::{MOST_BITS, OFFSET_FIELD};

pub type Pair = (u32, u32);

/// The bits that `value` needs.
pub fn width(value: usize) -> usize {
    (usize::BITS - value.leading_zeros()) as usize
}

/// A table without the zeros at its end, which the reader supplies.
struct Trimmed<'a> {
    pairs: &'a [Pair],
    widths: [usize; 2],
}

impl<'a> Trimmed<'a> {
    fn new(pairs: &'a [Pair]) -> Self {
        let last = pairs.iter().rposition(|&pair| pair != (0, 0));
        let all = pairs.iter().fold((0, 0), |a, b| (a.0 | b.0, a.1 | b.1));
        Self {
            pairs: &pairs[..last.map_or(0, |last| last + 1)],
            widths: [all.0, all.1].map(|bits| width(bits as usize)),
        }
    }

    fn bits(&self) -> usize {
        self.pairs.len() * (self.widths[0] + self.widths[1])
    }
}

/// The bits that a table takes.
pub fn size(pairs: &[Pair]) -> usize {
    Trimmed::new(pairs).bits()
}

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
    bits: usize,
}

impl Writer {
    fn put(&mut self, value: usize, width: usize) {
        let first = self.bits / 8;
        let shifted = ((value as u64) << (self.bits % 8)).to_le_bytes();
        self.bits += width;
        self.bytes.resize(self.bits.div_ceil(8), 0);
        for (byte, part) in self.bytes[first..].iter_mut().zip(shifted) {
            *byte |= part;
        }
    }
}

/// `None` if the stream is too long for its offsets.
pub fn write(constants: &[usize], tables: &[Vec<Pair>]) -> Option<Vec<u8>> {
    let tables: Vec<_> = tables.iter().map(|pairs| Trimmed::new(pairs)).collect();
    let widest = tables.iter().flat_map(|t| t.widths).max().unwrap_or(0);
    let width_bits = width(widest);
    let header = |offset_bits: usize| {
        8 + (constants.len() + tables.len() + 1) * offset_bits + 2 * tables.len() * width_bits
    };
    let body: usize = tables.iter().map(Trimmed::bits).sum();
    let fits = |&bits: &usize| {
        let end = header(bits) + body;
        constants.iter().chain([&end]).all(|&n| width(n) <= bits)
    };
    let offset_bits = (0..=MOST_BITS as usize).find(fits)?;

    let mut out = Writer::default();
    out.put(offset_bits | width_bits << OFFSET_FIELD, 8);
    for &constant in constants {
        out.put(constant, offset_bits);
    }
    let mut offset = header(offset_bits);
    for table in &tables {
        out.put(offset, offset_bits);
        out.put(table.widths[0], width_bits);
        out.put(table.widths[1], width_bits);
        offset += table.bits();
    }
    out.put(offset, offset_bits);
    for table in &tables {
        for &(first, second) in table.pairs {
            out.put(first as usize, table.widths[0]);
            out.put(second as usize, table.widths[1]);
        }
    }
    Some(out.bytes)
}
