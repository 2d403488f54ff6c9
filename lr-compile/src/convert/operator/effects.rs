//! Carries actions and values over to the rewritten rules.
//!
//! A rule keeps its effect if it is its origin with some symbols written out by rules that only
//! pass on a value or give a constant. The operands are then found in the new body.

use super::draft::{Alternative, Draft};
use crate::grammar::{Effect, Grammar, IdVec, NonterminalId, Operand, RuleId, Symbol};
use crate::limits;

/// Symbols tried for one rule, which bounds the search in an ambiguous grammar.
const MOST_WORK: usize = 10_000;

/// The effect of each rule in order, or the origin of one that cannot keep its own.
pub fn carry_over(draft: &Draft) -> Result<Vec<Effect>, RuleId> {
    let grammar = draft.original;
    let rules = grammar.rules_by_head();
    let mut effects = Vec::new();
    for (head, alternatives) in draft.rules.pairs() {
        for &Alternative { ref body, origin } in alternatives {
            let mut search = Search {
                grammar,
                rules: &rules,
                body,
                open: Vec::new(),
                work: 0,
            };
            let mut ways = search.sequence(&grammar.rules[origin].body, 0).into_iter();
            let whole = ways.find(|way| way.0 == body.len() && grammar.rules[origin].head == head);
            let effect =
                whole.and_then(|(_, values)| substitute(&grammar.rules[origin].effect, &values));
            effects.push(effect.ok_or(origin)?);
        }
    }
    Ok(effects)
}

/// Where a symbol's value is in the new body, if it has one.
type Value = Option<Operand>;

fn substitute(effect: &Effect, values: &[Value]) -> Option<Effect> {
    let operand = |operand: &Operand| match *operand {
        Operand::Position(position) => values[position],
        constant => Some(constant),
    };
    Some(match effect {
        Effect::None | Effect::Report => Effect::None,
        Effect::Copy(copied) => Effect::Copy(operand(copied)?),
        Effect::Scale(position, power) => match values[*position]? {
            Operand::Position(position) => Effect::Scale(position, *power),
            Operand::Constant(_) => return None,
        },
        Effect::Call(action, operands) => Effect::Call(
            *action,
            operands.iter().map(operand).collect::<Option<_>>()?,
        ),
    })
}

struct Search<'a> {
    grammar: &'a Grammar,
    rules: &'a IdVec<NonterminalId, Vec<RuleId>>,
    /// The new rule's.
    body: &'a [Symbol],
    /// The nonterminals that are being written out, and where each starts.
    open: Vec<(NonterminalId, usize)>,
    work: usize,
}

impl Search<'_> {
    /// Each place up to which `symbols` derive the body from `start`, with their values.
    fn sequence(&mut self, symbols: &[Symbol], start: usize) -> Vec<(usize, Vec<Value>)> {
        let mut ways = vec![(start, Vec::new())];
        for &symbol in symbols {
            for (at, values) in std::mem::take(&mut ways) {
                for (end, value) in self.symbol(symbol, at) {
                    if ways.iter().all(|way| way.0 != end) {
                        ways.push((end, [&values[..], &[value]].concat()));
                    }
                }
            }
        }
        ways
    }

    fn symbol(&mut self, symbol: Symbol, at: usize) -> Vec<(usize, Value)> {
        self.work += 1;
        let stands = self.body.get(at) == Some(&symbol);
        let mut ways = Vec::from_iter(stands.then_some((at + 1, Some(Operand::Position(at)))));
        let Symbol::Nonterminal(head) = symbol else {
            return ways;
        };
        if self.work > MOST_WORK
            || self.open.len() > limits::NESTING
            || self.open.contains(&(head, at))
        {
            return ways;
        }
        self.open.push((head, at));
        let (grammar, rules) = (self.grammar, self.rules);
        for rule in rules[head].iter().map(|&id| &grammar.rules[id]) {
            if matches!(rule.effect, Effect::None | Effect::Copy(_)) && !rule.immediate {
                for (end, values) in self.sequence(&rule.body, at) {
                    ways.push(match substitute(&rule.effect, &values) {
                        Some(Effect::Copy(value)) => (end, Some(value)),
                        _ => (end, None),
                    });
                }
            }
        }
        self.open.pop();
        ways
    }
}
