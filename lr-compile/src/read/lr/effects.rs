//! Gives each plain rule its effect, and checks its types.

use rustc_hash::FxHashSet;

use super::actions::{Actions, Use};
use super::expand::{PlainRule, PlainRules};
use super::labels::{self, declare_type};
use super::mistake::{Checked, fail, undefined, wrong};
use super::syntax::{Alternative, Argument, Atom, Call, File, Name, Outcome, Repeat, Source};
use super::types::{check_fit, valued};
use crate::diagnostic::{Diagnostics, Span};
use crate::grammar::*;

pub fn add_rules(
    text: &str,
    file: &File,
    plain: &PlainRules<'_>,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    let mut actions = Actions::after(grammar);
    // An alternative with a bad label gets no effect, whose mistakes would only follow from that.
    let mut mistakes = Vec::new();
    let mut mislabelled = FxHashSet::default();
    for rule in plain.rules.iter().filter(|rule| !has_undefined(rule)) {
        if let Err(mistake) = labels::check(rule, grammar, text) {
            mistakes.push(*mistake);
            mislabelled.insert(rule.span);
        }
    }
    for rule in &plain.rules {
        let effect = match rule.outcome() {
            _ if mislabelled.contains(&rule.span) => Ok(Effect::None),
            Some((Outcome::Call(call), _)) => call_of(call, rule, grammar).map(|used| {
                let operands = used.operands.iter().map(|operand| operand.0).collect();
                Effect::Call(actions.gather(used), operands)
            }),
            _ => value_of(rule, grammar),
        };
        let effect = effect.map_err(|mistake| mistakes.push(*mistake));
        let body: Vec<_> = rule.body.iter().map(|part| part.symbol).collect();
        grammar.rules.add(Rule {
            head: rule.head,
            precedence: rule.precedence.or(Rule::last_terminal(&body)),
            body,
            labels: (rule.body.iter().map(|part| Some(part.label?.text.clone()))).collect(),
            effect: effect.unwrap_or_default(),
            immediate: rule
                .written
                .is_some_and(|written| written.immediate.is_some()),
            help: rule
                .written
                .and_then(|written| Some(written.help.as_ref()?.text.clone())),
            span: rule.span,
            ..Rule::default()
        });
    }
    actions.finish(file, grammar, &mut mistakes);
    // The rules that one alternative expands to share its mistakes, and an undefined symbol has
    // been reported without the mistakes that follow from it.
    let undefined: FxHashSet<Span> = plain
        .rules
        .iter()
        .filter(|rule| has_undefined(rule))
        .map(|rule| rule.span)
        .collect();
    let mut seen = FxHashSet::default();
    for mistake in mistakes {
        let span = mistake
            .labels
            .first()
            .map(|label| label.0)
            .unwrap_or_default();
        let follows = undefined
            .iter()
            .take(100)
            .any(|rule| rule.start <= span.start && span.end <= rule.end);
        if !follows && seen.insert(span) {
            diagnostics.push(mistake);
        }
    }
}

fn has_undefined(rule: &PlainRule<'_>) -> bool {
    rule.body
        .iter()
        .any(|part| part.symbol == Symbol::Terminal(END))
}

/// The labels that some expansion of an alternative has.
fn labels<'a>(alternative: &'a Alternative, found: &mut Vec<&'a str>) {
    for element in &alternative.elements {
        found.extend(element.label.as_ref().map(|label| &*label.text));
        if let Atom::Group { alternatives, .. } = &element.atom
            && element.label.is_none()
            && matches!(element.repeat, Repeat::Once | Repeat::Optional)
            && alternatives.iter().all(|inner| inner.result.is_none())
        {
            alternatives.iter().for_each(|inner| labels(inner, found));
        }
    }
}

