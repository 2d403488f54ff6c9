//! Names for the characters that slides and word processors put in place of plain ones.

/// A character, its name, and the plain text that it usually stands for.
const LOOK_ALIKES: &[(char, &str, &str)] = &[
    ('‘', "left single quotation mark", "'"),
    ('’', "right single quotation mark", "'"),
    ('‚', "single low quotation mark", "'"),
    ('′', "prime", "'"),
    ('´', "acute accent", "'"),
    ('“', "left double quotation mark", "\""),
    ('”', "right double quotation mark", "\""),
    ('„', "double low quotation mark", "\""),
    ('″', "double prime", "\""),
    ('«', "left angle quotation mark", "\""),
    ('»', "right angle quotation mark", "\""),
    ('‐', "hyphen", "-"),
    ('‑', "non-breaking hyphen", "-"),
    ('–', "en dash", "-"),
    ('—', "em dash", "-"),
    ('−', "minus sign", "-"),
    ('∗', "asterisk operator", "*"),
    ('∣', "divides sign", "|"),
    ('│', "box-drawing vertical line", "|"),
    ('¦', "broken bar", "|"),
    ('｜', "full-width vertical line", "|"),
    ('：', "full-width colon", ":"),
    ('；', "full-width semicolon", ";"),
    ('\u{37e}', "Greek question mark", ";"),
    ('…', "ellipsis", "..."),
];

const NAMES: &[(char, &str)] = &[
    ('→', "rightwards arrow"),
    ('⟶', "long rightwards arrow"),
    ('⇒', "rightwards double arrow"),
    ('⟹', "long rightwards double arrow"),
    ('➔', "heavy rightwards arrow"),
    ('←', "leftwards arrow"),
    ('ε', "Greek epsilon"),
    ('ϵ', "Greek lunate epsilon"),
    ('ɛ', "Latin open e"),
    ('𝜀', "mathematical epsilon"),
    ('𝜖', "mathematical lunate epsilon"),
    ('є', "Cyrillic ie"),
    ('∈', "element-of sign"),
    ('λ', "Greek lambda"),
    ('•', "bullet"),
];

/// Characters that show as a blank or as nothing.
const UNSEEN: &[(char, &str)] = &[
    ('\t', "tab"),
    ('\n', "line feed"),
    ('\r', "carriage return"),
    (' ', "space"),
    ('\u{a0}', "non-breaking space"),
    ('\u{ad}', "soft hyphen"),
    ('\u{2002}', "en space"),
    ('\u{2003}', "em space"),
    ('\u{2009}', "thin space"),
    ('\u{200b}', "zero-width space"),
    ('\u{200c}', "zero-width non-joiner"),
    ('\u{200d}', "zero-width joiner"),
    ('\u{200e}', "left-to-right mark"),
    ('\u{200f}', "right-to-left mark"),
    ('\u{2028}', "line separator"),
    ('\u{202f}', "narrow non-breaking space"),
    ('\u{2060}', "word joiner"),
    ('\u{3000}', "ideographic space"),
    ('\u{f0ae}', "arrow of the Symbol font"),
    ('\u{f0e0}', "arrow of the Wingdings font"),
    ('\u{f065}', "epsilon of the Symbol font"),
    ('\u{feff}', "byte-order mark"),
];

/// A character as a message names it, such as "`“` (U+201C, left double quotation mark)".
pub fn describe_character(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    let look_alike = LOOK_ALIKES.iter().find(|entry| entry.0 == character);
    let name = look_alike.map(|entry| entry.1);
    if let Some(name) = name_in(UNSEEN, character) {
        format!("{code} ({name})")
    } else if let Some(name) = name.or(name_in(NAMES, character)) {
        format!("`{character}` ({code}, {name})")
    } else if character.is_control() {
        format!("{code} (a control character)")
    } else if character.is_ascii() {
        format!("`{character}`")
    } else {
        format!("`{character}` ({code})")
    }
}

/// The ASCII text that a typographic character usually stands for.
pub fn plain_form(character: char) -> Option<&'static str> {
    let entry = LOOK_ALIKES.iter().find(|entry| entry.0 == character)?;
    Some(entry.2)
}

/// Whether the character is one of the ways to write the empty string. The last is pasted from the
/// Symbol font.
pub fn is_epsilon(character: char) -> bool {
    "εϵɛ𝜀𝜖\u{f065}".contains(character)
}

/// Whether a reader of the file cannot see that the character is there.
pub fn is_unseen(character: char) -> bool {
    character.is_control() || name_in(UNSEEN, character).is_some()
}

fn name_in(names: &[(char, &'static str)], character: char) -> Option<&'static str> {
    let entry = names.iter().find(|entry| entry.0 == character)?;
    Some(entry.1)
}
