//! Output that any terminal understands: text, CR LF, backspace and the bell.

use super::text::{encode, take_character};
use core::fmt::Write;

const UNITS: [u32; 10] = [
    1_000_000_000,
    100_000_000,
    10_000_000,
    1_000_000,
    100_000,
    10_000,
    1_000,
    100,
    10,
    1,
];

/// Failed writes are dropped: a lost echo must not decide whether a command runs.
///
/// A `dyn Write` would link `core`'s formatting, through its table of methods.
pub(super) trait Screen: Write {
    #[inline(never)]
    fn text(&mut self, text: &str) {
        let _ = self.write_str(text);
    }

    /// Whole characters of UTF-8. They go one by one, since that needs no validation.
    #[inline(never)]
    fn bytes(&mut self, mut bytes: &[u8]) {
        while let Some(character) = take_character(&mut bytes) {
            self.text(encode(character, &mut [0; 4]));
        }
    }

    fn between(&mut self, open: &str, bytes: &[u8], close: &str) {
        self.text(open);
        self.bytes(bytes);
        self.text(close);
    }

    fn line(&mut self, text: &str) {
        self.text(text);
        self.end_line();
    }

    #[inline(never)]
    fn end_line(&mut self) {
        self.text("\r\n");
    }

    fn bell(&mut self) {
        self.text("\x07");
    }

    #[inline(never)]
    fn blanks(&mut self, columns: usize) {
        (0..columns).for_each(|_| self.text(" "));
    }

    #[inline(never)]
    fn back(&mut self, columns: usize) {
        (0..columns).for_each(|_| self.text("\x08"));
    }

    /// By subtraction, since `core`'s padding of numbers can panic and small cores cannot divide.
    #[inline(never)]
    fn number(&mut self, number: u32) {
        let mut rest = number;
        for &unit in &UNITS {
            let mut digit = b'0';
            while let Some(less) = rest.checked_sub(unit) {
                (rest, digit) = (less, digit + 1);
            }
            if unit <= number.max(1) {
                self.bytes(&[digit]);
            }
        }
    }
}

impl<W: Write> Screen for W {}
