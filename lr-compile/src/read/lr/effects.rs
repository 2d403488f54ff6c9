//! Gives each plain rule its effect, and checks its types.

use rustc_hash::FxHashSet;

use super::actions::{Actions, Use};
use super::calls::power_of_ten;
use super::expand::{PlainRule, PlainRules, Role};
use super::labels::{self, Flags, declare_type};
use super::mistake::{Checked, fail, undefined, wrong};
use super::steps;
use super::syntax::{Argument, Atom, Call, Element, File, Name, Outcome, Repeat, Source};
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
    let flags = Flags::find(plain, grammar);
    let mut mislabelled = FxHashSet::default();
    for rule in plain.rules.iter().filter(|rule| !has_undefined(rule)) {
        if let Err(mistake) = labels::check(rule, &flags, grammar, text) {
            mistakes.push(*mistake);
            mislabelled.insert(rule.span);
        }
    }
    for rule in &plain.rules {
        let mut steps = Vec::new();
        let effect = match rule.outcome() {
            _ if mislabelled.contains(&rule.span) => Ok(Effect::None),
            _ if !matches!(rule.role, Role::Plain) => steps::of_helper(rule, grammar, &mut steps),
            Some((Outcome::Call(call), _)) => {
                call_of(call, rule, &flags, grammar).and_then(|used| {
                    steps = steps::ranges(&used, rule, grammar)?;
                    let operands = used.operands.iter().map(|operand| operand.0).collect();
                    Ok(Effect::Call(actions.gather(used), operands))
                })
            }
            _ => value_of(rule, &flags, grammar, &mut steps),
        };
        let effect = effect.map_err(|mistake| mistakes.push(*mistake));
        let body: Vec<_> = rule.body.iter().map(|part| part.symbol).collect();
        grammar.rules.add(Rule {
            head: rule.head,
            precedence: rule.precedence.or(Rule::last_terminal(&body)),
            body,
            labels: (rule.body.iter().map(|part| Some(part.label?.text.clone()))).collect(),
            steps,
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
fn labels<'a>(elements: &'a [Element], found: &mut Vec<&'a str>) {
    for element in elements {
        found.extend(element.label.as_ref().map(|label| &*label.text));
        if let Atom::Options(options) = &element.atom {
            labels(options, found);
        }
        if let Atom::Group { alternatives, .. } = &element.atom
            && element.label.is_none()
            && element.count.is_none()
            && matches!(element.repeat, Repeat::Once | Repeat::Optional)
            && alternatives.iter().all(|inner| inner.result.is_none())
        {
            alternatives
                .iter()
                .for_each(|inner| labels(&inner.elements, found));
        }
    }
}

/// A label's value, which is absent where this expansion left the label out.
fn labelled(
    label: &Name,
    rule: &PlainRule<'_>,
    flags: &Flags<'_>,
    grammar: &Grammar,
) -> Checked<(Operand, Option<Type>)> {
    let position = rule.position(&label.text);
    if flags.has(rule, &label.text) {
        return Ok((Operand::Constant(Constant::Bool(position.is_some())), None));
    } else if let Some(position) = position {
        return Ok((
            Operand::Position(position),
            grammar.value_of(rule.body[position].symbol),
        ));
    } else if flags.has_in_braces(rule, &label.text) {
        return Ok((Operand::Constant(Constant::Bool(false)), None));
    }
    let mut known = Vec::new();
    rule.written
        .inspect(|written| labels(&written.elements, &mut known));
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

fn call_of<'a>(
    call: &'a Call,
    rule: &PlainRule<'a>,
    flags: &Flags<'_>,
    grammar: &Grammar,
) -> Checked<Use<'a>> {
    let operand = |Argument { name, source, .. }: &Argument| match source {
        Some(Source::Label(label)) => labelled(label, rule, flags, grammar),
        Some(Source::Constant(constant)) if rule.position(&name.text).is_none() => {
            Ok((Operand::Constant(*constant), None))
        }
        Some(Source::Constant(_) | Source::Text(_)) => {
            match labelled(name, rule, flags, grammar)? {
                (_, Some(Type { optional: true, .. })) => wrong(
                    name.span,
                    "a default cannot replace a value that is absent",
                    format!("write `[{}=...]` in the rule, not `?`", name.text),
                ),
                found => Ok(found),
            }
        }
        None => labelled(name, rule, flags, grammar),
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
fn value_of(
    rule: &PlainRule<'_>,
    flags: &Flags<'_>,
    grammar: &Grammar,
    steps: &mut Vec<Step>,
) -> Checked<Effect> {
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
        Some(Outcome::Text(text)) => {
            steps.push(Step::Text(text.clone()));
            (
                Operand::Position(rule.body.len()),
                Some(Scalar::Text.into()),
            )
        }
        Some(Outcome::Label(label) | Outcome::Round(label) | Outcome::Scale(label, _)) => {
            labelled(label, rule, flags, grammar)?
        }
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
    if let (Some(&(Outcome::Scale(_, factor), _)), Operand::Position(position)) =
        (rule.outcome(), operand)
    {
        let Some(power) = power_of_ten(factor).filter(|_| wanted.range().is_none()) else {
            *steps = steps::product(rule, position, factor, wanted, span, grammar)?;
            return Ok(Effect::Copy(operand));
        };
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
        return Ok(Effect::Scale(position, power));
    }
    if let (Some((Outcome::Round(_), _)), Operand::Position(position)) = (rule.outcome(), operand) {
        *steps = steps::rounding(rule, position, wanted, span, grammar)?;
        return Ok(Effect::Copy(operand));
    }
    check_fit(operand, given, wanted, span, false)?;
    if let Operand::Position(position) = operand
        && wanted.is_buffered()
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
    Ok(if steps.is_empty() {
        Effect::Copy(operand)
    } else {
        Effect::None
    })
}
