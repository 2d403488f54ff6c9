//! Whether a grammar is an operator grammar: no empty rule, and no nonterminal beside another.

use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{Grammar, RuleId, Symbol};

/// Where the first of two adjacent nonterminals stands in `body`.
pub fn adjacent_nonterminals(body: &[Symbol]) -> Option<usize> {
    body.windows(2)
        .position(|pair| matches!(pair, [Symbol::Nonterminal(_), Symbol::Nonterminal(_)]))
}

/// Each rule that an operator grammar could not have, and what is wrong with it.
pub fn offences(grammar: &Grammar) -> impl Iterator<Item = (RuleId, String)> {
    grammar.rules.pairs().filter_map(|(id, rule)| {
        if rule.body.is_empty() {
            return Some((id, "is empty".to_owned()));
        }
        let at = adjacent_nonterminals(&rule.body)?;
        let (left, right) = (grammar.name(rule.body[at]), grammar.name(rule.body[at + 1]));
        let fault = format!("has the nonterminals `{left}` and `{right}` side by side");
        Some((id, fault))
    })
}

pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    let mut verdict = Ok(());
    for (rule, fault) in offences(grammar) {
        let text = grammar.rule_text(rule);
        verdict = Err(diagnostics.fail(
            Diagnostic::error(format!("not an operator grammar: `{text}` {fault}"))
                .label(grammar.rules[rule].span, "")
                .note("precedence relates terminals, so every rule needs a symbol, and a terminal between any two nonterminals")
                .help("rewrite the grammar with `lr-compile convert --operator`, or use `--method lalr`"),
        ));
    }
    verdict
}
