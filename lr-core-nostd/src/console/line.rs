//! The line being typed, and its echo.

use super::keys::Key;
use super::screen::Screen;
use super::text::{
    Case, after_last, columns, encode, head, starts_character, tail, take_character,
};
use core::ops::Range;
use heapless::{Vec, VecView};

#[repr(C)]
pub(super) struct Line<const N: usize> {
    /// The offset of a character, or the length.
    cursor: usize,
    /// Characters that were echoed past the end but found no room. They are counted so that an
    /// overlong line is never taken for its beginning.
    excess: usize,
    bytes: Vec<u8, N>,
}

impl<const N: usize> Line<N> {
    pub const fn new() -> Self {
        Self {
            cursor: 0,
            excess: 0,
            bytes: Vec::new(),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline(never)]
    pub fn before_cursor(&self) -> &[u8] {
        head(&self.bytes, self.cursor)
    }

    #[inline(never)]
    pub fn after_cursor(&self) -> &[u8] {
        tail(&self.bytes, self.cursor)
    }

    pub fn is_overlong(&self) -> bool {
        self.excess > 0
    }

    /// Empties the line, and leaves the screen as it is.
    pub fn forget(&mut self) {
        self.bytes.clear();
        (self.cursor, self.excess) = (0, 0);
    }

    #[inline(never)]
    pub fn draw(&self, prompt: &str, screen: &mut impl Screen) {
        screen.text(prompt);
        screen.bytes(&self.bytes);
        screen.blanks(self.excess);
        screen.back(columns(self.after_cursor()));
    }

    #[inline(never)]
    pub fn edit(&mut self, key: Key, screen: &mut impl Screen) {
        let place = match key {
            Key(character @ ' '..) => return self.insert(character, screen),
            Key::BACKSPACE if self.is_overlong() => {
                self.excess -= 1;
                return screen.text("\x08 \x08");
            }
            _ if self.is_overlong() => return,
            Key::BACKSPACE | Key::LEFT => self.previous(),
            Key::DELETE | Key::RIGHT => self.next(),
            Key::ERASE_TO_START | Key::HOME => 0,
            Key::ERASE_WORD => self.word_start(),
            Key::END => self.bytes.len(),
            _ => return,
        };
        match key {
            Key::BACKSPACE | Key::ERASE_TO_START | Key::ERASE_WORD => {
                self.erase(place..self.cursor, screen);
            }
            Key::DELETE => self.erase(self.cursor..place, screen),
            _ => self.move_to(place, screen),
        }
    }

    /// Puts a line of the history in place of this one.
    pub fn recall(&mut self, line: &[u8], screen: &mut impl Screen) {
        while self.is_overlong() {
            self.edit(Key::BACKSPACE, screen);
        }
        self.erase(0..self.bytes.len(), screen);
        self.insert_all(line, Case::KEEP, screen);
    }

    #[inline(never)]
    pub fn insert_all(&mut self, mut text: &[u8], case: Case, screen: &mut impl Screen) {
        while let Some(character) = take_character(&mut text) {
            self.insert(case.apply(character), screen);
        }
    }

    #[inline(never)]
    pub fn insert(&mut self, character: char, screen: &mut impl Screen) {
        let buffer = &mut [0; 4];
        let encoded = encode(character, buffer);
        if self.is_overlong() || self.bytes.len() + encoded.len() > N {
            self.move_to(self.bytes.len(), screen);
            self.excess = self.excess.saturating_add(1);
            return screen.text(encoded);
        }
        for byte in encoded.bytes() {
            insert(&mut self.bytes, self.cursor, byte);
            self.cursor += 1;
        }
        screen.text(encoded);
        self.redraw_rest(0, screen);
    }

    #[inline(never)]
    fn erase(&mut self, range: Range<usize>, screen: &mut impl Screen) {
        let freed = columns(self.part(range.clone()));
        self.move_to(range.start, screen);
        remove(&mut self.bytes, range);
        self.redraw_rest(freed, screen);
    }

    #[inline(never)]
    fn redraw_rest(&self, freed: usize, screen: &mut impl Screen) {
        let rest = self.after_cursor();
        screen.bytes(rest);
        screen.blanks(freed);
        screen.back(columns(rest) + freed);
    }

    #[inline(never)]
    fn move_to(&mut self, place: usize, screen: &mut impl Screen) {
        // One of the two ranges is empty.
        screen.back(columns(self.part(place..self.cursor)));
        screen.bytes(self.part(self.cursor..place));
        self.cursor = place;
    }

    fn previous(&self) -> usize {
        let mut before = self.before_cursor().iter();
        before.rposition(|&b| starts_character(b)).unwrap_or(0)
    }

    fn next(&self) -> usize {
        let mut later = self.after_cursor();
        take_character(&mut later);
        self.bytes.len() - later.len()
    }

    fn word_start(&self) -> usize {
        let mut words = self.before_cursor();
        while let [rest @ .., b' '] = words {
            words = rest;
        }
        after_last(words, b' ')
    }

    #[inline(never)]
    fn part(&self, range: Range<usize>) -> &[u8] {
        tail(head(&self.bytes, range.end), range.start)
    }
}

/// As the vector's own `insert`, which can panic. An offset past the end stands for the end.
#[inline(never)]
pub(super) fn insert(bytes: &mut VecView<u8>, mut at: usize, mut byte: u8) {
    while let Some(place) = bytes.get_mut(at) {
        (byte, at) = (core::mem::replace(place, byte), at + 1);
    }
    let _ = bytes.push(byte);
}

/// As `drain`, which can panic.
#[inline(never)]
pub(super) fn remove(bytes: &mut VecView<u8>, mut range: Range<usize>) {
    while let Some(&byte) = bytes.get(range.end)
        && let Some(place) = bytes.get_mut(range.start)
    {
        *place = byte;
        range = range.start + 1..range.end + 1;
    }
    bytes.truncate(range.start);
}
