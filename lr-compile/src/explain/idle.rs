//! Warns of the precedences and settings that change nothing in what is built.

use std::collections::{BTreeMap, BTreeSet};

use crate::automaton::Table;
use crate::bounds::Bounds;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Layout, Notation, Symbol};

/// Conflicts come first, since settling them may put a precedence to use.
pub fn precedences(grammar: &Grammar, table: &Table, diagnostics: &mut Diagnostics) {
    if grammar.notation != Notation::Lr || !table.conflicts().is_empty() {
        return;
    }
    let (mut tokens, mut alternatives) = (BTreeSet::new(), BTreeSet::new());
    for resolution in table.resolutions() {
        let rule = &grammar.rules[resolution.rule];
        tokens.extend(rule.precedence.into_iter().chain([resolution.terminal]));
        alternatives.insert(rule.span);
    }
    let places = &grammar.device.places;
    for &(id, span) in places.ranks.iter().filter(|rank| !tokens.contains(&rank.0)) {
        let name = grammar.spelling(Symbol::Terminal(id));
        diagnostics.push(
            Diagnostic::warning(format!("the precedence of `{name}` settles no conflict"))
                .unused()
                .label(span, "")
                .help("remove it: the rules alone decide how this token binds"),
        );
    }
    for &(_, span) in (places.lenders.iter()).filter(|lender| !alternatives.contains(&lender.0)) {
        diagnostics.push(
            Diagnostic::warning("this `%prec` settles no conflict")
                .unused()
                .label(span, "")
                .help("remove it, or move it to the alternative whose end is in doubt"),
        );
    }
    overruled(grammar, table, diagnostics);
}

/// The alternatives that precedence never lets the parser finish.
fn overruled(grammar: &Grammar, table: &Table, diagnostics: &mut Diagnostics) {
    let contested = table.resolutions().iter().map(|settled| settled.rule);
    let mut losers: BTreeMap<_, _> = contested.map(|id| (grammar.rules[id].span, id)).collect();
    for state in table.states().ids() {
        let reductions = table.row(state).reductions.iter();
        for reduction in reductions.filter(|reduction| !reduction.lookahead.is_empty()) {
            losers.remove(&grammar.rules[reduction.rule].span);
        }
    }
    for (span, rule) in losers {
        let text = grammar.rule_text(rule);
        diagnostics.push(
            Diagnostic::warning(format!("the rule `{text}` is never reduced"))
                .label(span, "")
                .note("precedence decides against it on every token that can follow")
                .help("remove it, or give it a higher level with `%prec`"),
        );
    }
}

/// The precedence engine has one layout. `chosen` overrides the grammar's `%tables`.
pub fn layout(grammar: &Grammar, chosen: Option<Layout>, diagnostics: &mut Diagnostics) {
    let idle = |what: &str| {
        Diagnostic::warning(format!("`{what}` has no effect with the precedence method"))
            .note("it chooses a layout of LR tables, and this method has none")
            .help(format!("remove `{what}`, or use the method `lalr`"))
    };
    match (chosen, grammar.device.places.layout) {
        (Some(_), _) => diagnostics.push(idle("--tables")),
        (None, Some(span)) => diagnostics.push(idle("%tables").label(span, "")),
        (None, None) => {}
    }
}

/// `stack` is the size that was asked for in place of the grammar's `%stack`.
pub fn capacities(
    grammar: &Grammar,
    bounds: Bounds,
    stack: Option<usize>,
    diagnostics: &mut Diagnostics,
) {
    if let Some(asked) = stack.filter(|_| bounds.depth.is_some()) {
        diagnostics.push(
            Diagnostic::warning(format!(
                "`--stack` has no effect: this grammar does not nest, so its stack has {} entries, not {asked}",
                bounds.stack
            ))
            .help("leave it out"),
        );
    }
    let needed = bounds.text;
    if let Some((cap, span)) = grammar.device.text.filter(|&(cap, _)| cap > needed) {
        diagnostics.push(
            Diagnostic::warning(format!(
                "`%text` has no effect: this grammar needs {needed} bytes of text, not {cap}"
            ))
            .label(span, "")
            .help(format!(
                "remove it; `%reserve text {cap}` makes room for later grammars"
            )),
        );
    }
}

/// Tuning for speed found no denser lexer to compile in.
pub fn tuning(diagnostics: &mut Diagnostics) {
    diagnostics.push(
        Diagnostic::warning("tuning for speed has no effect on this grammar")
            .note("it gives more of the lexer's states a dense row, in tables of format 2")
            .help("remove `--tune speed` or `Tuning::Speed`"),
    );
}
