//! Gives each `within` the empty rule that opens its region. Those that act alike share one, so
//! alternatives that start alike do not conflict.

use lr_core_nostd::format::MOST_TRAILER;
use lr_core_nostd::format::step::region;
use rustc_hash::FxHashMap;

use super::expand::{PlainRule, PlainRules};
use super::mistake::{Checked, wrong};
use super::steps::range_step;
use super::syntax::{Atom, File, Length, Name};
use crate::analysis::Sets;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::*;

/// The length of the region that starts at each position of a rule, and where that is written.
pub fn lengths<'a>(rule: &PlainRule<'a>) -> impl Iterator<Item = (usize, &'a Length, Span)> {
    let parts = rule.body.iter().enumerate();
    parts.filter_map(|(position, part)| match &part.element?.atom {
        Atom::Open(length) => Some((position, length, part.element?.span)),
        _ => None,
    })
}

/// The rules of `plain` must be those of `grammar` from the second on.
pub fn apply(
    file: &File,
    plain: &PlainRules<'_>,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    let (mut openers, mut trailer) = (FxHashMap::default(), None);
    for (id, rule) in (1..).map(RuleId).zip(&plain.rules) {
        for (position, length, span) in lengths(rule) {
            let steps = match &length.count {
                None => Ok(vec![bound(None, length.offset, length)]),
                Some((name, _)) if name.text == "all" && rule.position("all").is_none() => {
                    to_end_of_frame(file, length, span, &mut trailer)
                }
                Some((name, factor)) => counted(rule, position, (name, *factor), length, grammar),
            };
            let steps = match steps {
                Ok(steps) => steps,
                Err(mistake) => return diagnostics.push(*mistake),
            };
            let number = openers.len() + 1;
            let head = *openers.entry(steps).or_insert_with_key(|steps| {
                let head = grammar.nonterminals.add(Nonterminal {
                    name: format!("(length {number})"),
                    disposable: true,
                    span,
                    ..Nonterminal::default()
                });
                grammar.rules.add(Rule {
                    head,
                    steps: steps.clone(),
                    span,
                    ..Rule::default()
                });
                head
            });
            grammar.rules[id].body[position] = Symbol::Nonterminal(head);
        }
    }
    grammar.device.trailer = trailer;
}

fn bound(count: Option<(usize, u16)>, offset: i16, length: &Length) -> Step {
    let kind = if length.zeros {
        region::PADDED
    } else {
        region::EXACT
    };
    Step::Bound {
        count,
        offset,
        kind,
    }
}

/// The count is held to a range first, so that the length cannot overflow, and an error states
/// what could have been sent.
fn counted(
    rule: &PlainRule<'_>,
    position: usize,
    (name, factor): (&Name, u16),
    length: &Length,
    grammar: &Grammar,
) -> Checked<Vec<Step>> {
    let Some(at) = rule.position(&name.text).filter(|&at| at < position) else {
        let message = format!("no symbol before this has the label `{}`", name.text);
        let help =
            "label the count in the same alternative, outside any `[ ]`: n=u8 within(n: data=rest)";
        return wrong(name.span, message, help);
    };
    if grammar
        .value_of(rule.body[at].symbol)
        .and_then(Type::range)
        .is_none()
    {
        let message = format!("`{}` is not an integer", name.text);
        return wrong(
            name.span,
            message,
            "count with a field such as `u16le`, or a token `as u32`",
        );
    }
    let (least, most) = length.range.unwrap_or((0, i32::MAX.into()));
    let (times, plus) = (i128::from(factor), i128::from(length.offset));
    let range = (
        (i128::from(least) - plus + times - 1).div_euclid(times),
        (i128::from(most) - plus).div_euclid(times),
    );
    let depth = rule.values_from(at + 1, grammar) - rule.values_from(position, grammar);
    let check = range_step(rule, at, range, name.span, grammar)?.map(|step| match step {
        Step::Range { least, most, .. } => Step::Range { depth, least, most },
        other => other,
    });
    Ok(check
        .into_iter()
        .chain([bound(Some((depth, factor)), length.offset, length)])
        .collect())
}

/// `within(all - 2: ...)`. The driver delays every frame by the same `trailer`.
fn to_end_of_frame(
    file: &File,
    length: &Length,
    span: Span,
    trailer: &mut Option<usize>,
) -> Checked<Vec<Step>> {
    let after = usize::try_from(-length.offset)
        .ok()
        .filter(|&it| it <= MOST_TRAILER);
    let (least, most) = length.range.unwrap_or((0, i16::MAX.into()));
    let is_plain = least == 0 && !length.zeros && matches!(length.count, Some((_, 1)));
    let Some((after, offset)) = after.zip(i16::try_from(most).ok()).filter(|_| is_plain) else {
        let message = format!(
            "`all` takes only a trailer of up to {MOST_TRAILER} bytes, and a limit of up to {}",
            i16::MAX
        );
        return wrong(
            span,
            message,
            "for example: within(all - 2 in 0..=256: data=rest)",
        );
    };
    if !matches!(super::framing::ending(file), Ending::Frame(..)) {
        let help = "add `%decode`, or write `%record frame silence`; a pattern can read up to a terminator";
        return wrong(span, "`all` needs frames whose end shows on the wire", help);
    } else if *trailer.get_or_insert(after) != after {
        return wrong(
            span,
            "another `all` leaves a trailer of another length",
            "give them all the same one",
        );
    }
    Ok(vec![Step::Bound {
        count: None,
        offset,
        kind: region::OPEN,
    }])
}

/// Only the end of a region may follow `rest`.
pub fn check_rests(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let is_rest = |symbol: &Symbol| {
        matches!(*symbol, Symbol::Terminal(id) if grammar.terminals[id].lexeme.iter()
            .any(|lexeme| lexeme.forms.iter().any(|form| form.coding == Coding::Rest)))
    };
    let rests = grammar
        .rules
        .iter()
        .filter(|rule| rule.body.iter().any(is_rest));
    let heads: Vec<_> = rests.map(|rule| Symbol::Nonterminal(rule.head)).collect();
    if heads.is_empty() {
        return;
    }
    let sets = Sets::new(grammar);
    for rule in grammar.rules.iter() {
        for position in (0..rule.body.len()).filter(|&at| heads.contains(&rule.body[at])) {
            let mut next = crate::analysis::TerminalSet::new(grammar);
            if sets.add_first(&rule.body[position + 1..], &mut next) {
                next.union_with(&sets.follow[rule.head]);
            }
            if next.iter().any(|id| Some(id) != grammar.device.close) {
                let astray = Diagnostic::error("`rest` must come last in a `within( )`")
                    .label(rule.span, "");
                let help = "leave what follows it out of the length: within(n - 2: data=rest) CK";
                return diagnostics.push(astray.help(help));
            }
        }
    }
}
