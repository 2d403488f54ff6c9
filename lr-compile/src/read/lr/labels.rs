//! Checks that each label names one value, and says how to give a symbol one.

use rustc_hash::FxHashSet;

use super::expand::{Part, PlainRule, PlainRules, Role};
use super::mistake::{Checked, wrong};
use super::syntax::{Alternative, Atom, Element, Mention, Name, Outcome, Repeat};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, NonterminalId, Reading, Symbol};

/// The labels that stand on something with no value, which some expansion of their alternative
/// leaves out. Each is a `bool`.
pub struct Flags<'a> {
    /// By the span of the alternative, or of the option.
    own: FxHashSet<(Span, &'a str)>,
    /// The same for those between an alternative's braces, which it reads from their slots.
    braced: FxHashSet<(Span, &'a str)>,
}

impl<'a> Flags<'a> {
    pub fn find(plain: &PlainRules<'a>, grammar: &Grammar) -> Self {
        let (mut flags, mut of_options) = (FxHashSet::default(), FxHashSet::default());
        for expansions in plain.rules.chunk_by(|one, other| one.span == other.span) {
            for (rule, part) in expansions
                .iter()
                .flat_map(|rule| rule.body.iter().map(move |part| (rule, part)))
            {
                if let Some((label, element)) = part.label.zip(part.element)
                    && grammar.value_of(part.symbol).is_none()
                    && is_switch(part, element, grammar)
                    && !flags.contains(&(rule.span, &*label.text))
                    && (matches!(rule.role, Role::Option(..))
                        || expansions
                            .iter()
                            .any(|other| other.position(&label.text).is_none()))
                {
                    flags.insert((rule.span, &*label.text));
                    of_options.extend(matches!(rule.role, Role::Option(..)).then_some(label.span));
                }
            }
        }
        let braced = plain.rules.iter().flat_map(|rule| {
            let labels = rule.body.iter().filter_map(|part| part.label);
            let flags = labels.filter(|label| of_options.contains(&label.span));
            flags.map(|label| (rule.span, &*label.text))
        });
        Self {
            own: flags,
            braced: braced.collect(),
        }
    }

    pub fn has(&self, rule: &PlainRule<'_>, label: &str) -> bool {
        self.own.contains(&(rule.span, label))
    }

    pub fn has_in_braces(&self, rule: &PlainRule<'_>, label: &str) -> bool {
        self.braced.contains(&(rule.span, label))
    }
}

/// A keyword, or spellings of one option such as `("-v" | "--verbose")`. A `bool` would lose which
/// of `("up" | "down")` it was.
fn is_switch(part: &Part<'_>, element: &Element, grammar: &Grammar) -> bool {
    let is_dashed = |one: &Alternative| {
        matches!(&one.elements[..], [Element { atom: Atom::Symbol(Mention::Literal(text, _)), .. }]
            if text.starts_with(b"-"))
    };
    element.repeat == Repeat::Once
        && match (part.symbol, &element.atom) {
            (Symbol::Terminal(id), _) => grammar.terminals[id].is_spelled_out(),
            (_, Atom::Group { alternatives, .. }) => {
                element.count.is_none()
                    && !calls(alternatives)
                    && alternatives.iter().all(is_dashed)
            }
            _ => false,
        }
}

/// `text` is the file, which the hints quote.
pub fn check(
    rule: &PlainRule<'_>,
    flags: &Flags<'_>,
    grammar: &Grammar,
    text: &str,
) -> Checked<()> {
    for (position, part) in rule.body.iter().enumerate() {
        let Some(label) = part.label else { continue };
        if rule.position(&label.text) != Some(position) {
            let message = format!("the label `{}` is used twice", label.text);
            return wrong(label.span, message, "rename one");
        }
        let Some(element) = part.element else {
            continue;
        };
        let labelled = Labelled {
            label,
            element,
            grammar,
            text,
        };
        if matches!(element.repeat, Repeat::Any | Repeat::Some) {
            let help = labelled.for_list(part);
            return wrong(label.span, "a list has no value to label", help);
        } else if grammar.value_of(part.symbol).is_none()
            && element.count.is_none()
            && !flags.has(rule, &label.text)
        {
            let message = format!("`{}` has no value to label", labelled.atom());
            return wrong(label.span, message, labelled.for_one(part));
        }
    }
    Ok(())
}

/// How a rule gets a type that cannot be inferred.
pub fn declare_type(head: NonterminalId, grammar: &Grammar) -> String {
    match &grammar.nonterminals[head] {
        head if head.is_group() => {
            "a group cannot declare a type, so make it a rule that does: choice as u32 : ...".into()
        }
        head => format!("declare its type: {} as u32 : ...", head.name),
    }
}

struct Labelled<'a> {
    label: &'a Name,
    element: &'a Element,
    grammar: &'a Grammar,
    text: &'a str,
}

