//! Text as bytes of UTF-8. Each function is linked once, where `core`'s iterators would be copied
//! into every caller.

pub(super) fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// Every character counts as one column.
#[inline(never)]
pub(super) fn columns(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| starts_character(byte)).count()
}

/// Past the end it gives 0.
#[inline(never)]
pub(super) fn take_byte(text: &mut &[u8]) -> u32 {
    text.split_off_first().map_or(0, |&byte| byte.into())
}

/// Takes up to `length` bytes off the front.
#[inline(never)]
pub(super) fn take<'a>(text: &mut &'a [u8], length: usize) -> &'a [u8] {
    let (front, rest) = text.split_at_checked(length).unwrap_or((text, b""));
    *text = rest;
    front
}

/// Takes what comes before the first `separator`, and drops that.
#[inline(never)]
pub(super) fn take_until<'a>(text: &mut &'a [u8], separator: u8) -> &'a [u8] {
    let front = take(text, find(text, separator));
    take_byte(text);
    front
}

/// Takes a character off the front. It does not validate, as lines and names are UTF-8 already.
#[inline(never)]
pub(super) fn take_character(text: &mut &[u8]) -> Option<char> {
    text.first()?;
    // Each further byte brings six bits, and takes one from the first byte.
    let (mut code, mut limit) = (0, 2u32);
    loop {
        (code, limit) = (take_byte(text).wrapping_add(code << 6), limit << 5);
        match text {
            // After the shift, this cancels the mark of the next byte.
            [0x80..0xC0, ..] => code = code.wrapping_sub(2),
            _ => return char::from_u32(code & (limit.wrapping_sub(1) | 0x7F)),
        }
    }
}

#[inline(never)]
pub(super) fn encode(character: char, buffer: &mut [u8; 4]) -> &str {
    character.encode_utf8(buffer)
}

/// The length of the prefix that two texts share.
#[inline(never)]
pub(super) fn common(one: &[u8], other: &[u8], caseless: bool) -> usize {
    let same = |&(&a, &b): &(&u8, &u8)| a == b || caseless && a ^ b == 0x20 && is_letter(a);
    one.iter().zip(other).take_while(same).count()
}

pub(super) fn is_letter(byte: u8) -> bool {
    (byte | 0x20).is_ascii_lowercase()
}

/// Whether `text` has a letter or a digit at `at`.
#[inline(never)]
pub(super) fn is_alphanumeric(text: &[u8], at: usize) -> bool {
    text.get(at)
        .is_some_and(|&byte| is_letter(byte) || byte.is_ascii_digit())
}

/// The offset of the first `byte`, or the length.
#[inline(never)]
pub(super) fn find(text: &[u8], byte: u8) -> usize {
    text.iter().take_while(|&&other| other != byte).count()
}

/// The offset after the last `byte`, or 0.
pub(super) fn after_last(text: &[u8], byte: u8) -> usize {
    let last = text.iter().rposition(|&other| other == byte);
    last.map_or(0, |at| at + 1)
}

/// Up to `length` bytes from the front.
pub(super) fn head(text: &[u8], length: usize) -> &[u8] {
    text.get(..length).unwrap_or(text)
}

/// What `head` leaves.
pub(super) fn tail(text: &[u8], length: usize) -> &[u8] {
    text.get(length.min(text.len())..).unwrap_or(text)
}

#[inline(never)]
pub(super) fn skip_blanks(mut text: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] = text {
        text = rest;
    }
    text
}

/// Takes a varint off `section`. Past the end it gives 0.
#[inline(never)]
pub(super) fn take_number(section: &mut &[u8]) -> usize {
    let (mut number, mut unit) = (0usize, 1usize);
    loop {
        let byte = take_byte(section) as usize;
        number |= (byte & 0x7F).wrapping_mul(unit);
        unit <<= 7;
        if byte < 0x80 {
            return number;
        }
    }
}

/// Takes a postcard string off `section`. postcard's own reader would link the check of UTF-8.
#[inline(never)]
pub(super) fn take_text<'a>(section: &mut &'a [u8]) -> &'a [u8] {
    let length = take_number(section);
    take(section, length)
}

/// A change of the case of ASCII letters.
#[derive(Clone, Copy)]
pub(super) struct Case {
    /// The first letter of the case that is changed.
    from: u8,
}

impl Case {
    /// A text that can be typed has no control character to change.
    pub const KEEP: Self = Self { from: 0 };

    /// To the case of the last letter of `text`, if it has one.
    pub fn of(text: &[u8]) -> Self {
        let letter = text.iter().rfind(|&&byte| is_letter(byte));
        letter.map_or(Self::KEEP, |byte| Self {
            from: b'a' ^ byte & 0x20,
        })
    }

    pub fn apply(self, character: char) -> char {
        match u32::from(character).wrapping_sub(self.from.into()) {
            ..26 => (character as u8 ^ 0x20).into(),
            _ => character,
        }
    }
}
