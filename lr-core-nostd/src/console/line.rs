//! The line being typed, and its echo.

use super::keys::Key;
use super::screen::{Screen, columns, starts_character};
use core::cell::Cell;
use core::ops::Range;
use heapless::{Vec, VecView};

pub(super) struct Line<const N: usize> {
    /// The offset of a character, or the length.
    cursor: usize,
    /// Characters that were echoed past the end but found no room. They are counted so that an
    /// overlong line is never taken for its beginning.
    excess: usize,
    bytes: Vec<u8, N>,
}

impl<const N: usize> Line<N> {
    pub const NEW: Self = Self {
        cursor: 0,
        excess: 0,
        bytes: Vec::new(),
    };

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn before_cursor(&self) -> &[u8] {
        self.part(0..self.cursor)
    }

    pub fn after_cursor(&self) -> &[u8] {
        self.part(self.cursor..self.bytes.len())
    }

    pub fn is_overlong(&self) -> bool {
        self.excess > 0
    }

    /// Empties the line, and leaves the screen as it is.
    pub fn forget(&mut self) {
        self.bytes.clear();
        (self.cursor, self.excess) = (0, 0);
    }

    pub fn draw(&self, prompt: &str, screen: &mut Screen<'_>) {
        screen.text(prompt);
        screen.bytes(&self.bytes);
        screen.blanks(self.excess);
        screen.back(columns(self.after_cursor()));
    }

    pub fn edit(&mut self, key: Key, screen: &mut Screen<'_>) {
        match key {
            Key::Character(character) => self.insert(character, screen),
            Key::Backspace if self.is_overlong() => {
                self.excess -= 1;
                screen.text("\x08 \x08");
            }
            _ if self.is_overlong() => {}
            Key::Backspace => self.erase(self.previous()..self.cursor, screen),
            Key::Delete => self.erase(self.cursor..self.next(), screen),
            Key::EraseToStart => self.erase(0..self.cursor, screen),
            Key::EraseWord => {
                let words = self.before_cursor().trim_ascii_end();
                let blank = words.iter().rposition(|&byte| byte == b' ');
                self.erase(blank.map_or(0, |at| at + 1)..self.cursor, screen);
            }
            Key::Left => self.move_to(self.previous(), screen),
            Key::Right => self.move_to(self.next(), screen),
            Key::Home => self.move_to(0, screen),
            Key::End => self.move_to(self.bytes.len(), screen),
            Key::Enter | Key::Cancel | Key::Tab | Key::Up | Key::Down => {}
        }
    }

    /// Puts a line of the history in place of this one.
    pub fn recall(&mut self, line: Option<&[u8]>, screen: &mut Screen<'_>) {
        let Some(line) = line else {
            return screen.bell();
        };
        while self.is_overlong() {
            self.edit(Key::Backspace, screen);
        }
        self.erase(0..self.bytes.len(), screen);
        for character in str::from_utf8(line).unwrap_or("").chars() {
            self.insert(character, screen);
        }
    }

    pub fn insert(&mut self, character: char, screen: &mut Screen<'_>) {
        let mut buffer = [0; 4];
        let encoded = character.encode_utf8(&mut buffer).as_bytes();
        if self.is_overlong() || self.bytes.len() + encoded.len() > N {
            self.move_to(self.bytes.len(), screen);
            self.excess = self.excess.saturating_add(1);
            return screen.bytes(encoded);
        }
        for &byte in encoded {
            let later = self.bytes.iter_mut().skip(self.cursor);
            let last = later.fold(byte, |carried, place| core::mem::replace(place, carried));
            let _ = self.bytes.push(last);
            self.cursor += 1;
        }
        screen.bytes(encoded);
        self.redraw_rest(0, screen);
    }

    fn erase(&mut self, range: Range<usize>, screen: &mut Screen<'_>) {
        let freed = columns(self.part(range.clone()));
        self.move_to(range.start, screen);
        remove(&mut self.bytes, range);
        self.redraw_rest(freed, screen);
    }

    fn redraw_rest(&self, freed: usize, screen: &mut Screen<'_>) {
        screen.bytes(self.after_cursor());
        screen.blanks(freed);
        screen.back(columns(self.after_cursor()) + freed);
    }

    fn move_to(&mut self, place: usize, screen: &mut Screen<'_>) {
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
        let mut later = self.after_cursor().iter().skip(1);
        let tail = later.position(|&byte| starts_character(byte));
        tail.map_or(self.bytes.len(), |tail| self.cursor + 1 + tail)
    }

    fn part(&self, range: Range<usize>) -> &[u8] {
        self.bytes.get(range).unwrap_or(&[])
    }
}

/// As `drain`, which can panic.
pub(super) fn remove(bytes: &mut VecView<u8>, range: Range<usize>) {
    let cells = Cell::from_mut(bytes.as_mut_slice()).as_slice_of_cells();
    let kept = cells.iter().skip(range.end);
    for (to, from) in cells.iter().skip(range.start).zip(kept) {
        to.set(from.get());
    }
    bytes.truncate(bytes.len().saturating_sub(range.len()));
}
