//! Input on the host: how it was saved, and the lines around an error.

use std::io::{self, BufRead, BufReader, Read};

use crate::diagnostic::{Source, Span};

/// Reads a UTF-16 code unit in one byte order.
type Unit = fn([u8; 2]) -> u16;

/// Undoes what Windows adds to captured text: a byte-order mark, and UTF-16.
pub fn unwrap_windows_text<'a>(
    mut input: Box<dyn BufRead + 'a>,
) -> io::Result<Box<dyn BufRead + 'a>> {
    // A live source is not kept waiting for more bytes unless it may have sent a mark.
    if !matches!(input.fill_buf()?.first(), Some(0xEF | 0xFE | 0xFF)) {
        return Ok(input);
    }
    let mut head = Vec::new();
    input.by_ref().take(4).read_to_end(&mut head)?;
    // Noise can look like a mark, so UTF-16 must also open with a Latin character.
    let (mark, unit): (_, Option<Unit>) = match head[..] {
        [0xEF, 0xBB, 0xBF, ..] => (3, None),
        [0xFF, 0xFE, 1..=255, 0] => (2, Some(u16::from_le_bytes)),
        [0xFE, 0xFF, 0, 1..=255] => (2, Some(u16::from_be_bytes)),
        _ => (0, None),
    };
    let rest = io::Cursor::new(head.split_off(mark)).chain(input);
    Ok(match unit {
        Some(unit) => Box::new(BufReader::new(Utf16 {
            input: rest,
            unit,
            decoded: io::Cursor::default(),
        })),
        None => Box::new(rest),
    })
}

/// The bytes of a line of hex pairs, which blanks may separate, or else the column that is wrong.
pub fn hex_bytes(line: &[u8]) -> Result<Vec<u8>, usize> {
    let digit = |at: usize| char::from(*line.get(at)?).to_digit(16);
    let (mut bytes, mut at) = (Vec::new(), 0);
    while let Some(first) = line.get(at) {
        if !first.is_ascii_whitespace() {
            let (high, low) = digit(at).zip(digit(at + 1)).ok_or(at + 1)?;
            bytes.push((high << 4 | low) as u8);
            at += 1;
        }
        at += 1;
    }
    Ok(bytes)
}

struct Utf16<R> {
    input: R,
    unit: Unit,
    decoded: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() {
            let (mut units, mut pair) = (Vec::new(), [0; 2]);
            let unfinished = |units: &[u16]| match units.last() {
                Some(0xD800..0xDC00) => units.len() < 8192,
                last => units.len() < 4096 && last != Some(&0x0A),
            };
            while unfinished(&units) && !self.input.fill_buf()?.is_empty() {
                units.push(match self.input.read_exact(&mut pair) {
                    // A capture may be cut short in the middle of a character.
                    Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => 0xFFFD,
                    read => read.map(|()| (self.unit)(pair))?,
                });
            }
            self.decoded = io::Cursor::new(String::from_utf16_lossy(&units).into_bytes());
        }
        self.decoded.read(buffer)
    }
}

/// The latest input, kept to show errors in their lines. Its size does not grow with the input's.
#[derive(Default)]
pub struct Recent {
    bytes: Vec<u8>,
    /// The offset of `bytes`, and the lines that end before it.
    offset: usize,
    lines: usize,
    /// How many of `bytes` those lines cover, since errors come in order.
    counted: usize,
}

impl Recent {
    /// Bytes that are shown on each side of an error, and kept from one chunk to the next.
    const CONTEXT: usize = 60;
    const KEPT: usize = 1 << 16;
    /// As many as fit on a line in hex.
    const BYTES_BEFORE: usize = 16;
    const BYTES_AFTER: usize = 8;

    pub fn push(&mut self, chunk: &[u8]) {
        if self.bytes.len() > 2 * Self::KEPT {
            let old = self.bytes.len() - Self::KEPT;
            self.count_lines(old);
            self.bytes.drain(..old);
            (self.offset, self.counted) = (self.offset + old, self.counted - old);
        }
        self.bytes.extend(chunk);
    }

    fn count_lines(&mut self, to: usize) {
        let ends_line = |&at: &usize| {
            self.bytes[at] == b'\n'
                || self.bytes[at] == b'\r' && self.bytes.get(at + 1) != Some(&b'\n')
        };
        self.lines += (self.counted..to).filter(ends_line).count();
        self.counted = self.counted.max(to);
    }

    /// What is kept from offset `at` on.
    pub fn since(&self, at: usize) -> &[u8] {
        let kept = at
            .checked_sub(self.offset)
            .and_then(|at| self.bytes.get(at..));
        kept.unwrap_or_default()
    }

    /// The bytes of the record at `record` that lie near offset `at`, and where `at` is among them.
    pub fn around(&self, record: usize, at: usize) -> Option<(&[u8], usize)> {
        let start = record.max(at.saturating_sub(Self::BYTES_BEFORE));
        let (bytes, place) = (self.since(start), at.checked_sub(start)?);
        let shown = bytes.get(..bytes.len().min(place + Self::BYTES_AFTER))?;
        (!shown.is_empty() && place <= shown.len()).then_some((shown, place))
    }

    /// The part of its line around offset `at`, that line's number, and where `at` is in the part.
    pub fn excerpt(&mut self, name: &str, at: usize) -> Option<(Source, usize, Span)> {
        let (before, after) = self.bytes.split_at_checked(at.checked_sub(self.offset)?)?;
        let in_line = |byte: &&u8| !matches!(byte, b'\r' | b'\n');
        let start = before.len()
            - before
                .iter()
                .rev()
                .take(Self::CONTEXT)
                .take_while(in_line)
                .count();
        let end = after.iter().take(Self::CONTEXT).take_while(in_line).count();
        let shown = |bytes| {
            String::from_utf8_lossy(bytes)
                .replace(|c: char| c.is_control() && c != '\t', "\u{FFFD}")
        };
        let (left, right) = (shown(&before[start..]), shown(&after[..end]));
        let span = Span::new(
            left.len(),
            left.len() + right.chars().next().map_or(0, char::len_utf8),
        );
        self.count_lines(before.len());
        Some((Source::new(name, left + &right), self.lines + 1, span))
    }
}
