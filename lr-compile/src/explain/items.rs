//! `show items`: each state's kernel and closure, with look-aheads.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::grid::Grid;
use super::keys::keys;
use super::{table, words};
use crate::analysis::{Sets, TerminalSet};
use crate::automaton::{self, Closure, Item, START, Table};
use crate::diagnostic::Diagnostics;
use crate::grammar::{ACCEPT_RULE, Grammar, IdVec, Method, StateId, Symbol};

/// An item with its look-aheads, if the method gives it any.
pub type Entry = (Item, Option<TerminalSet>);

/// Lists one state at a time, because all closures of a large grammar take gigabytes.
pub struct Items<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    sets: Sets,
    closure: Closure<'a>,
    kernels: Option<IdVec<StateId, Vec<TerminalSet>>>,
}

impl<'a> Items<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let has_lookaheads = !matches!(table.method(), Method::Lr0 | Method::Slr);
        Self {
            grammar,
            table,
            sets: Sets::new(grammar),
            closure: Closure::new(grammar),
            kernels: has_lookaheads.then(|| table.kernel_lookaheads(grammar)),
        }
    }

    /// The kernel, and the rest of the closure.
    pub fn of(&mut self, id: StateId) -> (Vec<Entry>, Vec<Entry>) {
        let (grammar, state) = (self.grammar, &self.table.states()[id]);
        let mut kernel: Vec<Entry> = match &self.kernels {
            Some(kernels) => {
                let items = self
                    .closure
                    .with_lookaheads(&self.sets, state, &kernels[id])
                    .into_iter();
                items
                    .map(|(item, set)| (item, (item.rule != ACCEPT_RULE).then_some(set)))
                    .collect()
            }
            None => {
                let follow = |item: Item| {
                    let shown = self.table.method() == Method::Slr && item.rest(grammar).is_empty();
                    shown.then(|| self.sets.follow[grammar.rules[item.rule].head].clone())
                };
                self.closure
                    .of(&state.kernel)
                    .iter()
                    .map(|&item| (item, follow(item)))
                    .collect()
            }
        };
        let closure = kernel.split_off(state.kernel.len());
        (kernel, closure)
    }
}

/// For each state, the canonical states that it stands for.
pub type Merged = IdVec<StateId, BTreeSet<StateId>>;

/// Walks the canonical automaton in step with `table`'s. Fails if that passes its limit.
pub fn merged(grammar: &Grammar, table: &Table) -> Option<Merged> {
    let canonical = automaton::build(grammar, Method::Clr, &mut Diagnostics::default()).ok()?;
    let mut merged: Merged = vec![BTreeSet::new(); table.state_count()].into();
    let mut pending = vec![(START, START)];
    while let Some((own, twin)) = pending.pop() {
        if merged[own].insert(twin) {
            let transitions = canonical.states()[twin].transitions();
            pending.extend(
                transitions.filter_map(|(on, to)| Some((table.states()[own].successor(on)?, to))),
            );
        }
    }
    Some(merged)
}

pub fn write_text(
    out: &mut impl Write,
    grammar: &Grammar,
    table: &Table,
    merged: Option<&Merged>,
) -> io::Result<()> {
    writeln!(out, "{}", table::headline(table))?;
    let mut items = Items::new(grammar, table);
    for (id, state) in table.states().pairs() {
        write!(out, "\nstate {}", id.0)?;
        if let Some(merged) = merged {
            let twins: Vec<_> = merged[id].iter().map(|twin| twin.0.to_string()).collect();
            match twins.len() {
                0 => {}
                1 => write!(out, " (canonical state {})", twins[0])?,
                _ => write!(out, " (merges canonical states {})", twins.join(", "))?,
            }
        }
        let mut grid = Grid::default();
        let (kernel, closure) = items.of(id);
        for (part, entries) in [("kernel", kernel), ("closure", closure)] {
            for (index, (item, lookaheads)) in entries.into_iter().enumerate() {
                let lookaheads = lookaheads.map(|set| {
                    let names: Vec<_> = set.iter().map(|id| words::terminal(grammar, id)).collect();
                    format!("[{}]", names.join(" "))
                });
                let part = format!("{:8}", if index == 0 { part } else { "" });
                grid.row([
                    part,
                    words::item(grammar, item),
                    lookaheads.unwrap_or_default(),
                ]);
            }
        }
        write!(out, "\n{}", grid.render("  "))?;
        let mut transitions: Vec<_> = state.transitions().collect();
        transitions.sort_by_key(|&(_, to)| to);
        for (index, (on, to)) in transitions.into_iter().enumerate() {
            let part = if index == 0 { "goto" } else { "" };
            writeln!(out, "  {part:10}{} on {}", to.0, grammar.spelling(on))?;
        }
        write_contests(out, grammar, table, id)?;
    }
    Ok(())
}

fn write_contests(
    out: &mut impl Write,
    grammar: &Grammar,
    table: &Table,
    state: StateId,
) -> io::Result<()> {
    for resolution in table::resolutions_in(table, state) {
        let (on, outcome) = (
            words::terminal(grammar, resolution.terminal),
            table::outcome(resolution),
        );
        writeln!(
            out,
            "  settled   {outcome} on {on}, by its precedence and that of rule {}",
            resolution.rule.0
        )?;
    }
    let conflicts = table::conflicts_in(table, state);
    if !conflicts.is_empty() {
        let cells = table::cells(table, state);
        for on in conflicts
            .iter()
            .map(|conflict| Symbol::Terminal(conflict.terminal))
        {
            writeln!(
                out,
                "  conflict  {} on {}",
                cells[&on],
                grammar.spelling(on)
            )?;
        }
    }
    Ok(())
}

pub fn write_json(
    out: &mut impl Write,
    grammar: &Grammar,
    table: &Table,
    merged: Option<&Merged>,
) -> io::Result<()> {
    let key = keys(grammar);
    let entry = |(item, lookaheads): Entry| {
        let names =
            |set: TerminalSet| Value::from_iter(set.iter().map(|id| key(Symbol::Terminal(id))));
        json!({"rule": item.rule.0, "dot": item.dot, "text": words::item(grammar, item), "lookaheads": lookaheads.map(names)})
    };
    write!(out, r#"{{"method":"{}","states":["#, table.method().name())?;
    let mut items = Items::new(grammar, table);
    for (id, state) in table.states().pairs() {
        let (kernel, closure) = items.of(id);
        let goto: Map<_, _> = state
            .transitions()
            .map(|(on, to)| (key(on), to.0.into()))
            .collect();
        let value = json!({
            "state": id.0,
            "kernel": Value::from_iter(kernel.into_iter().map(entry)),
            "closure": Value::from_iter(closure.into_iter().map(entry)),
            "goto": goto,
            "merged": merged.map(|merged| Value::from_iter(merged[id].iter().map(|twin| twin.0))),
        });
        write!(out, "{}{value}", if id == START { "" } else { "," })?;
    }
    writeln!(out, "]}}")
}
