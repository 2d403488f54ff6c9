//! Labels, defaults and values that reach no action.

use std::collections::BTreeMap;

use super::warning;
use crate::analysis;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{Effect, Grammar, IdVec, NonterminalId, Operand, Symbol};
use crate::read::lr::expand::{PlainRule, PlainRules, Typing};
use crate::read::lr::mistake::nearest;
use crate::read::lr::regions::lengths;
use crate::read::lr::syntax::{Alternative, Argument, File, Length, Name, Outcome, Source};

pub fn warn(plain: &PlainRules<'_>, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut alternatives: BTreeMap<Span, Vec<&PlainRule<'_>>> = BTreeMap::new();
    for rule in plain.rules.iter().filter(|rule| rule.written.is_some()) {
        alternatives.entry(rule.span).or_default().push(rule);
    }
    let mut taken = taken_values(plain, grammar);
    for expansions in alternatives.values() {
        let rule = expansions[0];
        let parts = expansions.iter().flat_map(|rule| &rule.body);
        let labels = parts.filter_map(|part| part.label);
        let labels: BTreeMap<_, _> = labels.map(|label| (label.span, label)).collect();
        for label in labels
            .into_values()
            .filter(|label| !expansions.iter().any(|rule| uses(rule, label)))
        {
            diagnostics.push(unused_label(label, rule, grammar));
        }
        for name in defaults(rule) {
            if (expansions.iter()).all(|rule| is_written(rule, name)) {
                let name_text = &name.text;
                diagnostics.push(warning(
                    name.span,
                    format!("the default of `{name_text}` is never used"),
                    format!("remove the default, or put `[ ]` around `{name_text}=...`"),
                ));
            }
        }
        if let Some((outcome, span)) = rule.outcome()
            && !matches!(outcome, Outcome::Call(_))
            && !std::mem::replace(&mut taken[rule.head], true)
        {
            let head = &grammar.nonterminals[rule.head].name;
            diagnostics.push(warning(
                *span,
                format!("no action receives the value of `{head}`"),
                "label it where it is used and pass that to an action, or call an action here",
            ));
        }
    }
}

pub fn unused_enums(file: &File, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let types = || {
        grammar
            .device
            .actions
            .iter()
            .flat_map(|action| action.signature.types())
    };
    for (name, _) in file
        .enums
        .iter()
        .filter(|it| types().all(|kind| kind.scalar.name() != it.0.text))
    {
        let message = format!("no action takes the enum `{}`", name.text);
        let help = format!(
            "label it in a rule, as in `value={}`, and pass that to an action",
            name.text
        );
        diagnostics.push(warning(name.span, message, help).unused());
    }
}

/// Whether the label stands on a symbol of the rule itself, and not on an option or a default.
fn is_written(rule: &PlainRule<'_>, label: &Name) -> bool {
    (rule.position(&label.text)).is_some_and(|position| rule.body[position].element.is_some())
}

fn arguments<'a>(rule: &'a PlainRule<'_>) -> &'a [Argument] {
    rule.written.map_or(&[], Alternative::arguments)
}

/// The arguments that are a constant wherever the rule has no label of their name.
fn defaults<'a>(rule: &'a PlainRule<'_>) -> impl Iterator<Item = &'a Name> {
    let all = arguments(rule).iter();
    all.filter(|argument| matches!(argument.source, Some(Source::Constant(_) | Source::Text(_))))
        .map(|argument| &argument.name)
}

fn uses(rule: &PlainRule<'_>, label: &Name) -> bool {
    let passes = |argument: &Argument| match &argument.source {
        Some(Source::Label(source)) => source.text == label.text,
        _ => argument.name.text == label.text,
    };
    let counts = |length: &Length| {
        length
            .count
            .as_ref()
            .is_some_and(|it| it.0.text == label.text)
    };
    match rule.outcome() {
        _ if lengths(rule).any(|it| counts(it.1)) => true,
        Some((Outcome::Label(name) | Outcome::Round(name) | Outcome::Scale(name, _), _)) => {
            name.text == label.text
        }
        _ => arguments(rule).iter().any(passes),
    }
}

fn unused_label(label: &Name, rule: &PlainRule<'_>, grammar: &Grammar) -> Diagnostic {
    let name = &label.text;
    let unused = Diagnostic::warning(format!("the label `{name}` is never used"));
    let unused = unused.label(label.span, "");
    let absent = defaults(rule).filter(|default| rule.position(&default.text).is_none());
    if let Some(near) = nearest(name, absent.map(|default| &*default.text)) {
        unused.help(format!("did you mean `{near}`?"))
    } else if grammar.nonterminals[rule.head].is_group() && rule.outcome().is_none() {
        unused
            .note("a list, or a group with a label or a `=>`, is a rule of its own, and the rule around it cannot see its labels")
            .help(format!(
                "end this alternative of the group with an action, `=> item({name})`; or, for at most one, write `[ ]` with no `=>` inside"
            ))
    } else {
        unused.help("pass it to an action after `=>`, or remove the label")
    }
}

/// The nonterminals whose value gets somewhere, or whose loss has a warning of its own: that for an
/// unused label or an unused rule.
fn taken_values(plain: &PlainRules<'_>, grammar: &Grammar) -> IdVec<NonterminalId, bool> {
    let mut taken: IdVec<NonterminalId, bool> = vec![true; grammar.nonterminals.len()].into();
    for rule in grammar.rules.iter() {
        analysis::nonterminals(&rule.body).for_each(|id| taken[id] = false);
    }
    let parts = plain.rules.iter().flat_map(|rule| &rule.body);
    let labelled = parts.filter(|part| part.label.is_some());
    let mut pending: Vec<_> = labelled.map(|part| part.symbol).collect();
    pending.extend(plain.typings.values().flat_map(Typing::symbols));
    let rules = grammar.rules_by_head();
    while let Some(symbol) = pending.pop() {
        if let Symbol::Nonterminal(head) = symbol
            && !std::mem::replace(&mut taken[head], true)
        {
            for rule in rules[head].iter().map(|&id| &grammar.rules[id]) {
                if let Effect::Copy(Operand::Position(position)) = rule.effect {
                    pending.push(rule.body[position]);
                }
            }
        }
    }
    taken
}
