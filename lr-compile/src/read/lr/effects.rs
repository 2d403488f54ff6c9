//! Gives each plain rule its effect, checks its types, and gathers the actions that rules call.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expand::{PlainRule, PlainRules};
use super::syntax::{Alternative, Argument, Atom, Call, File, Name, Outcome, Source};
use super::tokens::undefined;
use super::types::{common_type, valued};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::*;

type Checked<T> = Result<T, Box<Diagnostic>>;

/// Methods that every generated handler has.
const TAKEN_NAMES: [&str; 3] = ["accepted", "rejected", "rule"];

/// One call of an action, or its `%action` line.
struct Use<'a> {
    call: &'a Call,
    /// Each argument's operand, and its type unless it is a constant.
    operands: Vec<(Operand, Option<Type>)>,
    result: Option<Type>,
    help: Option<&'a String>,
    /// Whether an `%action` line calls it inner.
    declared_early: Option<bool>,
}

pub fn add_rules(
    file: &File,
    plain: &PlainRules<'_>,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    let first = grammar.device.actions.len();
    let mut actions: Vec<Vec<Use<'_>>> = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut mistakes = Vec::new();
    for rule in &plain.rules {
        let effect = match rule.outcome() {
            Some((Outcome::Call(call), _)) => call_of(call, rule, grammar).map(|used| {
                let operands = used.operands.iter().map(|operand| operand.0).collect();
                Effect::Call(
                    ActionId::new(first + gather(used, &mut numbers, &mut actions)),
                    operands,
                )
            }),
            _ => value_of(rule, grammar),
        };
        let effect = check_labels(rule, grammar)
            .and(effect)
            .map_err(|mistake| mistakes.push(*mistake));
        let body: Vec<_> = rule.body.iter().map(|part| part.symbol).collect();
        grammar.rules.add(Rule {
            head: rule.head,
            precedence: rule.precedence.or(Rule::last_terminal(&body)),
            body,
            effect: effect.unwrap_or_default(),
            immediate: rule
                .written
                .is_some_and(|written| written.immediate.is_some()),
            help: rule.written.and_then(|written| written.help.clone()),
            span: rule.span,
            ..Rule::default()
        });
    }
    for declaration in &file.actions {
        let (call, result, help) = (
            &declaration.call,
            declaration.result,
            declaration.help.as_ref(),
        );
        let used = Use {
            call,
            operands: Vec::new(),
            result,
            help,
            declared_early: Some(declaration.early),
        };
        gather(used, &mut numbers, &mut actions);
    }
    for uses in &actions {
        let action = action(uses, grammar, &mut mistakes);
        grammar.device.actions.add(action);
    }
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

fn gather<'a>(
    used: Use<'a>,
    numbers: &mut FxHashMap<&'a str, usize>,
    actions: &mut Vec<Vec<Use<'a>>>,
) -> usize {
    let number = *numbers.entry(&used.call.name.text).or_insert(actions.len());
    actions.resize_with(actions.len().max(number + 1), Vec::new);
    actions[number].push(used);
    number
}

fn wrong<T>(span: Span, message: String, help: impl Into<String>) -> Checked<T> {
    Err(Box::new(
        Diagnostic::error(message).label(span, "").help(help),
    ))
}

fn check_labels(rule: &PlainRule<'_>, grammar: &Grammar) -> Checked<()> {
    for (position, part) in rule.body.iter().enumerate() {
        let Some(label) = part.label else { continue };
        if rule.position(&label.text) != Some(position) {
            return wrong(
                label.span,
                format!("the label `{}` is used twice", label.text),
                "rename one",
            );
        }
        if grammar.value_of(part.symbol).is_none() {
            let name = grammar.spelling(part.symbol);
            let help = match part.symbol {
                Symbol::Terminal(id) if grammar.terminals[id].literal => {
                    format!("give it one: ({name} => true)")
                }
                Symbol::Terminal(_) => {
                    "add a type to its `%token` line, such as `as u32` or `as text(16)`".to_owned()
                }
                Symbol::Nonterminal(_) => format!("declare its type: {name} as u32 : ..."),
            };
            return wrong(label.span, format!("`{name}` has no value to label"), help);
        }
    }
    Ok(())
}

/// The labels that some expansion of an alternative has.
fn labels<'a>(alternative: &'a Alternative, found: &mut Vec<&'a str>) {
    for element in &alternative.elements {
        found.extend(element.label.as_ref().map(|label| &*label.text));
        if let Atom::Group { alternatives, .. } = &element.atom
            && element.label.is_none()
            && matches!(
                element.repeat,
                super::syntax::Repeat::Once | super::syntax::Repeat::Optional
            )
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
        false => Err(Box::new(undefined(
            label,
            known,
            format!("label a symbol of this rule: {}=INT", label.text),
        ))),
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
                "a default cannot replace a value that is absent".into(),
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
            Some(_) => wrong(
                span,
                format!("`{}` has no type for this value", head.name),
                format!("declare one: {} as u32 : ...", head.name),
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
            "a rule can pass on only the first text in it".into(),
            "hand the earlier text to an action, or take away its type",
        );
    }
    Ok(Effect::Copy(operand))
}