/// A label's value, which is absent where this expansion left the label out.
fn labelled(
    label: &Name,
    rule: &PlainRule<'_>,
    grammar: &Grammar,
) -> Checked<(Operand, Option<Type>)> {
    if let Some(position) = rule.position(&label.text) {
        return Ok((
            Operand::Position(position),
            grammar.value_of(rule.body[position].symbol),
        ));
    }
    let mut known = Vec::new();
    rule.written.inspect(|written| labels(written, &mut known));
    match known.contains(&&*label.text) {
        true => Ok((Operand::Constant(Constant::Absent), None)),
        false => {
            let help = format!(
                "label a symbol of this alternative: {}=INT; a list, or a group with a label or a `=>`, is a rule of its own",
                label.text
            );
            fail(undefined(label, known, help))
        }
    }
}

fn call_of<'a>(call: &'a Call, rule: &PlainRule<'a>, grammar: &Grammar) -> Checked<Use<'a>> {
    let operand = |Argument { name, source, .. }: &Argument| match source {
        Some(Source::Label(label)) => labelled(label, rule, grammar),
        Some(Source::Constant(constant)) if rule.position(&name.text).is_none() => {
            Ok((Operand::Constant(*constant), None))
        }
        Some(Source::Constant(_)) => match labelled(name, rule, grammar)? {
            (_, Some(Type { optional: true, .. })) => wrong(
                name.span,
                "a default cannot replace a value that is absent",
                format!("write `[{}=...]` in the rule, not `?`", name.text),
            ),
            found => Ok(found),
        },
        None => labelled(name, rule, grammar),
    };
    Ok(Use {
        call,
        operands: call.arguments.iter().map(operand).collect::<Checked<_>>()?,
        result: grammar.nonterminals[rule.head].value,
        help: rule.written.and_then(|written| written.help.as_ref()),
        declared_early: None,
    })
}

/// The effect of a rule that calls nothing.
fn value_of(rule: &PlainRule<'_>, grammar: &Grammar) -> Checked<Effect> {
    let head = &grammar.nonterminals[rule.head];
    let span = rule.outcome().map_or(rule.span, |outcome| outcome.1);
    let Some(wanted) = head.value else {
        return match rule.outcome() {
            None => Ok(Effect::None),
            Some((Outcome::Label(name), _)) if rule.position(&name.text).is_none() => wrong(
                span,
                format!("`{}` is no label of this alternative", name.text),
                format!("to call an action, write `{}()`", name.text),
            ),
            Some(_) => wrong(
                span,
                format!("`{}` has no type for this value", head.name),
                declare_type(rule.head, grammar),
            ),
        };
    };
    let (operand, given) = match rule.outcome().map(|outcome| &outcome.0) {
        Some(Outcome::Constant(constant)) => (Operand::Constant(*constant), None),
        Some(Outcome::Label(label) | Outcome::Scale(label, _)) => labelled(label, rule, grammar)?,
        _ => match valued(rule, grammar)[..] {
            [(position, value)] => (Operand::Position(position), Some(value)),
            [] if wanted.optional => (Operand::Constant(Constant::Absent), None),
            _ => {
                let help = "say what it is: `=> label`, `=> constant` or `=> action(labels)`";
                return wrong(
                    span,
                    format!("this alternative needs a value of type `{wanted}`"),
                    help,
                );
            }
        },
    };
    if let (Some((Outcome::Scale(_, power), _)), Operand::Position(position)) =
        (rule.outcome(), operand)
    {
        check_fit(
            operand,
            given,
            Type {
                scalar: Scalar::Decimal,
                ..wanted
            },
            span,
            false,
        )?;
        check_fit(operand, Some(Scalar::Decimal.into()), wanted, span, false)?;
        return Ok(Effect::Scale(position, *power));
    }
    check_fit(operand, given, wanted, span, false)?;
    if let (Operand::Position(position), Scalar::Text) = (operand, wanted.scalar)
        && rule.body[..position]
            .iter()
            .any(|part| grammar.holds_text(part.symbol))
    {
        return wrong(
            span,
            "a rule can pass on only the first text in it",
            "hand the earlier text to an action, or take away its type",
        );
    }
    Ok(Effect::Copy(operand))
}