impl Labelled<'_> {
    fn quote(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    fn atom(&self) -> &str {
        self.quote(self.element.atom_span)
    }

    fn suffix(&self) -> &'static str {
        match self.element.repeat {
            Repeat::Once => "",
            Repeat::Optional => "?",
            Repeat::Any => "*",
            Repeat::Some => "+",
        }
    }

    fn for_list(&self, part: &Part<'_>) -> String {
        let (label, suffix) = (&self.label.text, self.suffix());
        let item = match (self.grammar.value_of(part.item), &self.element.atom) {
            (Some(_), _) => format!("{label}={} => item({label})", self.atom()),
            (None, Atom::Group { alternatives, .. }) if !calls(alternatives) => {
                format!("{label}=({}) => item({label})", self.numbered(alternatives))
            }
            _ => format!("{} => item()", self.atom()),
        };
        format!(
            "give it a count such as {{1..=16}}, or hand each item to an action of its own as it arrives: ({item}){suffix}"
        )
    }

    fn for_one(&self, part: &Part<'_>) -> String {
        let (label, atom, suffix) = (&self.label.text, self.atom(), self.suffix());
        match (part.item, &self.element.atom) {
            (Symbol::Nonterminal(head), Atom::Group { alternatives, .. })
                if calls(alternatives) =>
            {
                declare_type(head, self.grammar)
            }
            (_, Atom::Group { alternatives, .. }) => format!(
                "give each alternative one: {label}={}{}{}{suffix}",
                &atom[..1],
                self.numbered(alternatives),
                &atom[atom.len() - 1..],
            ),
            (Symbol::Nonterminal(head), _) => format!(
                "end each of its alternatives with a value, such as `=> 1`; if it nests or calls an action, {}",
                declare_type(head, self.grammar)
            ),
            (Symbol::Terminal(id), _) if self.grammar.terminals[id].is_spelled_out() => {
                format!("give it one: {label}=({atom} => true){suffix}")
            }
            (Symbol::Terminal(id), _)
                if matches!(self.grammar.terminals[id].reading, Reading::Checksum { .. }) =>
            {
                "remove the label: the parser checks the sum itself".to_owned()
            }
            _ => "add a type to its `%token` line, such as `as u32` or `as text(16)`".to_owned(),
        }
    }

    /// `"fast" => 0 | "slow" => 1`
    fn numbered(&self, alternatives: &[Alternative]) -> String {
        let number = |(index, alternative): (usize, &Alternative)| {
            let elements = alternative.elements.iter();
            let mut words: Vec<_> = elements.map(|element| self.quote(element.span)).collect();
            let value = match alternatives.len() {
                1 => "true".to_owned(),
                _ => index.to_string(),
            };
            words.extend(["=>", &value]);
            words.join(" ")
        };
        let all: Vec<_> = alternatives.iter().enumerate().map(number).collect();
        all.join(" | ")
    }
}

fn calls(alternatives: &[Alternative]) -> bool {
    (alternatives.iter()).any(|one| matches!(one.result, Some((Outcome::Call(_), _))))
}
