//! How items, counts and lists are put in words.

use crate::automaton::Counts;
use crate::grammar::{END, Grammar, Method, Symbol, TerminalId};

pub const DOT: &str = "•";

/// `E -> E • + T`
#[cfg(feature = "cli")]
pub fn item(grammar: &Grammar, item: crate::automaton::Item) -> String {
    let rule = &grammar.rules[item.rule];
    let mut words: Vec<_> = rule
        .body
        .iter()
        .map(|&symbol| grammar.spelling(symbol))
        .collect();
    words.insert(item.dot as usize, DOT.to_owned());
    format!(
        "{} -> {}",
        grammar.nonterminals[rule.head].name,
        words.join(" ")
    )
}

pub fn terminal(grammar: &Grammar, id: TerminalId) -> String {
    grammar.spelling(Symbol::Terminal(id))
}

/// A terminal in a sentence of ours.
pub fn quoted_terminal(grammar: &Grammar, id: TerminalId) -> String {
    match id {
        END => "the end".to_owned(),
        _ => format!("`{}`", terminal(grammar, id)),
    }
}

/// `1 state`, `2 states`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `4 shift/reduce and 2 reduce/reduce conflicts`
pub fn conflicts(counts: Counts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (shifts, 0) => count(shifts, "shift/reduce conflict"),
        (0, reductions) => count(reductions, "reduce/reduce conflict"),
        (shifts, reductions) => {
            format!("{shifts} shift/reduce and {reductions} reduce/reduce conflicts")
        }
    }
}

/// `a, b and c`, cut short if it is long.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let items: Vec<_> = items.into_iter().collect();
    match items.split_last() {
        _ if items.len() > SHOWN + 1 => format!(
            "{} and {} more",
            items[..SHOWN].join(", "),
            items.len() - SHOWN
        ),
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// The name that textbooks use.
pub fn method(method: Method) -> &'static str {
    match method {
        Method::Lr0 => "LR(0)",
        Method::Slr => "SLR(1)",
        Method::Lalr => "LALR(1)",
        Method::Ielr => "IELR(1)",
        Method::Clr => "canonical LR(1)",
        Method::Precedence => "operator precedence",
    }
}
