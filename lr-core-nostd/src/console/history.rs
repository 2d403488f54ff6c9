//! The latest lines, as many as fit.

use super::line::remove;
use heapless::Vec;

pub(super) struct History<const N: usize> {
    /// How many lines back the one on the screen is.
    age: usize,
    /// Oldest first, each with a LF after it.
    lines: Vec<u8, N>,
}

impl<const N: usize> History<N> {
    pub const NEW: Self = Self {
        age: 0,
        lines: Vec::new(),
    };

    pub fn remember(&mut self, line: &[u8]) {
        if line.len() >= N || self.line(1) == Some(line) {
            return;
        }
        if let Some(short) = (self.lines.len() + line.len()).checked_sub(N) {
            let rest = self.lines.iter().skip(short);
            let end = short + rest.take_while(|&&byte| byte != b'\n').count();
            remove(&mut self.lines, 0..end + 1);
        }
        for &byte in line.iter().chain(b"\n") {
            let _ = self.lines.push(byte);
        }
    }

    pub fn rewind(&mut self) {
        self.age = 0;
    }

    pub fn older(&mut self) -> Option<&[u8]> {
        self.line(self.age + 1)?;
        self.age += 1;
        self.line(self.age)
    }

    pub fn newer(&mut self) -> Option<&[u8]> {
        self.age = self.age.checked_sub(1)?;
        self.line(self.age)
    }

    /// The line of age 0 is the empty one after the last LF.
    fn line(&self, age: usize) -> Option<&[u8]> {
        self.lines.rsplit(|&byte| byte == b'\n').nth(age)
    }
}
