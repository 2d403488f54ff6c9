//! Infers the types of rules that declare none, and says whether a value fits a type.
//!
//! A rule has the type of the constants and labels after its `=>`, or of the one value that each
//! alternative passes on. One that calls an action, or that nests, has only the type it declares.

use super::expand::{PlainRule, PlainRules};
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
                pending.extend(parts.filter_map(|part| match part.symbol {
                    Symbol::Nonterminal(inner) => Some((inner, false)),
                    Symbol::Terminal(_) => None,
                }));
            }
            Progress::Open if parts_done => {
                progress[head] = Progress::Done;
                grammar.nonterminals[head].value = type_of(&rules[head], nests[head], grammar);
            }
            Progress::Open => nests[head] = true,
            Progress::Done => {}
        }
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
            Some(Outcome::Scale(..)) => values.push(Scalar::Decimal.into()),
            Some(Outcome::Label(label)) => match rule.position(&label.text) {
                Some(position) => values.extend(grammar.value_of(rule.body[position].symbol)),
                None => constants.push(Constant::Absent),
            },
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
    let at_hand = values.iter().map(|value| value.scalar);
    let holds_all = |&candidate: &Type| {
        values.iter().all(|value| value.widens_to(candidate))
            && constants.iter().all(|constant| constant.fits(candidate))
    };
    at_hand
        .chain(Scalar::NATURAL)
        .map(|scalar| Type { scalar, optional })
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
