//! The steps of rules: for ranges and factors, and for the rules that lists and options stand for.

use lr_core_nostd::format::MOST_CAPACITY;
use lr_core_nostd::format::step::option;

use super::actions::Use;
use super::calls::whole;
use super::expand::{PlainRule, Role};
use super::mistake::{Checked, wrong};
use super::syntax::Source;
use super::types::{check_fit, valued};
use crate::analysis;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::*;

/// The checks of the arguments that have a range.
pub fn ranges(used: &Use<'_>, rule: &PlainRule<'_>, grammar: &Grammar) -> Checked<Vec<Step>> {
    let mut steps = Vec::new();
    for (argument, &(operand, given)) in used.call.arguments.iter().zip(&used.operands) {
        let Some((least, most)) = argument.range else {
            continue;
        };
        let (span, range) = (argument.name.span, i128::from(least)..=most.into());
        if let Some(Source::Constant(default)) = &argument.source
            && *default != Constant::Absent
            && !matches!(default, Constant::Number { mantissa, exponent: 0 } if range.contains(mantissa))
        {
            return wrong(
                span,
                "this constant is not in the argument's range",
                "change one of the two",
            );
        }
        if let Some((Operand::Position(position), given)) = Some(operand).zip(given) {
            if given.range().is_none() {
                let message = format!("only an integer takes a range, and this is `{given}`");
                return wrong(
                    span,
                    message,
                    "remove the range, and let the action refuse the value with `?`",
                );
            }
            steps.extend(range_step(
                rule,
                position,
                (least.into(), most.into()),
                span,
                grammar,
            )?);
        }
    }
    // So that the first fault in the input is the one that is reported.
    steps.sort_by_key(|step| match step {
        Step::Range { depth, .. } => std::cmp::Reverse(*depth),
        _ => std::cmp::Reverse(0),
    });
    Ok(steps)
}

/// `None` where every value of the symbol's type is in the range.
pub fn range_step(
    rule: &PlainRule<'_>,
    position: usize,
    (least, most): (i128, i128),
    span: Span,
    grammar: &Grammar,
) -> Checked<Option<Step>> {
    let given = grammar.value_of(rule.body[position].symbol);
    let own = given
        .and_then(Type::range)
        .unwrap_or((i64::MIN.into(), i64::MAX.into()));
    let (low, high) = (least.max(own.0), most.min(own.1));
    if low > high {
        return wrong(
            span,
            "no value of this type is in the range",
            "widen the type, or change the range",
        );
    }
    Ok(((low, high) != own).then(|| Step::Range {
        depth: rule.values_from(position + 1, grammar),
        least: low as i64,
        most: high.min(i64::MAX.into()) as i64,
    }))
}

/// `=> n * 60000`. The range is checked first, so the product cannot overflow, and an error states
/// what could have been written.
pub fn product(
    rule: &PlainRule<'_>,
    position: usize,
    factor: Constant,
    wanted: Type,
    span: Span,
    grammar: &Grammar,
) -> Checked<Vec<Step>> {
    let given = grammar.value_of(rule.body[position].symbol);
    check_fit(Operand::Position(position), given, wanted, span, true)?;
    let mantissas = Scalar::Signed(64).range().filter(|_| {
        Type {
            optional: false,
            ..wanted
        } == Scalar::Decimal.into()
    });
    let Some((least, most)) = wanted.range().or(mantissas) else {
        return wrong(
            span,
            format!("`{wanted}` cannot be scaled"),
            "scale an integer or a decimal",
        );
    };
    let Some(factor) = whole(factor).filter(|&factor| i128::from(factor) <= most) else {
        let message = format!("the factor must be a whole number that fits `{wanted}`");
        return wrong(
            span,
            message,
            "change the factor, or declare the rule `as decimal`",
        );
    };
    let range = (least / i128::from(factor), most / i128::from(factor));
    let depth = rule.values_from(position + 1, grammar);
    let check = range_step(rule, position, range, span, grammar)?;
    Ok(check
        .into_iter()
        .chain([Step::Multiply { depth, factor }])
        .collect())
}

/// `=> round n`. A `bool` is whether the result is other than 0.
pub fn rounding(
    rule: &PlainRule<'_>,
    position: usize,
    wanted: Type,
    span: Span,
    grammar: &Grammar,
) -> Checked<Vec<Step>> {
    let given = grammar.value_of(rule.body[position].symbol);
    let decimal = Type {
        optional: wanted.optional,
        ..Scalar::Decimal.into()
    };
    check_fit(Operand::Position(position), given, decimal, span, false)?;
    let check = match wanted.range() {
        Some(range) => range_step(rule, position, range, span, grammar)?,
        None if wanted.widens_to(Type {
            optional: true,
            ..Scalar::Bool.into()
        }) =>
        {
            None
        }
        None => {
            return wrong(
                span,
                format!("a number cannot be rounded to `{wanted}`"),
                "declare the rule as an integer or a `bool`",
            );
        }
    };
    let depth = rule.values_from(position + 1, grammar);
    Ok([Step::Round { depth }].into_iter().chain(check).collect())
}

