//! `classify`: the classes that a grammar is in, and why it is not in the others.

use serde_json::{Map, Value};

use super::{precedence, words};
use crate::analysis::{Sets, TerminalSet};
use crate::automaton::{self, Closure, Conflict, Table};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Method, RuleId, Symbol, TerminalId};

/// Items or rules shown in one reason.
const MOST_LINES: usize = 6;

pub struct Class {
    pub key: &'static str,
    pub title: &'static str,
    /// `None` if a limit was passed before the answer was known.
    pub member: Option<bool>,
    /// Why not, or what it rests on.
    pub reason: Option<String>,
}

impl Class {
    fn unless(key: &'static str, title: &'static str, why_not: Option<String>) -> Self {
        Self {
            key,
            title,
            member: Some(why_not.is_none()),
            reason: why_not,
        }
    }

    pub fn answer(&self) -> &'static str {
        match self.member {
            Some(true) => "yes",
            Some(false) => "no",
            None => "unknown",
        }
    }
}

pub fn classify(grammar: &Grammar) -> Vec<Class> {
    let mut classes = vec![Class::unless("ll1", "LL(1)", why_not_ll1(grammar))];
    classes.extend(
        [Method::Lr0, Method::Slr, Method::Lalr].map(|method| lr_class(grammar, method, &[method])),
    );
    // IELR has a conflict exactly where the canonical table has one, and is far smaller. The
    // canonical table serves only to give a conflict the state number that `show` prints.
    let mut canonical = lr_class(grammar, Method::Clr, &[Method::Ielr]);
    if canonical.member != Some(true) {
        canonical = lr_class(grammar, Method::Clr, &[Method::Clr, Method::Ielr]);
    }
    classes.push(canonical);
    classes.push(Class::unless(
        "operator",
        "operator",
        precedence::why_not_operator(grammar),
    ));
    classes.push(Class::unless(
        "precedence",
        "operator precedence",
        precedence::why_not_precedence(grammar),
    ));
    classes
}

/// Judges `class` by the first of `methods` whose table is within the limits.
fn lr_class(grammar: &Grammar, class: Method, methods: &[Method]) -> Class {
    let mut diagnostics = Diagnostics::default();
    let table = methods
        .iter()
        .find_map(|&method| automaton::build(grammar, method, &mut diagnostics).ok());
    let (member, reason) = match table {
        None => (
            None,
            diagnostics.iter().next().map(|limit| limit.message.clone()),
        ),
        Some(table) => match table.conflicts().first() {
            Some(conflict) => (
                Some(false),
                Some(conflict_reason(grammar, &table, class, conflict)),
            ),
            None => (
                Some(true),
                (!table.resolutions().is_empty())
                    .then(|| "with its precedence declarations".to_owned()),
            ),
        },
    };
    Class {
        key: class.name(),
        title: words::method(class),
        member,
        reason,
    }
}

fn conflict_reason(grammar: &Grammar, table: &Table, class: Method, conflict: &Conflict) -> String {
    let mut reason = format!(
        "{}; on {}, state {}{} can",
        words::conflicts(table.counts()),
        words::quoted_terminal(grammar, conflict.terminal),
        conflict.state.0,
        if table.method() == class {
            ""
        } else {
            " of the ielr table"
        },
    );
    let mut closure = Closure::new(grammar);
    let items = closure.of(&table.states()[conflict.state].kernel).iter();
    let actions = |wanted: &'static str| {
        let competing = items
            .clone()
            .filter(move |item| match item.next_symbol(grammar) {
                Some(next) => {
                    wanted == "shift"
                        && conflict.shift
                        && next == Symbol::Terminal(conflict.terminal)
                }
                None => wanted == "reduce" && conflict.rules.contains(&item.rule),
            });
        competing
            .take(MOST_LINES / 2)
            .map(move |&item| format!("\n  {wanted:6}  {}", words::item(grammar, item)))
    };
    reason.extend(actions("shift").chain(actions("reduce")));
    reason
}

/// The first cell of the predictive table that holds two rules.
fn why_not_ll1(grammar: &Grammar) -> Option<String> {
    let sets = Sets::new(grammar);
    grammar.rules_by_head().pairs().find_map(|(head, rules)| {
        // Whether a rule is in a terminal's cell through FIRST, and else whether through FOLLOW.
        let predicts = |rule: RuleId| {
            let mut first = TerminalSet::new(grammar);
            let nullable = sets.add_first(&grammar.rules[rule].body, &mut first);
            let mut all = first.clone();
            if nullable {
                all.union_with(&sets.follow[head]);
            }
            (first, all)
        };
        let mut taken = TerminalSet::new(grammar);
        let clash: TerminalId = rules.iter().find_map(|&rule| {
            predicts(rule)
                .1
                .iter()
                .find(|&terminal| !taken.insert(terminal))
        })?;
        let name = &grammar.nonterminals[head].name;
        let lines = rules.iter().filter_map(|&rule| {
            let (first, all) = predicts(rule);
            let remark = match grammar.rules[rule].body.first() {
                Some(&symbol) if symbol == Symbol::Nonterminal(head) => {
                    "  (left recursive)".to_owned()
                }
                _ if first.contains(clash) => String::new(),
                _ => format!("  (by FOLLOW of {name})"),
            };
            all.contains(clash)
                .then(|| format!("\n  {}{remark}", grammar.rule_text(rule)))
        });
        let lines: String = lines.take(MOST_LINES).collect();
        Some(format!(
            "the cell [{name}, {}] holds{lines}",
            words::terminal(grammar, clash)
        ))
    })
}

pub fn text(classes: &[Class]) -> String {
    let line = |class: &Class| {
        let start = format!("{:21}{:4} ", class.title, class.answer());
        let reason = class
            .reason
            .as_deref()
            .unwrap_or_default()
            .replace('\n', &format!("\n{}", " ".repeat(start.len())));
        (start + &reason).trim_end().to_owned() + "\n"
    };
    classes.iter().map(line).collect()
}

pub fn json(classes: &[Class]) -> Value {
    let mut object: Map<_, _> = classes
        .iter()
        .map(|class| (class.key.to_owned(), (class.member == Some(true)).into()))
        .collect();
    let reasons = classes
        .iter()
        .filter_map(|class| Some((class.key.to_owned(), class.reason.clone()?.into())));
    object.insert("reasons".to_owned(), Value::Object(reasons.collect()));
    object.into()
}
