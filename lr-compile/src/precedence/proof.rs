//! Proves that f and g choose between shifting and reducing as the LR(1) table does.
//!
//! In an operator grammar, every LR state is either the one after a terminal or a goto from
//! such a state. The top terminal and the operand above it therefore cover every stack.

use std::collections::BTreeSet;

use super::{Analysis, Functions};
use crate::automaton::{self, Action, Conflict, START, Table};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{Grammar, Method, RuleId, StateId, Symbol, TerminalId};

/// A grammar that the precedence engine parses exactly.
pub struct Proven {
    pub analysis: Analysis,
    pub functions: Functions,
    pub table: Table,
}

pub fn prove(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Proven, Reported> {
    let analysis = Analysis::new(grammar, diagnostics)?;
    let Some(functions) = analysis.functions().cloned() else {
        (analysis.refusals(grammar)).for_each(|refusal| diagnostics.push(refusal));
        return Err(Reported);
    };
    let proven = Proven {
        analysis,
        functions,
        table: automaton::build(grammar, Method::Ielr, diagnostics)?,
    };
    let mut faults = proven.conflicts(grammar);
    if faults.is_empty() {
        faults = proven.disagreements(grammar);
    }
    let sound = faults.is_empty();
    faults.into_iter().for_each(|fault| diagnostics.push(fault));
    sound.then_some(proven).ok_or(Reported)
}

impl Proven {
    /// Choices that no relation is about, as between two rules with the same handle.
    fn conflicts(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mut seen = BTreeSet::new();
        let conflicts = self.table.conflicts().iter();
        let distinct = conflicts.filter(|conflict| seen.insert((conflict.shift, &conflict.rules)));
        distinct.map(|one| conflict_error(grammar, one)).collect()
    }

    fn disagreements(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let (table, operators) = (&self.table, &self.analysis.operators);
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
                            self.rule_for(grammar, state, terminal),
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

    /// A rule that accounts for the action of `state` on `terminal`.
    fn rule_for(&self, grammar: &Grammar, state: StateId, terminal: TerminalId) -> RuleId {
        match self.table.action(state, terminal) {
            Some(Action::Reduce(rule)) => rule,
            Some(Action::Shift(target)) => self.table.states()[target].kernel[0].rule,
            _ => grammar.rules_by_head()[grammar.start()][0],
        }
    }
}

/// A rule with no terminal, which no relation can end.
fn is_unit(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar.rules[rule].body[..], [Symbol::Nonterminal(_)])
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
