//! Infers the types of rules that declare none, and says whether a value fits a type.
//!
//! A rule has the type of the constants and labels after its `=>`, or of the one value that each
//! alternative passes on. One that calls an action, or that nests, has only the type it declares.

use super::calls::power_of_ten;
use super::expand::{PlainRule, PlainRules, Typing};
use super::mistake::{Checked, wrong};
use super::syntax::Outcome;
use crate::diagnostic::Span;
use crate::grammar::{Constant, Grammar, IdVec, NonterminalId, Operand, Scalar, Symbol, Type};

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unseen,
    Open,
    Done,
}

pub fn infer(plain: &PlainRules<'_>, grammar: &mut Grammar) {
    let count = grammar.nonterminals.len();
    let mut rules: IdVec<NonterminalId, Vec<&PlainRule<'_>>> = vec![Vec::new(); count].into();
    for rule in &plain.rules {
        rules[rule.head].push(rule);
    }
    // Depth first, so that a rule's symbols have their types before it does.
    let mut progress: IdVec<NonterminalId, _> = vec![Progress::Unseen; count].into();
    let mut nests: IdVec<NonterminalId, _> = vec![false; count].into();
    let mut pending: Vec<_> = grammar
        .nonterminals
        .ids()
        .rev()
        .map(|head| (head, false))
        .collect();
    while let Some((head, parts_done)) = pending.pop() {
        match progress[head] {
            Progress::Unseen if grammar.nonterminals[head].value.is_some() => {
                progress[head] = Progress::Done
            }
            Progress::Unseen => {
                progress[head] = Progress::Open;
                pending.push((head, true));
                let parts = rules[head].iter().flat_map(|rule| &rule.body);
                let parts = parts.map(|part| part.symbol);
                let deciding = plain.typings.get(&head).map_or(&[][..], Typing::symbols);
                pending.extend(parts.chain(deciding.iter().copied()).filter_map(|symbol| {
                    match symbol {
                        Symbol::Nonterminal(inner) => Some((inner, false)),
                        Symbol::Terminal(_) => None,
                    }
                }));
            }
            Progress::Open if parts_done => {
                progress[head] = Progress::Done;
                grammar.nonterminals[head].value = match plain.typings.get(&head) {
                    Some(typing) => type_of_helper(typing, grammar),
                    None => type_of(&rules[head], nests[head], grammar),
                };
            }
            Progress::Open => nests[head] = true,
            Progress::Done => {}
        }
    }
}

fn type_of_helper(typing: &Typing, grammar: &Grammar) -> Option<Type> {
    let symbols = typing.symbols().iter();
    let values: Vec<_> = symbols
        .filter_map(|&symbol| grammar.value_of(symbol))
        .collect();
    let list = |count| {
        values.first().map(|item| Type {
            count,
            ..item.scalar.into()
        })
    };
    match *typing {
        Typing::Valueless => None,
        Typing::Text => Some(Scalar::Text.into()),
        Typing::Slot { .. } if values.is_empty() => Some(Scalar::Bool.into()),
        Typing::Slot { default, .. } => {
            common_type(&values, default.as_slice()).or(values.first().copied())
        }
        Typing::List(_, count) => list(count),
        Typing::TextsOf(_) => values
            .iter()
            .any(|it| it.is_buffered())
            .then(|| Scalar::Text.into()),
        Typing::ListOfTexts(_, count) => list(count).filter(|it| it.scalar == Scalar::Text),
    }
}

fn type_of(rules: &[&PlainRule<'_>], nests: bool, grammar: &Grammar) -> Option<Type> {
    let (mut values, mut constants, mut explicit) = (Vec::new(), Vec::new(), false);
    let mut passes_on = !nests;
    for rule in rules {
        explicit |= rule.outcome().is_some();
        match rule.outcome().map(|outcome| &outcome.0) {
            Some(Outcome::Call(_)) => return None,
            Some(Outcome::Constant(constant)) => constants.push(*constant),
            Some(Outcome::Round(_)) => values.push(Scalar::Signed(64).into()),
            Some(Outcome::Text(_)) => values.push(Scalar::Text.into()),
            Some(&Outcome::Scale(_, factor)) if power_of_ten(factor).is_some() => {
                values.push(Scalar::Decimal.into())
            }
            Some(Outcome::Label(label) | Outcome::Scale(label, _)) => {
                match rule.position(&label.text) {
                    Some(position) => values.extend(grammar.value_of(rule.body[position].symbol)),
                    None => constants.push(Constant::Absent),
                }
            }
            None => match valued(rule, grammar)[..] {
                [(_, value)] => values.push(value),
                [] if rule.body.is_empty() => constants.push(Constant::Absent),
                _ => passes_on = false,
            },
        }
    }
    if !explicit && !passes_on {
        return None;
    }
    // Where the alternatives disagree, an explicit rule keeps its first type and gets an error.
    common_type(&values, &constants).or_else(|| {
        let first = values.first().copied().or_else(|| {
            constants
                .iter()
                .find_map(|constant| constant.natural_type())
        });
        first.filter(|_| explicit)
    })
}

/// The type that holds all the values and constants: one of the values' own, if any does.
pub fn common_type(values: &[Type], constants: &[Constant]) -> Option<Type> {
    let optional =
        values.iter().any(|value| value.optional) || constants.contains(&Constant::Absent);
    let unknown = values.is_empty() && constants.iter().all(|&c| c == Constant::Absent);
    let own = constants
        .iter()
        .filter(|it| matches!(it, Constant::Variant(_)));
    let at_hand = values
        .iter()
        .copied()
        .chain(own.filter_map(|it| it.natural_type()));
    let holds_all = |&candidate: &Type| {
        values.iter().all(|value| value.widens_to(candidate))
            && constants.iter().all(|constant| constant.fits(candidate))
    };
    at_hand
        .chain(Scalar::NATURAL.map(Type::from))
        .map(|kind| Type { optional, ..kind })
        .find(holds_all)
        .filter(|_| !unknown)
}

/// The positions of a rule's body that have a value.
pub fn valued(rule: &PlainRule<'_>, grammar: &Grammar) -> Vec<(usize, Type)> {
    let types = rule.body.iter().map(|part| grammar.value_of(part.symbol));
    types
        .enumerate()
        .filter_map(|(position, value)| Some((position, value?)))
        .collect()
}

/// An action's argument may narrow an integer, because the call checks its range.
pub fn check_fit(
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
            let integers =
                given.range().and(wanted.range()).is_some() && given.optional <= wanted.optional;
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
