//! The table of steps, and the rightmost derivation that its reductions spell backwards.

use std::io::{self, Write};

use super::{Step, Token, Trace};
use crate::explain::grid::Grid;
use crate::explain::{precedence, words};
use crate::grammar::{END, Grammar, StateId, Symbol};
use crate::precedence::Analysis;

/// Symbols shown of the stack, and of the input, so that the text grows linearly with the input.
const WINDOW: usize = 16;

/// The parser between two steps.
struct Configuration<'a> {
    grammar: &'a Grammar,
    symbols: Vec<Symbol>,
    /// The state above each symbol.
    states: Vec<Option<StateId>>,
    input: &'a [Token],
}

/// `relations` is given for the precedence engine, which has them in place of states.
pub fn write_steps(
    out: &mut impl Write,
    grammar: &Grammar,
    trace: &Trace,
    relations: Option<&Analysis>,
) -> io::Result<()> {
    let input: Vec<_> = trace.tokens().cloned().collect();
    let unread = (!trace.unread.is_empty()).then(|| raw(&trace.unread));
    let mut now = Configuration {
        grammar,
        symbols: Vec::new(),
        states: Vec::new(),
        input: &input,
    };
    let (inherited, own) = trace.steps.split_at(trace.inherited);
    inherited.iter().for_each(|step| now.take(step));
    let mut grid = Grid::default();
    grid.row(
        ["step", "stack", "input"]
            .into_iter()
            .chain(relations.map(|_| "relation"))
            .chain(["action"]),
    );
    let mut derivation = Vec::new();
    let moves = own
        .iter()
        .filter_map(|step| Some((step, action(grammar, step)?)));
    for (number, (step, action)) in (1..).zip(moves) {
        let stack = now.stack(relations.is_none());
        let rest = now
            .rest(now.input)
            .into_iter()
            .chain(unread.clone().filter(|_| now.input.len() <= WINDOW));
        let relation =
            relations.map(
                |analysis| match now.input.first().and_then(|next| next.terminal) {
                    Some(next) => precedence::comparison(grammar, analysis, &now.symbols, next),
                    None => String::new(),
                },
            );
        let rest = rest.collect::<Vec<_>>().join(" ");
        grid.row(
            [format!("{number:4}"), stack, rest]
                .into_iter()
                .chain(relation)
                .chain([action]),
        );
        if let Step::Reduce { rule, .. } = step {
            derivation.push([
                format!("=> {}", now.sentential_form()),
                format!("(rule {})", rule.0),
            ]);
        }
        now.take(step);
    }
    write!(out, "{}", grid.render(""))?;

    if trace
        .steps
        .iter()
        .all(|step| !matches!(step, Step::Error(_) | Step::Pop | Step::Discard))
    {
        let mut grid = Grid::default();
        derivation.into_iter().rev().for_each(|row| grid.row(row));
        write!(
            out,
            "\nrightmost derivation\n     {}\n{}",
            now.sentential_form(),
            grid.render("  ")
        )?;
    }
    Ok(())
}

fn action(grammar: &Grammar, step: &Step) -> Option<String> {
    Some(match step {
        Step::Token(_) => return None,
        Step::Shift { to: Some(to), .. } => format!("shift {}", to.0),
        Step::Shift { .. } => "shift".to_owned(),
        Step::Reduce { rule, .. } => format!("reduce {}: {}", rule.0, grammar.rule_text(*rule)),
        Step::Pop => "pop".to_owned(),
        Step::Discard => "discard".to_owned(),
        Step::Accept => "accept".to_owned(),
        Step::Error(reason) => format!("error: {reason}"),
    })
}

/// Input that is no token.
fn raw(text: &str) -> String {
    match text.char_indices().nth(2 * WINDOW) {
        Some((end, _)) => format!("«{}...»", &text[..end]),
        None => format!("«{text}»"),
    }
}

impl Configuration<'_> {
    fn take(&mut self, step: &Step) {
        let (popped, pushed) = step.effect(self.grammar);
        self.symbols
            .truncate(self.symbols.len().saturating_sub(popped));
        self.states.truncate(self.symbols.len());
        self.symbols.extend(pushed);
        if let Step::Shift { to, .. } | Step::Reduce { to, .. } = *step {
            self.states.push(to);
        }
        if step.consumes(self.grammar) {
            self.input = self.input.get(1..).unwrap_or_default();
        }
    }

    /// The top of the stack, after `bottom` if that is all of it.
    fn top(&self, bottom: Option<&str>, with_states: bool) -> Vec<String> {
        let hidden = self.symbols.len().saturating_sub(WINDOW);
        let mut words =
            Vec::from_iter(if hidden > 0 { Some("...") } else { bottom }.map(str::to_owned));
        for (&symbol, state) in self.symbols.iter().zip(&self.states).skip(hidden) {
            words.push(self.grammar.spelling(symbol));
            words.extend(
                state
                    .filter(|_| with_states)
                    .map(|state| state.0.to_string()),
            );
        }
        words
    }

    fn stack(&self, with_states: bool) -> String {
        self.top(Some(if with_states { "0" } else { "$" }), with_states)
            .join(" ")
    }

    fn rest(&self, input: &[Token]) -> Vec<String> {
        let shown = input.iter().take(WINDOW).map(|token| match token.terminal {
            Some(id) => words::terminal(self.grammar, id),
            None => raw(&token.text),
        });
        shown
            .chain((input.len() > WINDOW).then(|| "...".to_owned()))
            .collect()
    }

    fn sentential_form(&self) -> String {
        let ends = |id| id == END || self.grammar.device.commits.contains(&id);
        let input = match self.input {
            [input @ .., last] if last.terminal.is_some_and(ends) => input,
            input => input,
        };
        let words = [self.top(None, false), self.rest(input)].concat();
        if words.is_empty() {
            "ε".to_owned()
        } else {
            words.join(" ")
        }
    }
}
