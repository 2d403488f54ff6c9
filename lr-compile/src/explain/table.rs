//! `show table`: ACTION and GOTO.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use super::grid::Grid;
use super::keys::keys;
use super::words;
use crate::automaton::{Action, Conflict, Outcome, Resolution, Table};
use crate::grammar::{ACCEPT, END, Grammar, StateId, Symbol};

/// With more symbols than this, no screen holds a row, so each state gets a list instead.
const MOST_COLUMNS: usize = 60;

/// A state's cells that are not blank: `s3`, `r2`, `acc`, `err`, a goto's `4`, or for a conflict
/// all its actions with the chosen one first, as in `s3/r2`.
pub fn cells(table: &Table, state: StateId) -> BTreeMap<Symbol, String> {
    let actions = table
        .actions(state)
        .map(|(on, action)| (Symbol::Terminal(on), cell(action)));
    let gotos = table
        .gotos(state)
        .map(|(on, to)| (Symbol::Nonterminal(on), to.0.to_string()));
    let mut cells: BTreeMap<_, _> = actions.chain(gotos).collect();
    for conflict in conflicts_in(table, state) {
        let chosen = table.action(state, conflict.terminal);
        let losers = conflict
            .rules
            .iter()
            .map(|&rule| Action::Reduce(rule))
            .filter(|&action| Some(action) != chosen);
        let actions: Vec<_> = chosen.into_iter().chain(losers).map(cell).collect();
        cells.insert(Symbol::Terminal(conflict.terminal), actions.join("/"));
    }
    cells
}

/// The same, with the symbols that share an action together.
pub fn cells_by_action(table: &Table, state: StateId) -> Vec<(String, Vec<Symbol>)> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (symbol, action) in cells(table, state) {
        groups.entry(action).or_default().push(symbol);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(action, symbols)| (!action.contains('/'), symbols[0]));
    groups
}

fn cell(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.0),
        Action::Reduce(rule) => format!("r{}", rule.0),
        Action::Accept => "acc".to_owned(),
        Action::Error => "err".to_owned(),
    }
}

pub fn conflicts_in(table: &Table, state: StateId) -> &[Conflict] {
    let all = table.conflicts();
    &all[all.partition_point(|c| c.state < state)..all.partition_point(|c| c.state <= state)]
}

pub fn resolutions_in(table: &Table, state: StateId) -> &[Resolution] {
    let all = table.resolutions();
    &all[all.partition_point(|r| r.state < state)..all.partition_point(|r| r.state <= state)]
}

pub fn outcome(resolution: &Resolution) -> &'static str {
    match resolution.outcome {
        Outcome::Shift => "shift",
        Outcome::Reduce => "reduce",
        Outcome::Error => "error",
    }
}

/// `LALR(1): 12 states, no conflicts`
pub fn headline(table: &Table) -> String {
    let states = words::count(table.state_count(), "state");
    format!(
        "{}: {states}, {}",
        words::method(table.method()),
        words::conflicts(table.counts())
    )
}

pub fn text(grammar: &Grammar, table: &Table) -> String {
    let mut rules = Grid::default();
    for rule in grammar.rules.ids() {
        rules.row([format!("({})", rule.0), grammar.rule_text(rule)]);
    }
    let body = match grammar.terminals.len() + grammar.nonterminals.len() > MOST_COLUMNS {
        true => lists(grammar, table),
        false => matrix(grammar, table),
    };
    format!("{}\n\n{}\n{body}", headline(table), rules.render(""))
}

fn matrix(grammar: &Grammar, table: &Table) -> String {
    let terminals = grammar.terminals.ids().filter(|&id| id != END).chain([END]);
    let terminals: Vec<_> = terminals.map(Symbol::Terminal).collect();
    let nonterminals = grammar.nonterminals.ids().filter(|&id| id != ACCEPT);
    let nonterminals: Vec<_> = nonterminals.map(Symbol::Nonterminal).collect();
    let mut grid = Grid::default();
    let mut row = |first: String, cell: &dyn Fn(Symbol) -> String| {
        let part = |symbols: &[Symbol]| symbols.iter().map(|&symbol| cell(symbol)).collect();
        let bar = || vec!["│".to_owned()];
        grid.row(
            [
                vec![first],
                bar(),
                part(&terminals),
                bar(),
                part(&nonterminals),
            ]
            .concat(),
        );
    };
    row("state".to_owned(), &|symbol| grammar.spelling(symbol));
    for state in table.states().ids() {
        let cells = cells(table, state);
        row(format!("{:>5}", state.0), &|symbol| {
            cells.get(&symbol).cloned().unwrap_or_default()
        });
    }
    // The heading of each part stands over its first column, and must not widen that.
    let text = grid.render("");
    let row = text.lines().nth(1).unwrap_or_default();
    let action_width = row.split('│').nth(1).map_or(0, str::len).saturating_sub(2);
    format!("       │  {:action_width$}│  GOTO\n{text}", "ACTION")
}

fn lists(grammar: &Grammar, table: &Table) -> String {
    let list = |state: StateId| {
        let mut grid = Grid::default();
        for (action, symbols) in cells_by_action(table, state) {
            let names: Vec<_> = symbols
                .iter()
                .map(|&symbol| grammar.spelling(symbol))
                .collect();
            grid.row([action, format!("on {}", names.join(" "))]);
        }
        format!("state {}\n{}", state.0, grid.render("  "))
    };
    table
        .states()
        .ids()
        .map(list)
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn json(grammar: &Grammar, table: &Table) -> Value {
    let name = &keys(grammar);
    let rules = grammar.rules.iter().map(|rule| {
        let body: Vec<_> = rule.body.iter().copied().map(name).collect();
        json!({"head": grammar.nonterminals[rule.head].name, "body": body})
    });
    let states = table.states().ids().map(|state| {
        let action: Map<_, _> = table
            .actions(state)
            .map(|(on, action)| (name(Symbol::Terminal(on)), cell(action).into()))
            .collect();
        let goto: Map<_, _> = table
            .gotos(state)
            .map(|(on, to)| (name(Symbol::Nonterminal(on)), to.0.into()))
            .collect();
        json!({"state": state.0, "action": action, "goto": goto})
    });
    let conflicts = table.conflicts().iter().map(|conflict| {
        let rules: Vec<_> = conflict.rules.iter().map(|rule| rule.0).collect();
        json!({"state": conflict.state.0, "terminal": name(Symbol::Terminal(conflict.terminal)), "shift": conflict.shift, "reduce": rules})
    });
    let resolved = table.resolutions().iter().map(|resolution| {
        json!({"state": resolution.state.0, "terminal": name(Symbol::Terminal(resolution.terminal)), "rule": resolution.rule.0, "outcome": outcome(resolution)})
    });
    json!({
        "method": table.method().name(),
        "rules": Value::from_iter(rules),
        "states": Value::from_iter(states),
        "conflicts": Value::from_iter(conflicts),
        "resolved": Value::from_iter(resolved),
    })
}
