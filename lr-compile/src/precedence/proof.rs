//! Proves that f and g choose between shifting and reducing as the LR(1) table does.
//!
//! In an operator grammar, every LR state is either the one after a terminal or a goto from
//! such a state. The top terminal and the operand above it therefore cover every stack.

use std::collections::BTreeSet;

use super::{Analysis, Functions};
use crate::automaton::{Action, Conflict, START, Table};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{Grammar, RuleId, StateId, Symbol, TerminalId};

/// Precedence functions that agree with the grammar's LR(1) table.
pub struct Proven {
    pub analysis: Analysis,
    pub functions: Functions,
}

pub fn prove(
    grammar: &Grammar,
    table: &Table,
    diagnostics: &mut Diagnostics,
) -> Result<Proven, Reported> {
    let analysis = Analysis::new(grammar, diagnostics)?;
    let Some(functions) = analysis.functions().cloned() else {
        (analysis.refusals(grammar)).for_each(|refusal| diagnostics.push(refusal));
        return Err(Reported);
    };
    let proven = Proven {
        analysis,
        functions,
    };
    let mut faults = conflicts(grammar, table);
    if faults.is_empty() {
        faults = proven.disagreements(grammar, table);
    }
    let sound = faults.is_empty();
    faults.into_iter().for_each(|fault| diagnostics.push(fault));
    sound.then_some(proven).ok_or(Reported)
}

impl Proven {
    /// f of the bottom of the stack.
    pub fn bottom(&self) -> u16 {
        self.functions.f[self.analysis.operators.end()]
    }

    pub fn f(&self, terminal: TerminalId, after_operand: bool) -> u16 {
        self.functions.f[self.analysis.operators.of(terminal, after_operand)]
    }

    pub fn g(&self, terminal: TerminalId, after_operand: bool) -> u16 {
        self.functions.g[self.analysis.operators.of(terminal, after_operand)]
    }

    fn disagreements(&self, grammar: &Grammar, table: &Table) -> Vec<Diagnostic> {
        let operators = &self.analysis.operators;
        let mut work = vec![(START, operators.end())];
        let mut seen = BTreeSet::from([START]);
        let mut wrong = BTreeSet::new();
        while let Some((position, top)) = work.pop() {
            let above = table.gotos(position).map(|(_, state)| (state, true));
            for (state, operand) in above.chain([(position, false)]) {
                for (terminal, action) in table.actions(state) {
                    let (next, shifts) = match action {
                        Action::Shift(_) | Action::Accept => {
                            (operators.of(terminal, operand), true)
                        }
                        Action::Reduce(rule) if !is_unit(grammar, rule) => {
                            (operators.of(terminal, true), false)
                        }
                        Action::Reduce(_) | Action::Error => continue,
                    };
                    if shifts != (self.functions.f[top] <= self.functions.g[next]) {
                        wrong.insert((
                            (top, next),
                            shifts,
                            rule_for(grammar, table, state, terminal),
                        ));
                    }
                    if let Action::Shift(target) = action {
                        work.extend(seen.insert(target).then_some((target, next)));
                    }
                }
            }
        }
        let error = |((left, right), shifts, rule): (_, bool, RuleId)| {
            let [left, right] = [left, right].map(|operator| operators.name(grammar, operator));
            let (needed, chosen) = match shifts {
                true => ("go on", "end a rule"),
                false => ("end", "go on"),
            };
            Diagnostic::error(format!(
                "the precedence lines make `{left}` {chosen} at `{right}`, but they do not apply everywhere that the two meet"
            ))
            .label(grammar.rules[rule].span, format!("this rule must {needed} at `{right}`"))
            .note("precedence settles only a real ambiguity, and here there is none")
            .help("use another token in this rule, or use `--method lalr`")
        };
        wrong.into_iter().map(error).collect()
    }
}

/// A rule that accounts for the action of `state` on `terminal`.
fn rule_for(grammar: &Grammar, table: &Table, state: StateId, terminal: TerminalId) -> RuleId {
    match table.action(state, terminal) {
        Some(Action::Reduce(rule)) => rule,
        Some(Action::Shift(target)) => table.states()[target].kernel[0].rule,
        _ => grammar.rules_by_head()[grammar.start()][0],
    }
}

/// A rule with no terminal, which no relation can end.
pub fn is_unit(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar.rules[rule].body[..], [Symbol::Nonterminal(_)])
}

/// Choices that no relation is about, as between two rules with the same handle.
fn conflicts(grammar: &Grammar, table: &Table) -> Vec<Diagnostic> {
    let mut seen = BTreeSet::new();
    let conflicts = table.conflicts().iter();
    let distinct = conflicts.filter(|conflict| seen.insert((conflict.shift, &conflict.rules)));
    distinct.map(|one| conflict_error(grammar, one)).collect()
}

fn conflict_error(grammar: &Grammar, conflict: &Conflict) -> Diagnostic {
    let token = grammar.name(Symbol::Terminal(conflict.terminal));
    let reduce = |&rule: &RuleId| format!("reduce by `{}`", grammar.rule_text(rule));
    let shift = conflict.shift.then(|| "shift".to_owned());
    let choices: Vec<_> = conflict.rules.iter().map(reduce).chain(shift).collect();
    let error = Diagnostic::error(format!(
        "the precedence relations cannot tell whether to {} on `{token}`",
        choices.join(" or ")
    ));
    let label = |error: Diagnostic, &rule: &RuleId| error.label(grammar.rules[rule].span, "");
    (conflict.rules.iter().fold(error, label))
        .note("no LR(1) parser can either")
        .help("`lr-compile check --method ielr` shows an input that leads here, and a fix")
}
