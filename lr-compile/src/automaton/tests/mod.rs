mod figures;
mod reference;

use std::collections::HashSet;
use std::fmt::Write;

use super::*;
use crate::grammar::{END, Notation, Symbol};
use crate::read::testing::{Random, corpus, grammar, load};

fn table(grammar: &Grammar, method: Method) -> Table {
    build(grammar, method, &mut Diagnostics::default()).unwrap()
}

fn refusal(text: &str, method: Method) -> String {
    let mut diagnostics = Diagnostics::default();
    assert!(build(&grammar(text, Notation::Bnf), method, &mut diagnostics).is_err());
    let error = diagnostics.iter().next().unwrap();
    format!("{}; {}", error.message, error.help.as_ref().unwrap())
}

/// The rules reduced for an input of one-character tokens, or the index of the rejected token.
fn parse(grammar: &Grammar, table: &Table, input: &str) -> Result<Vec<u32>, usize> {
    let terminal = |c: char| {
        grammar
            .terminals
            .pairs()
            .find(|t| t.1.name == c.to_string())
    };
    let input: Vec<_> = input.chars().map(|c| terminal(c).unwrap().0).collect();
    let (mut stack, mut rules, mut at) = (vec![START], Vec::new(), 0);
    loop {
        match table.action(stack[stack.len() - 1], *input.get(at).unwrap_or(&END)) {
            Some(Action::Shift(target)) => {
                stack.push(target);
                at += 1;
            }
            Some(Action::Reduce(id)) => {
                let rule = &grammar.rules[id];
                stack.truncate(stack.len() - rule.body.len());
                stack.push(table.goto(stack[stack.len() - 1], rule.head).unwrap());
                rules.push(id.0);
            }
            Some(Action::Accept) => return Ok(rules),
            Some(Action::Error) | None => return Err(at),
        }
    }
}

/// Whether `other` does what `clr` does in every cell that `clr` fills, after every prefix. It
/// may also reduce where `clr` has a blank, which never lets it shift that token.
fn acts_as(clr: &Table, other: &Table) -> bool {
    let mut seen = HashSet::from([(START, START)]);
    let mut pending = vec![(START, START)];
    while let Some((canonical, state)) = pending.pop() {
        let mut next = Vec::new();
        for (terminal, action) in clr.actions(canonical) {
            match (action, other.action(state, terminal)) {
                (Action::Shift(ours), Some(Action::Shift(theirs))) => next.push((ours, theirs)),
                (ours, theirs) if Some(ours) == theirs => {}
                _ => return false,
            }
        }
        let gotos = clr.gotos(canonical);
        next.extend(gotos.map(|(on, ours)| (ours, other.goto(state, on).unwrap())));
        pending.extend(next.into_iter().filter(|&pair| seen.insert(pair)));
    }
    true
}

#[test]
fn states_have_the_numbers_of_the_dragon_book() {
    let grammar = grammar(
        "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id",
        Notation::Bnf,
    );
    let table = table(&grammar, Method::Slr);
    let accessing = table
        .states()
        .iter()
        .filter_map(|s| s.accessing_symbol(&grammar));
    let names: Vec<_> = accessing.map(|symbol| grammar.name(symbol)).collect();
    assert_eq!(names.join(" "), "E T F ( id + * E T F )");
}

#[test]
fn every_method_reduces_pairs_in_the_same_order() {
    let grammar = grammar("S -> A A\nA -> a A | b", Notation::Bnf);
    for method in Method::ALL {
        let table = table(&grammar, method);
        assert_eq!(parse(&grammar, &table, "aabb"), Ok(vec![3, 2, 2, 3, 1]));
        assert_eq!(parse(&grammar, &table, "aab"), Err(3));
    }
}

#[test]
fn nonassoc_fails_at_the_second_operator() {
    let text = "%nonassoc <\n%left +\nE -> E < E | E + E | 4 | 5 | 6";
    let grammar = grammar(text, Notation::Bnf);
    for method in Method::ALL {
        let table = table(&grammar, method);
        assert_eq!(table.counts(), Counts::default());
        assert_eq!(parse(&grammar, &table, "4<5<6"), Err(3));
        assert_eq!(parse(&grammar, &table, "4<5+6"), Ok(vec![3, 4, 5, 2, 1]));
        assert_eq!(parse(&grammar, &table, "4+5+6"), Ok(vec![3, 4, 2, 5, 2]));
    }
}

