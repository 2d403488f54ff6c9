//! Checks that the rules which must be reduced before another token arrives can be.

use std::collections::BTreeSet;

use super::Machine;
use crate::analysis;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{END, Ending, Grammar, NonterminalId, Rule, Symbol};

pub fn check_rules_that_cannot_wait(
    grammar: &Grammar,
    machine: &Machine,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let (separators, before_urgent) = (grammar.separators(), before_urgent_rules(grammar));
    let waiting = machine.states.iter().filter(|state| !state.eager);
    for (id, on) in waiting.flat_map(|state| &state.reductions) {
        let rule = &grammar.rules[*id];
        let ends_path = rule
            .body
            .last()
            .is_some_and(|last| separators.contains(last));
        let (message, help) = if grammar.device.ending == Ending::LastField && on.contains(END) {
            (
                "a record can end here or go on, and it has no terminator to tell which",
                "put the optional part in a `within( )`, or let a silence end each record: %record frame silence",
            )
        } else if rule.immediate || !rule.completes && ends_path {
            (
                "this rule must end as soon as its last token arrives, but another could go on from there",
                "make sure that no other rule starts as this one does",
            )
        } else if rule.is_urgent() || before_urgent.contains(&rule.head) {
            (
                "the parser must know here, before it reads on, that a length or a bit field comes next",
                "put a token just before it that tells the alternatives apart, or give them all the same one",
            )
        } else {
            continue;
        };
        return Err(diagnostics.fail(Diagnostic::error(message).label(rule.span, "").help(help)));
    }
    Ok(())
}

/// The nonterminals that can be reduced between the last token and an urgent empty rule.
fn before_urgent_rules(grammar: &Grammar) -> BTreeSet<NonterminalId> {
    let urgent = |rule: &&Rule| rule.is_urgent() && rule.body.is_empty();
    let mut opening: BTreeSet<_> = grammar
        .rules
        .iter()
        .filter(urgent)
        .map(|it| it.head)
        .collect();
    let (nullable, mut before) = (analysis::nullable(grammar), BTreeSet::new());
    // The nonterminals that end `symbols`, and whether there is nothing else.
    let at_end = |symbols: &[Symbol]| {
        let mut found = Vec::new();
        let all = symbols.iter().rev().all(|symbol| match *symbol {
            Symbol::Terminal(_) => false,
            Symbol::Nonterminal(id) => {
                found.push(id);
                nullable[id]
            }
        });
        (found, all)
    };
    let mut known = 0;
    while opening.len() + before.len() > known {
        known = opening.len() + before.len();
        for rule in grammar.rules.iter() {
            for (position, symbol) in rule.body.iter().enumerate() {
                if matches!(symbol, Symbol::Nonterminal(id) if opening.contains(id)) {
                    let (earlier, opens) = at_end(&rule.body[..position]);
                    before.extend(earlier);
                    opening.extend(opens.then_some(rule.head));
                }
            }
            if before.contains(&rule.head) {
                before.extend(at_end(&rule.body).0);
            }
        }
    }
    before
}
