//! Bytes to keys: line ends, UTF-8, and the control sequences of ECMA-48.

#[derive(Clone, Copy)]
pub(super) enum Key {
    Character(char),
    Enter,
    Cancel,
    Tab,
    Backspace,
    Delete,
    EraseWord,
    EraseToStart,
    Left,
    Right,
    Home,
    End,
    Up,
    Down,
}

/// Stands for a byte that is no key. To drop it could turn line noise into a valid command.
const NOISE: Key = Key::Character(char::REPLACEMENT_CHARACTER);

#[derive(Clone, Copy)]
pub(super) enum Keyboard {
    Ready,
    AfterReturn,
    AfterEscape,
    /// In a control sequence, with its number so far.
    Sequence(u8),
    /// In a character of UTF-8.
    Partial {
        bytes: [u8; 4],
        length: u8,
    },
}

impl Keyboard {
    pub const NEW: Self = Self::Ready;

    /// A byte gives two keys where it shows the character or the sequence before it to be broken.
    pub fn read(&mut self, byte: u8) -> [Option<Key>; 2] {
        let key = match (core::mem::replace(self, Self::Ready), byte) {
            // Telnet sends CR NUL.
            (Self::AfterReturn, b'\n' | 0) => None,
            (Self::AfterEscape, b'[' | b'O') => self.wait(Self::Sequence(0)),
            (Self::Sequence(number), b'0'..=b'9') => self.wait(Self::Sequence(
                number.saturating_mul(10).saturating_add(byte - b'0'),
            )),
            (Self::Sequence(_), b' '..=b'?') => self.wait(Self::Sequence(u8::MAX)),
            (Self::Sequence(number), b'@'..=b'~') => sequence(number, byte),
            (Self::Partial { bytes, length }, 0x80..=0xBF) => self.decode(bytes, length, byte),
            (Self::Partial { .. } | Self::AfterEscape | Self::Sequence(_), _) => {
                return [Some(NOISE), self.first(byte)];
            }
            _ => self.first(byte),
        };
        [key, None]
    }

    fn wait(&mut self, state: Self) -> Option<Key> {
        *self = state;
        None
    }

    fn first(&mut self, byte: u8) -> Option<Key> {
        Some(match byte {
            b' '..=b'~' => Key::Character(byte.into()),
            b'\r' => {
                *self = Self::AfterReturn;
                Key::Enter
            }
            b'\n' => Key::Enter,
            b'\t' => Key::Tab,
            0x01 => Key::Home,
            0x03 => Key::Cancel,
            0x05 => Key::End,
            0x08 | 0x7F => Key::Backspace,
            0x15 => Key::EraseToStart,
            0x17 => Key::EraseWord,
            0x1B => return self.wait(Self::AfterEscape),
            0x80.. => return self.decode([0; 4], 0, byte),
            _ => NOISE,
        })
    }

    fn decode(&mut self, mut bytes: [u8; 4], before: u8, byte: u8) -> Option<Key> {
        *bytes.get_mut(usize::from(before))? = byte;
        let length = before + 1;
        match str::from_utf8(bytes.get(..length.into())?) {
            Ok(text) => {
                let printable = text.chars().next().filter(|c| !c.is_control());
                Some(printable.map_or(NOISE, Key::Character))
            }
            Err(error) if error.error_len().is_none() => self.wait(Self::Partial { bytes, length }),
            Err(_) => Some(NOISE),
        }
    }
}

fn sequence(number: u8, last: u8) -> Option<Key> {
    Some(match (number, last) {
        (_, b'A') => Key::Up,
        (_, b'B') => Key::Down,
        (_, b'C') => Key::Right,
        (_, b'D') => Key::Left,
        (_, b'H') | (1 | 7, b'~') => Key::Home,
        (_, b'F') | (4 | 8, b'~') => Key::End,
        (3, b'~') => Key::Delete,
        _ => return None,
    })
}
