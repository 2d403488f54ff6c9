//! The latest lines, as many as fit.

use super::line::{insert, remove};
use super::text::{after_last, common, find, tail};
use heapless::Vec;

#[repr(C)]
pub(super) struct History<const N: usize> {
    /// How many lines back the one on the screen is.
    age: usize,
    /// Oldest first, each with a LF after it.
    lines: Vec<u8, N>,
}

impl<const N: usize> History<N> {
    pub const fn new() -> Self {
        Self {
            age: 0,
            lines: Vec::new(),
        }
    }

    pub fn remember(&mut self, line: &[u8]) {
        let same =
            |last: &[u8]| last.len() == line.len() && common(last, line, false) == line.len();
        if line.len() >= N || line_of_age(&self.lines, 1).is_some_and(same) {
            return;
        }
        if let Some(short) = (self.lines.len() + line.len()).checked_sub(N) {
            let end = short + find(tail(&self.lines, short), b'\n');
            remove(&mut self.lines, 0..end + 1);
        }
        for &byte in line {
            insert(&mut self.lines, N, byte);
        }
        insert(&mut self.lines, N, b'\n');
    }

    pub fn rewind(&mut self) {
        self.age = 0;
    }

    /// Moves to the next line that is older or newer, if there is one.
    pub fn step(&mut self, older: bool) -> Option<&[u8]> {
        let age = self.age.wrapping_add_signed(if older { 1 } else { -1 });
        let line = line_of_age(&self.lines, age)?;
        self.age = age;
        Some(line)
    }
}

/// The line of age 0 is the empty one after the last LF.
#[inline(never)]
fn line_of_age(mut lines: &[u8], mut age: usize) -> Option<&[u8]> {
    loop {
        let start = after_last(lines, b'\n');
        if age == 0 {
            return lines.get(start..);
        }
        (lines, age) = (lines.get(..start.wrapping_sub(1))?, age - 1);
    }
}