/// The effect and the steps of a rule that the reader made up.
pub fn of_helper(
    rule: &PlainRule<'_>,
    grammar: &Grammar,
    steps: &mut Vec<Step>,
) -> Checked<Effect> {
    let (span, value) = (rule.span, grammar.nonterminals[rule.head].value);
    let constant = |constant| Ok(Effect::Copy(Operand::Constant(constant)));
    match (&rule.role, value) {
        (Role::Step(step), _) => steps.push(step.clone()),
        (Role::Text(text), Some(wanted)) => {
            check_fit(
                Operand::Position(0),
                Some(Scalar::Text.into()),
                wanted,
                span,
                false,
            )?;
            steps.push(Step::Text(text.to_vec()));
        }
        (&Role::Slot(Some((default, span))), Some(wanted)) => {
            check_fit(Operand::Constant(default), None, wanted, span, false)?;
            return constant(default);
        }
        (Role::Slot(_), Some(flag)) if flag == Scalar::Bool.into() => {
            return constant(Constant::Bool(false));
        }
        (Role::Slot(_), _) => return constant(Constant::Absent),
        (Role::Option(bit, slots), _) => {
            steps.push(Step::Option {
                verb: option::ADD,
                these: 1 << bit,
            });
            for (slots_above, (_, label)) in slots.iter().rev().enumerate() {
                steps.extend(rule.position(&label.text).map(|position| Step::Store {
                    depth: rule.values_from(0, grammar) + slots_above,
                    operand: match grammar.value_of(rule.body[position].symbol) {
                        Some(_) => Operand::Position(position),
                        None => Operand::Constant(Constant::Bool(true)),
                    },
                }));
            }
        }
        (Role::NoRest, Some(_)) => return constant(Constant::integer(0)),
        (Role::Items, Some(list)) => steps.push(items(rule, list, grammar)?),
        (Role::Items, None) => {
            let help =
                "give the item a type or a value after `=>`; `*` and `+` repeat what has none";
            return wrong(span, "the items of a counted list need a value", help);
        }
        (Role::Plain | Role::NoRest | Role::Text(_), _) => {}
    }
    Ok(Effect::None)
}

fn items(rule: &PlainRule<'_>, list: Type, grammar: &Grammar) -> Checked<Step> {
    let values = valued(rule, grammar);
    let is_item = |part: &&super::expand::Part<'_>| {
        Some(part.symbol) == rule.body.last().map(|last| last.symbol)
    };
    let extends = rule.body.first().is_some_and(|first| !is_item(&first));
    let (item_bytes, most) = (list.scalar.item_bytes(), list.count.most().unwrap_or(0));
    if values.len() != usize::from(extends) + rule.body.iter().filter(is_item).count() {
        return wrong(
            rule.span,
            "a list's separator cannot have a value",
            "separate the items by a literal",
        );
    } else if let Some((_, item)) = values
        .last()
        .filter(|last| last.1 != list.scalar.into() || list.scalar == Scalar::Payload)
    {
        let help = "an item is one number, `bool`, `char`, enum or text; hand any other to an action: (x=X => item(x))+";
        return wrong(rule.span, format!("a list cannot hold `{item}`"), help);
    } else if item_bytes * most > MOST_CAPACITY as usize {
        return wrong(
            rule.span,
            format!("this list can take more than {MOST_CAPACITY} bytes"),
            "lower its count",
        );
    }
    Ok(Step::List {
        extends,
        item_bytes,
        most,
    })
}

/// The driver keeps one set of the options that have been given.
pub fn check_options_do_not_nest(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let does = |rule: &Rule, wanted| matches!(rule.steps.first(), Some(&Step::Option { verb, .. }) if verb == wanted);
    let rules = grammar.rules_by_head();
    let mut seen = rustc_hash::FxHashSet::default();
    for option in grammar.rules.iter().filter(|rule| does(rule, option::ADD)) {
        let mut pending: Vec<_> = analysis::nonterminals(&option.body[1..]).collect();
        while let Some(head) = pending.pop() {
            for inner in rules[head].iter().map(|&id| &grammar.rules[id]) {
                if does(inner, option::CLEAR) {
                    let nested = Diagnostic::error("an option cannot have options of its own");
                    let nested = nested
                        .label(option.span, "this option")
                        .label(inner.span, "has these");
                    return diagnostics.push(nested.help("put them all in one pair of braces"));
                }
                pending.extend(analysis::nonterminals(&inner.body).filter(|&id| seen.insert(id)));
            }
        }
    }
}