/// The first figure of Denny and Malloy: LALR reports no conflict and still loses a sentence.
#[test]
fn ielr_keeps_a_sentence_that_merging_and_precedence_lose() {
    let grammar = grammar("%left a\nS -> a A a | b A b\nA -> a | a a", Notation::Bnf);
    assert_eq!(
        parse(&grammar, &table(&grammar, Method::Lalr), "baab"),
        Err(2)
    );
    assert_eq!(
        parse(&grammar, &table(&grammar, Method::Ielr), "baab"),
        Ok(vec![4, 2])
    );
}

#[test]
fn states_that_precedence_cuts_off_are_dropped_with_their_conflicts() {
    let text = "%left a\nS -> A a\nA -> a | a a B\nB -> B B | b";
    let grammar = grammar(text, Notation::Bnf);
    let table = table(&grammar, Method::Lalr);
    assert_eq!(
        (table.state_count(), table.counts()),
        (5, Counts::default())
    );
    assert_eq!(table.kernel_lookaheads(&grammar).len(), 5);
    assert_eq!(parse(&grammar, &table, "aa"), Ok(vec![2, 1]));
}

#[test]
fn a_rule_may_name_the_end_marker() {
    let text = "%token END 0\n%%\ns: s 'a' | s END t | 'b' END; t: 'c' | t t;";
    let grammar = grammar(text, Notation::Yacc);
    for method in Method::ALL {
        let table = table(&grammar, method);
        assert_eq!(parse(&grammar, &table, "b"), Ok(vec![3]));
        let accepting = table.states().iter().find(|state| state.accepts).unwrap();
        assert_eq!(accepting.successor(Symbol::Terminal(END)), None);
    }
}

#[test]
fn ielr_acts_as_clr_on_random_grammars() {
    let mut random = Random::new(1);
    let mut lalr_differs = 0;
    for round in 0..1000 {
        let text = random.bnf(round % 4 != 0);
        let grammar = grammar(&text, Notation::Bnf);
        let [lalr, ielr, clr] =
            [Method::Lalr, Method::Ielr, Method::Clr].map(|m| table(&grammar, m));
        assert!(acts_as(&clr, &ielr), "{text}");
        assert_eq!(
            clr.conflicts().is_empty(),
            ielr.conflicts().is_empty(),
            "{text}"
        );
        lalr_differs += usize::from(!acts_as(&clr, &lalr));
    }
    assert!(lalr_differs > 30, "only {lalr_differs} needed a split");
}

#[test]
fn a_canonical_table_past_the_limit_is_refused_with_a_way_out() {
    // Each of 160 contexts needs its own copy of a chain of 200 states.
    let mut text = String::new();
    for context in 0..160 {
        writeln!(text, "S -> c{context} A c{context}").unwrap();
    }
    text += &format!("A -> {}", "x ".repeat(200));
    let message = refusal(&text, Method::Clr);
    assert!(
        message.contains("30000 states") && message.contains("ielr"),
        "{message}"
    );
    assert_eq!(
        table(&grammar(&text, Notation::Bnf), Method::Ielr).state_count(),
        682
    );
}

/// Ukkonen's family, whose LR(0) automaton has a state for each subset of its nonterminals.
#[test]
fn an_exponential_automaton_is_refused() {
    let mut text = String::new();
    for i in 0..16 {
        writeln!(text, "S -> A{i}\nA{i} -> b{i}").unwrap();
        for j in (0..16).filter(|&j| j != i) {
            writeln!(text, "A{i} -> a{j} A{i}").unwrap();
        }
    }
    assert!(refusal(&text, Method::Lalr).contains("LR(0) automaton outgrows"));
}

#[test]
fn few_states_that_would_fill_memory_are_refused() {
    let mut budget = budget::Budget::new(&grammar("S -> a", Notation::Bnf), Method::Clr);
    assert!(budget.spend(200 << 20).is_ok());
    let excess = budget.spend_on_sets(4 << 20).unwrap_err();
    assert!(excess.diagnostic().message.contains("256 MiB"));
}
