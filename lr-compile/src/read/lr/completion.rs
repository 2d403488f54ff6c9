//! Finds the rules that complete a record. The actions of all others run early.

use crate::analysis;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Effect, Ending, Grammar, IdVec, NonterminalId, Symbol};

/// A rule completes the record if nothing but the terminator can follow it and no action waits
/// on it: the start symbol's rules, and those of symbols that only end such rules.
pub fn mark_rules(start: NonterminalId, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut open_uses: IdVec<NonterminalId, usize> = vec![0; grammar.nonterminals.len()].into();
    for used in grammar
        .rules
        .iter()
        .flat_map(|rule| analysis::nonterminals(&rule.body))
    {
        open_uses[used] += 1;
    }
    let rules = grammar.rules_by_head();
    let mut tops = if open_uses[start] == 0 {
        vec![start]
    } else {
        Vec::new()
    };
    while let Some(head) = tops.pop() {
        for &id in &rules[head] {
            let rule = &mut grammar.rules[id];
            rule.completes = true;
            if let (Some(&Symbol::Nonterminal(last)), false) = (
                rule.body.last(),
                rule.immediate || !rule.steps.is_empty() || matches!(rule.effect, Effect::Call(..)),
            ) {
                open_uses[last] -= 1;
                tops.extend((open_uses[last] == 0).then_some(last));
            }
        }
    }
    if grammar.device.ending == Ending::LastField {
        for rule in grammar.rules.iter_mut().filter(|rule| rule.completes) {
            rule.immediate |= match rule.body.last() {
                Some(&Symbol::Nonterminal(last)) => open_uses[last] > 0,
                last => last.is_some(),
            };
        }
    }
    for rule in grammar.rules.iter().filter(|rule| !rule.completes) {
        if let Effect::Call(action, _) = rule.effect {
            grammar.device.actions[action].early = true;
        }
    }
    for rule in grammar
        .rules
        .iter()
        .filter(|rule| rule.immediate && (!rule.completes || rule.body.is_empty()))
    {
        let inner = Diagnostic::error(
            "`%accept` needs a rule that is a whole record, and not an empty one",
        )
        .label(rule.span, "");
        diagnostics.push(inner.help("move this alternative into the record's own rule"));
    }
}
