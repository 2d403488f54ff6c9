//! Warns of lists that recurse on the right, and so need a stack as long as they are.

use std::collections::BTreeSet;

use super::nesting::Nesting;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Effect, Grammar, IdVec, NonterminalId, Rule, RuleId, Symbol};

struct Rules<'a> {
    grammar: &'a Grammar,
    by_head: IdVec<NonterminalId, Vec<RuleId>>,
}

pub fn right_recursive(grammar: &Grammar, nestings: &[Nesting]) -> Vec<Diagnostic> {
    let rules = Rules {
        grammar,
        by_head: grammar.rules_by_head(),
    };
    let is_list = |nesting: &&Nesting| {
        nesting.at_end && !rules.is_operator(nesting.rule) && rules.repeats(nesting.rule)
    };
    let warn = |nesting: &Nesting| {
        let rule = &grammar.rules[nesting.rule];
        let name = &grammar.nonterminals[rule.head].name;
        Diagnostic::warning(format!("`{name}` recurses on the right, so the stack grows with the list's length"))
            .label(rule.span, format!("each item takes {} more", nesting.entries))
            .help(format!("recurse on the left, as in `{name} : item | {name} item`, which needs no more for any length"))
    };
    nestings.iter().filter(is_list).map(warn).collect()
}

fn tail(rule: &Rule) -> Option<NonterminalId> {
    match rule.body.last()? {
        Symbol::Nonterminal(id) => Some(*id),
        Symbol::Terminal(_) => None,
    }
}

impl Rules<'_> {
    fn of(&self, head: NonterminalId) -> impl Iterator<Item = &Rule> + Clone {
        self.by_head[head].iter().map(|&id| &self.grammar.rules[id])
    }

    /// Operators recurse on the right too, but have no other choice.
    fn is_operator(&self, id: RuleId) -> bool {
        let rule = &self.grammar.rules[id];
        let is_prefix = match (&rule.body[..], &rule.effect) {
            ([Symbol::Terminal(sign), _], Effect::Call(..)) => {
                self.grammar.terminals[*sign].literal
            }
            _ => false,
        };
        let itself = Symbol::Nonterminal(rule.head);
        is_prefix
            || self.grammar.rule_precedence(id).is_some()
            || self
                .of(rule.head)
                .any(|other| other.body.first() == Some(&itself))
    }

    /// Whether the rule leads back to its head as a list's does: at once or through one other
    /// nonterminal, and with a way to stop that lists have. A statement that ends in a statement
    /// only nests.
    fn repeats(&self, id: RuleId) -> bool {
        let rule = &self.grammar.rules[id];
        let Some(next) = tail(rule) else {
            return false;
        };
        let cycle = BTreeSet::from([rule.head, next]);
        let recurs = |rule: &&Rule| tail(rule).is_some_and(|tail| cycle.contains(&tail));
        let stops = |head| {
            let (recursive, ends): (Vec<_>, Vec<_>) = self.of(head).partition(recurs);
            let is_last_item = |end: &&Rule| {
                recursive
                    .iter()
                    .any(|rule| rule.body.starts_with(&end.body))
            };
            match (next == rule.head, &ends[..]) {
                (true, [end]) if tail(end).is_none() => true,
                (true, _) | (false, [_]) => ends.iter().any(is_last_item),
                (false, _) => false,
            }
        };
        self.of(next).any(|back| tail(back) == Some(rule.head)) && cycle.iter().copied().any(stops)
    }
}
