//! Says why a table has conflicts and what to do about them.
//!
//! Conflicts are grouped by cause, and one of each group is explained. Searches are bounded by
//! the work they do and never by the clock, so a grammar always gets the same explanation.

mod ambiguity;
mod cause;
mod derivation;
mod example;
mod fix;
mod graph;
mod path;
mod shortest;
#[cfg(test)]
mod tests;

use super::words;
use crate::automaton::{Conflict, Counts, Table};
use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::grammar::{ACCEPT_RULE, Grammar, Method, Notation};
use cause::Cause;
use example::Example;
use fix::Fixer;
use graph::Graph;

/// Causes beyond these get no example.
const MOST_EXPLAINED: usize = 40;
/// Configurations that the search for ambiguity may make, over all causes and for one.
const ALL_WORK: usize = 200_000;
const WORK_A_CAUSE: usize = 40_000;

/// Reports conflicts as errors or, in yacc, as warnings unless `%expect` counts them.
pub fn report(
    source: &Source,
    grammar: &Grammar,
    table: &Table,
    method: Method,
    diagnostics: &mut Diagnostics,
) {
    let Some(summary) = summary(source, grammar, table.counts(), method) else {
        return;
    };
    let explanations = explain(grammar, table);
    let several = explanations.len() > 1;
    let unexplained = explanations.len().saturating_sub(MOST_EXPLAINED);
    for Explanation { diagnostic, .. } in explanations.into_iter().take(MOST_EXPLAINED) {
        diagnostics.push(Diagnostic {
            severity: summary.severity,
            ..diagnostic
        });
    }
    if unexplained > 0 {
        let causes = words::count(unexplained, "more cause");
        diagnostics.push(summary.note(format!("`lr-compile report` lists {causes}")));
    } else if several || grammar.notation == Notation::Yacc {
        diagnostics.push(summary);
    }
}

/// The verdict on the whole table, unless all is as it should be.
fn summary(
    source: &Source,
    grammar: &Grammar,
    counts: Counts,
    method: Method,
) -> Option<Diagnostic> {
    let found = (counts.shift_reduce, counts.reduce_reduce);
    let expect = grammar.expect;
    let expected = (
        expect.shift_reduce.unwrap_or(0),
        expect.reduce_reduce.unwrap_or(0),
    );
    if found == expected {
        return None;
    }
    let message = format!(
        "the {} table of {} has {}",
        words::method(method),
        source.name,
        words::conflicts(counts)
    );
    let directives = match found {
        (shifts, 0) => format!("`%expect {shifts}`"),
        (shifts, reductions) => format!("`%expect {shifts}` and `%expect-rr {reductions}`"),
    };
    Some(if grammar.notation != Notation::Yacc {
        Diagnostic::error(message)
    } else if expect.shift_reduce.or(expect.reduce_reduce).is_some() {
        let label = format!(
            "expected {} shift/reduce and {} reduce/reduce",
            expected.0, expected.1
        );
        Diagnostic::error(message)
            .label(expect.span, label)
            .help(format!("if that is intended, declare {directives}"))
    } else {
        Diagnostic::warning(message)
            .note("as in yacc, a shift wins over a reduction, and an earlier rule over a later one")
            .help(format!("to accept that in silence, declare {directives}"))
    })
}

/// The conflicts that share one cause.
pub struct Explanation {
    #[cfg(feature = "cli")]
    pub states: Vec<crate::grammar::StateId>,
    pub diagnostic: Diagnostic,
}

/// Explains every cause, whatever `%expect` says.
pub fn explain(grammar: &Grammar, table: &Table) -> Vec<Explanation> {
    if table.conflicts().is_empty() {
        return Vec::new();
    }
    let graph = Graph::new(grammar, table);
    let causes = cause::group(&graph);
    let work = WORK_A_CAUSE.min(ALL_WORK / causes.len().min(MOST_EXPLAINED));
    let mut fixer = Fixer::new(grammar, table);
    let explain = |(index, cause): (usize, &Cause)| {
        let example = (index < MOST_EXPLAINED)
            .then(|| Example::find(&graph, cause, work))
            .flatten();
        let mut diagnostic = locate(&graph, cause, example.as_ref());
        if let Some(example) = example {
            diagnostic.notes.extend(example.notes(&graph));
            diagnostic = diagnostic.help(fixer.suggest(cause, &example));
        }
        Explanation {
            #[cfg(feature = "cli")]
            states: cause.states(),
            diagnostic,
        }
    };
    causes.iter().enumerate().map(explain).collect()
}

/// What conflicts, and where the rules are.
fn locate(graph: &Graph, cause: &Cause, example: Option<&Example>) -> Diagnostic {
    let grammar = graph.grammar;
    let conflict: &Conflict = example.map_or(cause.conflicts[0], |example| example.conflict);
    let tokens = words::list(
        cause
            .terminals()
            .into_iter()
            .map(|id| words::quoted_terminal(grammar, id)),
    );
    let states = cause.states();
    let mut diagnostic = Diagnostic::error(format!(
        "{} on {tokens}, in {} {}",
        words::conflicts(cause.counts()),
        if states.len() == 1 { "state" } else { "states" },
        words::list(states.iter().map(|state| state.0.to_string())),
    ));
    let shifted = example.map(|example| example.readings[1].item);
    let shifted =
        shifted.filter(|item| item.rule != ACCEPT_RULE && item.next_symbol(grammar).is_some());
    let shift = format!(
        "can shift {}",
        words::quoted_terminal(grammar, conflict.terminal)
    );
    let others = cause
        .rules()
        .into_iter()
        .filter(|rule| !conflict.rules.contains(rule));
    for rule in conflict.rules.iter().copied().chain(others).take(8) {
        let mut label = format!("rule {} can be reduced", rule.0);
        if shifted.is_some_and(|item| item.rule == rule) {
            label += &format!(", or {shift}");
        }
        diagnostic = diagnostic.label(grammar.rules[rule].span, label);
    }
    match shifted.filter(|item| !conflict.rules.contains(&item.rule)) {
        Some(item) => diagnostic.label(
            grammar.rules[item.rule].span,
            format!("rule {} {shift}", item.rule.0),
        ),
        None => diagnostic,
    }
}