/// An action's argument may narrow an integer, because the call checks its range.
fn check_fit(
    operand: Operand,
    given: Option<Type>,
    wanted: Type,
    span: Span,
    narrows: bool,
) -> Checked<()> {
    let (fits, found) = match (operand, given) {
        (Operand::Constant(Constant::Absent), _) => (wanted.optional, "no value".to_owned()),
        (Operand::Constant(constant), _) => (
            constant.fits(wanted),
            "a constant that is not of that type".to_owned(),
        ),
        (_, Some(given)) => {
            let integers = given.scalar.range().and(wanted.scalar.range()).is_some()
                && given.optional <= wanted.optional;
            (
                given.widens_to(wanted) || narrows && integers,
                format!("`{given}`"),
            )
        }
        (_, None) => return Ok(()),
    };
    let absent =
        operand == Operand::Constant(Constant::Absent) || given.is_some_and(|given| given.optional);
    let help = match absent && !wanted.optional {
        true => format!("write `{wanted}?` for a value that may be absent"),
        false => "change one of the types, or convert the value in an action".to_owned(),
    };
    if fits {
        Ok(())
    } else {
        wrong(
            span,
            format!("type mismatch: expected `{wanted}`, found {found}"),
            help,
        )
    }
}

fn action(uses: &[Use<'_>], grammar: &Grammar, mistakes: &mut Vec<Diagnostic>) -> Action {
    let Call {
        name, arguments, ..
    } = uses[0].call;
    let mut note = |checked: Checked<()>| mistakes.extend(checked.err().map(|mistake| *mistake));
    note(check_shape(uses, grammar));
    let mut parameters = Vec::new();
    for (index, argument) in arguments.iter().enumerate() {
        match parameter(uses, index) {
            Ok(kind) => parameters.push((argument.name.text.clone(), kind)),
            Err(mistake) => note(Err(mistake)),
        }
    }
    Action {
        signature: Signature {
            name: name.text.clone(),
            parameters,
            result: uses[0].result,
        },
        early: uses.iter().any(|used| used.declared_early == Some(true)),
        fallible: uses.iter().any(|used| used.call.fallible),
        reserved: uses.iter().all(|used| used.declared_early.is_some()),
        help: uses.iter().find_map(|used| used.help.cloned()),
    }
}

fn check_shape(uses: &[Use<'_>], grammar: &Grammar) -> Checked<()> {
    let (first, name) = (&uses[0], &uses[0].call.name);
    let mut pieces = grammar
        .device
        .actions
        .iter()
        .take_while(|action| action.signature.takes_pieces());
    if TAKEN_NAMES.contains(&&*name.text) || pieces.any(|action| action.signature.name == name.text)
    {
        return wrong(
            name.span,
            format!("the handler already has a method `{}`", name.text),
            "give the action another name",
        );
    }
    if let Some(
        kind @ Type {
            scalar: Scalar::Text | Scalar::Payload,
            ..
        },
    ) = first.result
    {
        return wrong(
            name.span,
            format!("an action cannot return `{kind}`"),
            "keep it in the handler, and return a number that stands for it",
        );
    }
    let mut names = FxHashSet::default();
    if let Some(twice) = first
        .call
        .arguments
        .iter()
        .find(|argument| !names.insert(&argument.name.text))
    {
        let text = &twice.name.text;
        return wrong(
            twice.name.span,
            format!("two arguments are called `{text}`"),
            format!("name the second: other = {text}"),
        );
    }
    let shape = |used: &Use<'_>| (used.call.arguments.len(), used.result);
    match uses.iter().find(|used| shape(used) != shape(first)) {
        None => Ok(()),
        Some(other) => {
            let describe = |used| match shape(used) {
                (count, Some(result)) => format!("takes {count} and returns `{result}`"),
                (count, None) => format!("takes {count} and returns nothing"),
            };
            let differs = Diagnostic::error(format!("`{}` is used with two signatures", name.text));
            let differs = differs
                .label(other.call.name.span, describe(other))
                .label(name.span, describe(first));
            Err(Box::new(
                differs.help("make the calls agree, or use two actions"),
            ))
        }
    }
}

/// The type that the calls declare for an argument, or else the one that holds all its values.
fn parameter(uses: &[Use<'_>], index: usize) -> Checked<Type> {
    let arguments = uses
        .iter()
        .filter_map(|used| Some((used.call.arguments.get(index)?, used.operands.get(index))));
    let values: Vec<_> = arguments
        .clone()
        .filter_map(|(_, operand)| operand?.1)
        .collect();
    let constants = arguments
        .clone()
        .filter_map(|(_, operand)| match operand?.0 {
            Operand::Constant(constant) => Some(constant),
            Operand::Position(_) => None,
        });
    let declared = arguments.clone().find_map(|(argument, _)| argument.kind);
    let name = &uses[0].call.arguments[index].name;
    let Some(kind) = declared
        .or_else(|| common_type(&values, &constants.collect::<Vec<_>>()))
        .or(values.first().copied())
    else {
        return wrong(
            name.span,
            format!("the type of `{}` is unknown", name.text),
            format!("declare it: {}: u32", name.text),
        );
    };
    for (argument, operand) in arguments {
        if let Some(other) = argument.kind.filter(|&other| other != kind) {
            return wrong(
                argument.name.span,
                format!("this argument is `{other}` here and `{kind}` in another call"),
                "declare one type",
            );
        }
        if let Some(&(operand, given)) = operand {
            check_fit(operand, given, kind, argument.name.span, true)?;
        }
    }
    Ok(kind)
}
