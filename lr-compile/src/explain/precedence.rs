//! Shows the precedence method's work: the sets, the relations, their graph, and f and g.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use serde_json::{Map, Value, json};

use super::dot::quote;
use super::grid::Grid;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Severity};
use crate::grammar::{ACCEPT, END, Grammar, Method, Symbol, TerminalId};
use crate::precedence::{Analysis, Functions, Graph, Operators, offences, prove};

pub fn why_not_operator(grammar: &Grammar) -> Option<String> {
    let (rule, fault) = offences(grammar).next()?;
    Some(format!("`{}` {fault}", grammar.rule_text(rule)))
}

/// Why `--method precedence` refuses the grammar.
pub fn why_not_precedence(grammar: &Grammar) -> Option<String> {
    if let Some(fault) = why_not_operator(grammar) {
        return Some(format!("not an operator grammar: {fault}"));
    }
    let mut diagnostics = Diagnostics::default();
    let table = crate::automaton::build(grammar, Method::Precedence, &mut diagnostics);
    (table.and_then(|table| prove(grammar, &table, &mut diagnostics))).err()?;
    let mut errors = diagnostics.iter().filter(|d| d.severity == Severity::Error);
    errors.next().map(|error| error.message.clone())
}

/// The analysis, with a warning for each reason that it has no functions.
fn analyse(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Analysis, Reported> {
    let analysis = Analysis::new(grammar, diagnostics)?;
    for refusal in analysis.refusals(grammar) {
        let severity = Severity::Warning;
        diagnostics.push(Diagnostic {
            severity,
            ..refusal
        });
    }
    Ok(analysis)
}

fn names(grammar: &Grammar, analysis: &Analysis) -> Vec<String> {
    let operators = &analysis.operators;
    let name = |operator| operators.name(grammar, operator);
    (0..operators.count()).map(name).collect()
}

/// Each nonterminal's name, with the names in its LEADING and TRAILING sets.
fn sets<'a>(grammar: &'a Grammar, analysis: &Analysis) -> Vec<(&'a str, [Vec<String>; 2])> {
    let members = |rules: &FixedBitSet, edge: fn(&Operators, &[Symbol]) -> Option<usize>| {
        let rules = grammar.rules.iter().enumerate().filter(|(i, _)| rules[*i]);
        let edges = rules.filter_map(|(_, rule)| edge(&analysis.operators, &rule.body));
        let edges: BTreeSet<_> = edges.collect();
        let name = |operator| analysis.operators.name(grammar, operator);
        edges.into_iter().map(name).collect()
    };
    let heads = grammar.nonterminals.pairs().filter(|&(id, _)| id != ACCEPT);
    let sets = heads.map(|(id, head)| {
        let leading = members(&analysis.leading[id], Operators::first);
        let trailing = members(&analysis.trailing[id], Operators::last);
        (head.name.as_str(), [leading, trailing])
    });
    sets.collect()
}

/// At a byte a cell.
fn matrix_bytes(analysis: &Analysis) -> usize {
    analysis.relations.size().pow(2)
}

fn function_bytes(Functions { f, g }: &Functions) -> usize {
    let wide = f.iter().chain(g).any(|&value| value > u8::MAX.into());
    (f.len() + g.len()) << usize::from(wide)
}

