//! Spells rules for people: the usage lines of a console's help, and the names of groups.

use super::syntax::{Alternative, Atom, Counted, Element, File, Mention, Name, Repeat};
use crate::grammar::Joint;

/// The usage and the comment of each alternative that has a `##` comment.
pub fn commands(file: &File) -> Vec<(String, String)> {
    let all = file
        .definitions
        .iter()
        .flat_map(|definition| &definition.alternatives);
    let command = |alternative: &Alternative| {
        let help = alternative.help.as_ref()?;
        Some((usage(file, alternative), help.text.clone()))
    };
    all.filter_map(command).collect()
}

/// `pwm <channel> , <duty>`, with the keywords of each enum in its place.
pub fn usage(file: &File, alternative: &Alternative) -> String {
    Speller(Some(file)).sequence(alternative)
}

/// `on | off`
pub fn alternatives(alternatives: &[Alternative]) -> String {
    Speller(None).choices(alternatives).join(" | ")
}

pub fn is_enum(file: &File, name: &Name) -> bool {
    file.enums.iter().any(|it| it.0.text == name.text)
}

/// It has the file if it writes out enums.
#[derive(Clone, Copy)]
struct Speller<'a>(Option<&'a File>);

impl Speller<'_> {
    fn choices<'a>(self, alternatives: impl IntoIterator<Item = &'a Alternative>) -> Vec<String> {
        let choices = |alternative: &Alternative| {
            let lone = match &alternative.elements[..] {
                [only] if only.repeat == Repeat::Once && only.count.is_none() => self.group(only),
                _ => None,
            };
            lone.unwrap_or_else(|| vec![self.sequence(alternative)])
        };
        alternatives.into_iter().flat_map(choices).collect()
    }

    /// The choices of an enum, or of a group in parentheses.
    fn group(self, element: &Element) -> Option<Vec<String>> {
        match &element.atom {
            Atom::Group {
                alternatives,
                optional: false,
            } => Some(self.choices(alternatives)),
            Atom::Symbol(Mention::Name(name)) => {
                let file = self.0.filter(|file| is_enum(file, name))?;
                let own = file
                    .definitions
                    .iter()
                    .filter(|it| it.head.text == name.text);
                // An enum's rule may name the enum.
                Some(Self(None).choices(own.flat_map(|it| &it.alternatives)))
            }
            _ => None,
        }
    }

    fn sequence(self, alternative: &Alternative) -> String {
        self.elements(&alternative.elements)
    }

    fn elements(self, elements: &[Element]) -> String {
        let mut text = String::new();
        for element in elements {
            if !text.is_empty() && !is_glued(element) {
                text.push(' ');
            }
            text += &self.element(element);
        }
        text
    }

    fn element(self, element: &Element) -> String {
        let atom = match (&element.atom, self.group(element)) {
            (_, Some(choices)) => format!("({})", choices.join(" | ")),
            (Atom::Symbol(mention), _) => symbol(mention, element.label.as_ref()),
            (Atom::Group { alternatives, .. }, _) => {
                format!("[{}]", self.choices(alternatives).join(" | "))
            }
            (Atom::Options(options), _) => self.elements(options),
            (Atom::Mixed(name, _), _) => format!("<{}>", name.text),
            (Atom::Open(_), _) => "{".to_owned(),
            (Atom::Close, _) => "}".to_owned(),
        };
        let atom = match &element.count {
            Some(count) => list(atom, count),
            None => atom,
        };
        match element.repeat {
            Repeat::Once => atom,
            Repeat::Optional => format!("[{atom}]"),
            Repeat::Any => format!("[{atom}...]"),
            Repeat::Some => format!("{atom}..."),
        }
    }
}

pub fn symbol(mention: &Mention, label: Option<&Name>) -> String {
    match mention {
        Mention::Literal(bytes, _) => String::from_utf8_lossy(bytes).replace(char::is_control, "?"),
        Mention::Name(name) => format!("<{}>", label.unwrap_or(name).text),
    }
}

/// `<data>...`, or `<data>, ...` with a separator. An array that is one word, as an address is, needs no more
/// than its name.
fn list(item: String, count: &Counted) -> String {
    let separator = count.separator.as_ref();
    let is_word = count.joint == Joint::Glued && separator.is_none_or(|it| it.0 == Joint::Glued);
    let some = match separator {
        _ if is_word && count.least == count.most => item,
        Some((_, separator)) => format!("{item}{} ...", symbol(separator, None)),
        None => item + "...",
    };
    match count.least {
        0 => format!("[{some}]"),
        _ => some,
    }
}

fn is_glued(element: &Element) -> bool {
    let opens_glued = |it: &Alternative| it.elements.first().is_some_and(is_glued);
    element.joint == Joint::Glued
        || matches!(&element.atom, Atom::Group { alternatives, .. } if alternatives.iter().all(opens_glued))
}
