//! Spells rules for people: the usage lines of a console's help, and the names of groups.

use super::syntax::{Alternative, Atom, Element, File, Mention, Repeat};

/// The usage and the comment of each alternative that has a `##` comment.
pub fn commands(file: &File) -> Vec<(String, String)> {
    let all = file
        .definitions
        .iter()
        .flat_map(|definition| &definition.alternatives);
    let command = |alternative: &Alternative| {
        let help = alternative.help.as_ref()?;
        Some((sequence(alternative), help.text.clone()))
    };
    all.filter_map(command).collect()
}

/// `on | off`
pub fn alternatives(alternatives: &[Alternative]) -> String {
    alternatives
        .iter()
        .map(sequence)
        .collect::<Vec<_>>()
        .join(" | ")
}

/// `pwm <channel> , <duty>`
fn sequence(alternative: &Alternative) -> String {
    alternative
        .elements
        .iter()
        .map(element)
        .collect::<Vec<_>>()
        .join(" ")
}

fn element(element: &Element) -> String {
    let atom = match &element.atom {
        Atom::Symbol(Mention::Literal(bytes, _)) => {
            String::from_utf8_lossy(bytes).replace(char::is_control, "?")
        }
        Atom::Symbol(Mention::Name(name)) => {
            format!("<{}>", element.label.as_ref().unwrap_or(name).text)
        }
        Atom::Group {
            alternatives: inner,
            optional: true,
        } => format!("[{}]", alternatives(inner)),
        Atom::Group {
            alternatives: inner,
            ..
        } => format!("({})", alternatives(inner)),
        Atom::Options(options) => options
            .iter()
            .map(self::element)
            .collect::<Vec<_>>()
            .join(" "),
    };
    match element.repeat {
        Repeat::Once => atom,
        Repeat::Optional => format!("[{atom}]"),
        Repeat::Any => format!("[{atom}...]"),
        Repeat::Some => format!("{atom}..."),
    }
}
