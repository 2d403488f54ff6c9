//! Output that any terminal understands: text, CR LF, backspace and the bell.

use core::fmt::Write;

/// Failed writes are dropped: a lost echo must not decide whether a command runs.
pub(super) struct Screen<'a>(pub &'a mut dyn Write);

impl Screen<'_> {
    pub fn text(&mut self, text: &str) {
        let _ = self.0.write_str(text);
    }

    /// Whole characters of UTF-8.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.text(str::from_utf8(bytes).unwrap_or(""));
    }

    pub fn line(&mut self, text: &str) {
        self.text(text);
        self.end_line();
    }

    pub fn end_line(&mut self) {
        self.text("\r\n");
    }

    pub fn bell(&mut self) {
        self.text("\x07");
    }

    pub fn blanks(&mut self, columns: usize) {
        (0..columns).for_each(|_| self.text(" "));
    }

    pub fn back(&mut self, columns: usize) {
        (0..columns).for_each(|_| self.text("\x08"));
    }

    /// By hand, since `core`'s padding of numbers is large and can panic.
    pub fn number(&mut self, number: usize) {
        let mut unit = 10usize.wrapping_pow(number.checked_ilog10().unwrap_or(0));
        while let Some(leading) = number.checked_div(unit) {
            self.bytes(&[b'0' + (leading % 10) as u8]);
            unit /= 10;
        }
    }
}

pub(super) fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// Every character counts as one column.
pub(super) fn columns(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| starts_character(byte)).count()
}
