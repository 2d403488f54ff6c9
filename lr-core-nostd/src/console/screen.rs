//! Output that any terminal understands: text, CR LF, backspace and the bell.

use super::text::{encode, take_character};
use core::fmt::Write;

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
            self.character(character);
        }
    }

    /// A character of ASCII.
    fn byte(&mut self, byte: u8) {
        self.character(byte.into());
    }

    #[inline(never)]
    fn character(&mut self, character: char) {
        self.text(encode(character, &mut [0; 4]));
    }

    #[inline(never)]
    fn between(&mut self, &[open, close]: &[u8; 2], bytes: &[u8]) {
        self.byte(open);
        self.bytes(bytes);
        self.byte(close);
    }

    #[inline(never)]
    fn line(&mut self, text: &str) {
        self.text(text);
        self.end_line();
    }

    #[inline(never)]
    fn end_line(&mut self) {
        self.text("\r\n");
    }

    fn bell(&mut self) {
        self.byte(0x07);
    }

    #[inline(never)]
    fn blanks(&mut self, columns: usize) {
        (0..columns).for_each(|_| self.byte(b' '));
    }

    #[inline(never)]
    fn back(&mut self, columns: usize) {
        (0..columns).for_each(|_| self.byte(0x08));
    }

    /// Doubles its digits for each bit, since `core`'s padding of numbers can panic and small cores
    /// cannot divide.
    #[inline(never)]
    fn number(&mut self, number: i64) {
        let mut bits = number as u64;
        if number < 0 {
            self.byte(b'-');
            bits = bits.wrapping_neg();
        }
        // The lowest comes first.
        let mut digits = heapless::Vec::<u8, 19>::new();
        let _ = digits.push(0);
        for _ in 0..u64::BITS {
            let mut carry = (bits >> 63) as u8;
            bits <<= 1;
            for digit in &mut digits {
                let sum = 2 * *digit + carry;
                (*digit, carry) = if sum < 10 { (sum, 0) } else { (sum - 10, 1) };
            }
            if carry > 0 {
                let _ = digits.push(1);
            }
        }
        digits
            .iter()
            .rev()
            .for_each(|digit| self.byte(b'0' + digit));
    }
}

impl<W: Write> Screen for W {}