pub fn text(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<String, Reported> {
    let analysis = analyse(grammar, diagnostics)?;
    let names = names(grammar, &analysis);
    let heading = || [String::new()].into_iter().chain(names.iter().cloned());

    let mut grid = Grid::default();
    grid.row(["", "LEADING", "TRAILING"]);
    for (head, [leading, trailing]) in sets(grammar, &analysis) {
        grid.row([head, &leading.join(" "), &trailing.join(" ")]);
    }
    let mut text = format!("Sets\n{}", grid.render("  "));

    let mut grid = Grid::default();
    grid.row(heading());
    for (left, name) in names.iter().enumerate() {
        let cells = (0..names.len()).map(|right| analysis.relations.signs(left, right));
        grid.row([name.clone()].into_iter().chain(cells));
    }
    text += &format!(
        "\nRelations ({} bytes; the row is on the stack, the column comes next)\n{}",
        matrix_bytes(&analysis),
        grid.render("  ")
    );

    text += &match (analysis.functions(), analysis.cycle()) {
        (Some(functions), _) => {
            let mut grid = Grid::default();
            grid.row(heading());
            for (name, values) in [("f", &functions.f), ("g", &functions.g)] {
                let values = values.iter().map(u16::to_string);
                grid.row([name.to_owned()].into_iter().chain(values));
            }
            let bytes = function_bytes(functions);
            format!("\nFunctions ({bytes} bytes)\n{}", grid.render("  "))
        }
        (_, Some(cycle)) => {
            let mut grid = Grid::default();
            grid.row([analysis.chain(grammar, cycle)]);
            format!("\nNo functions: there is a cycle\n{}", grid.render("  "))
        }
        _ => "\nNo functions: some cells hold more than one relation\n".to_owned(),
    };
    Ok(text)
}

pub fn json(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Value, Reported> {
    let analysis = analyse(grammar, diagnostics)?;
    let names = names(grammar, &analysis);
    let by_name = |value: &dyn Fn(usize) -> Value| -> Map<_, _> {
        let pairs = names.iter().cloned().zip((0..).map(value));
        pairs.filter(|(_, value)| value != "").collect()
    };
    let row = |left| by_name(&|right| analysis.relations.signs(left, right).into()).into();
    let functions = analysis.functions();
    let sets = sets(grammar, &analysis);
    let side = |side: usize| -> Map<_, _> {
        let pairs = sets.iter();
        (pairs.map(|(head, both)| (head.to_string(), json!(both[side])))).collect()
    };
    let cycle = analysis.cycle().map(|cycle| {
        let cells = cycle.cells();
        Vec::from_iter(cells.map(|cell| analysis.relation_text(grammar, cell)))
    });
    Ok(json!({
        "relations": by_name(&row),
        "f": functions.map(|both| by_name(&|operator| both.f[operator].into())),
        "g": functions.map(|both| by_name(&|operator| both.g[operator].into())),
        "cycle": cycle,
        "matrix_bytes": matrix_bytes(&analysis),
        "function_bytes": functions.map(function_bytes),
        "leading": side(0),
        "trailing": side(1),
    }))
}

/// The relation graph, with equal nodes merged and any cycle in red. Where there are functions,
/// an edge that a longer path implies is left out, since no value depends on it.
pub fn dot(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<String, Reported> {
    let analysis = analyse(grammar, diagnostics)?;
    let graph = Graph::new(&analysis.relations);
    let mut text = "digraph precedence {\n  node [shape=box, style=rounded];\n".to_owned();
    for group in 0..graph.edges.len() {
        let members = graph.members(group);
        let mut label: Vec<_> = members.map(|n| analysis.node_text(grammar, n)).collect();
        let value = analysis.functions().zip(graph.members(group).next());
        label.extend(value.map(|(functions, node)| functions.of(node).to_string()));
        text += &format!("  n{group} [label={}];\n", quote(&label.join(" = ")));
    }
    let steps = analysis.cycle().into_iter().flat_map(|cycle| cycle.steps());
    let cycle: Vec<_> = (steps.map(|(from, to)| (graph.group(from), graph.group(to)))).collect();
    for (from, lessers) in graph.edges.iter().enumerate() {
        let implied = match analysis.functions() {
            Some(_) => graph.beyond(lessers),
            None => FixedBitSet::new(),
        };
        for &to in lessers.iter().filter(|&&to| !implied.contains(to)) {
            let style = match cycle.contains(&(from, to)) {
                true => " [color=red, penwidth=2]",
                false => "",
            };
            text += &format!("  n{from} -> n{to}{style};\n");
        }
    }
    Ok(text + "}\n")
}

/// For a trace, how the top terminal of `stack` compares with `next`: `+ < id (f 2, g 5)`.
pub fn comparison(
    grammar: &Grammar,
    analysis: &Analysis,
    stack: &[Symbol],
    next: TerminalId,
) -> String {
    let operators = &analysis.operators;
    let top = (0..stack.len())
        .rev()
        .find_map(|at| operators.at(stack, at));
    let left = top.unwrap_or(operators.end());
    let operand = matches!(stack.last(), Some(Symbol::Nonterminal(_)));
    if top.is_none() && next == END && operand {
        return String::new();
    }
    // After `id`, a minus is infix although the operand has yet to be reduced.
    let uses = [operand, true].into_iter();
    let mut uses = uses.filter_map(|operand| operators.find(next, operand));
    let right = uses.find(|&right| analysis.relations.get(left, right).is_some());
    match right.zip(analysis.functions()) {
        Some((right, Functions { f, g })) => {
            let relation = analysis.relation_text(grammar, (left, right));
            format!("{relation} (f {}, g {})", f[left], g[right])
        }
        None => "no relation".to_owned(),
    }
}
