//! Bytes to keys: line ends, UTF-8, and the control sequences of ECMA-48.

use super::text::starts_character;
use crate::width::saturate;

/// A printable character, or the control character that Emacs has for a key. Most keys are then
/// the byte that was received, which an `enum` would spend flash to translate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key(pub char);

impl Key {
    /// A byte that is part of a key, or of a sequence that means nothing here.
    pub const NONE: Self = Self('\0');
    pub const HOME: Self = Self::control(b'A');
    pub const LEFT: Self = Self::control(b'B');
    pub const CANCEL: Self = Self::control(b'C');
    pub const DELETE: Self = Self::control(b'D');
    pub const END: Self = Self::control(b'E');
    pub const RIGHT: Self = Self::control(b'F');
    pub const BACKSPACE: Self = Self::control(b'H');
    pub const TAB: Self = Self('\t');
    pub const ENTER: Self = Self('\n');
    pub const DOWN: Self = Self::control(b'N');
    pub const UP: Self = Self::control(b'P');
    pub const ERASE_TO_START: Self = Self::control(b'U');
    pub const ERASE_WORD: Self = Self::control(b'W');
    /// Stands for a byte that is no key. To drop it could turn line noise into a valid command.
    pub const NOISE: Self = Self(char::REPLACEMENT_CHARACTER);

    const fn control(letter: u8) -> Self {
        Self((letter - b'@') as char)
    }
}

macro_rules! table {
    ($($key:ident)*) => { [$(Key::$key.0 as u8),*] };
}

/// The keys whose sequences end in `A` to `H`.
const BY_LETTER: [u8; 8] = table!(UP DOWN RIGHT LEFT NONE END NONE HOME);
/// The keys whose sequences end in `1~` to `8~`.
const BY_NUMBER: [u8; 8] = table!(HOME NONE DELETE END NONE NONE HOME END);

#[derive(Clone, Copy, PartialEq)]
enum State {
    Ready,
    AfterReturn,
    AfterEscape,
    InSequence,
    InCharacter,
}

pub(super) struct Keyboard {
    state: State,
    /// The bytes of the character that are still to come.
    missing: u8,
    /// The sequence's number, or the character's bits so far.
    code: u32,
}

impl Keyboard {
    pub const NEW: Self = Self {
        state: State::Ready,
        missing: 0,
        code: 0,
    };

    /// Gives the key that `byte` ends, or `None` if it shows the character or the sequence before
    /// it to be broken. Then it is still to be read.
    #[inline(never)]
    pub fn read(&mut self, byte: u8) -> Option<Key> {
        Some(match core::mem::replace(&mut self.state, State::Ready) {
            // Telnet sends CR NUL.
            State::AfterReturn if matches!(byte, b'\n' | 0) => Key::NONE,
            State::Ready | State::AfterReturn => self.first(byte),
            State::AfterEscape if matches!(byte, b'[' | b'O') => self.wait(State::InSequence, 0),
            State::InSequence if matches!(byte, b' '..=b'~') => self.sequence(byte),
            State::InCharacter if !starts_character(byte) => self.decode(byte),
            _ => return None,
        })
    }

    fn wait(&mut self, state: State, code: u32) -> Key {
        (self.state, self.code) = (state, code);
        Key::NONE
    }

    fn first(&mut self, byte: u8) -> Key {
        /// The control characters that are keys as they come.
        const KEYS: u32 = {
            let mut rest: &[u8] =
                &table!(HOME CANCEL END BACKSPACE TAB ENTER ERASE_TO_START ERASE_WORD);
            let mut bits = 0;
            while let [key, later @ ..] = rest {
                (bits, rest) = (bits | 1 << *key, later);
            }
            bits
        };
        match byte {
            b'\r' => {
                self.state = State::AfterReturn;
                Key::ENTER
            }
            0x1B => self.wait(State::AfterEscape, 0),
            0x7F => Key::BACKSPACE,
            0xC2..=0xF4 => {
                self.missing = ((byte >> 4) & 3).max(1);
                self.wait(State::InCharacter, (byte & 0x3F >> self.missing).into())
            }
            ..b' ' if KEYS >> byte & 1 == 0 => Key::NOISE,
            0x80.. => Key::NOISE,
            _ => Key(byte.into()),
        }
    }

    fn sequence(&mut self, byte: u8) -> Key {
        let (keys, index) = match byte {
            b'~' => (&BY_NUMBER, self.code.wrapping_sub(1)),
            b'@'.. => (&BY_LETTER, u32::from(byte).wrapping_sub(b'A'.into())),
            // Only a number of one digit names a key.
            b'0'.. if self.code == 0 => return self.wait(State::InSequence, (byte - b'0').into()),
            _ => return self.wait(State::InSequence, 0xFF),
        };
        let key = keys.get(saturate(index));
        key.map_or(Key::NONE, |&key| Key(key.into()))
    }

    fn decode(&mut self, byte: u8) -> Key {
        let code = self.code << 6 | u32::from(byte & 0x3F);
        self.missing = self.missing.wrapping_sub(1);
        match (self.missing, code) {
            (0, 0xA0..) => char::from_u32(code).map_or(Key::NOISE, Key),
            // Neither overlong, nor a surrogate, nor past the end of Unicode.
            (1, 0x20..0x360 | 0x380..) | (2, 0x10..0x110) => self.wait(State::InCharacter, code),
            _ => Key::NOISE,
        }
    }
}
