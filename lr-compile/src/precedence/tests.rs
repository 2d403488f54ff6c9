use super::{Analysis, Functions, Proven, prove};
use crate::diagnostic::{Diagnostics, Reported};
use crate::grammar::{Grammar, Method, Notation};
use crate::read::testing::grammar;

fn attempt(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Proven, Reported> {
    let table = crate::automaton::build(grammar, Method::Precedence, diagnostics)?;
    prove(grammar, &table, diagnostics)
}

/// The rows of the matrix for the operators in `order`, with `.` for a blank cell, then f and g.
fn tables(text: &str, order: &[&str]) -> (Vec<String>, Vec<u16>, Vec<u16>) {
    let grammar = grammar(text, Notation::Bnf);
    let proven = attempt(&grammar, &mut Diagnostics::default()).unwrap();
    let Analysis {
        operators,
        relations,
        ..
    } = &proven.analysis;
    assert_eq!(operators.count(), order.len());
    let find = |name| (0..order.len()).find(|&i| operators.name(&grammar, i) == name);
    let order: Vec<_> = order.iter().map(|&name| find(name).unwrap()).collect();
    let cell = |left, right| format!("{:.>1}", relations.signs(left, right));
    let row = |&left: &usize| order.iter().map(|&right| cell(left, right)).collect();
    let Functions { f, g } = &proven.functions;
    let ordered = |values: &[u16]| order.iter().map(|&i| values[i]).collect();
    (order.iter().map(row).collect(), ordered(f), ordered(g))
}

fn refusals(text: &str) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    assert!(attempt(&grammar(text, Notation::Bnf), &mut diagnostics).is_err());
    diagnostics.iter().map(|d| d.message.clone()).collect()
}

#[test]
fn two_operators_have_the_textbooks_functions() {
    let ambiguous = "%left +\n%left *\nE -> E + E | E * E | id";
    let layered = "E -> E + T | T\nT -> T * F | F\nF -> id";
    for text in [ambiguous, layered] {
        let (matrix, f, g) = tables(text, &["id", "+", "*", "$"]);
        assert_eq!(matrix, [".>>>", "<><>", "<>>>", "<<<."]);
        assert_eq!((f, g), (vec![4, 2, 4, 0], vec![5, 1, 3, 0]));
    }
}

#[test]
fn brackets_are_merged_into_one_node() {
    let text = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
    let (matrix, f, g) = tables(text, &["+", "*", "(", ")", "id", "$"]);
    let wanted = ["><<><>", ">><><>", "<<<=<.", ">>.>.>", ">>.>.>", "<<<.<."];
    assert_eq!(matrix, wanted);
    assert_eq!((f, g), (vec![2, 4, 0, 4, 4, 0], vec![1, 3, 5, 0, 5, 0]));
}

#[test]
fn associativity_settles_a_level() {
    let text = "%nonassoc <\n%right ^\nE -> E < E | E ^ E | id";
    let (matrix, ..) = tables(text, &["<", "^", "id", "$"]);
    assert_eq!(matrix, [".<<>", "><<>", ">>.>", "<<<."]);
}

#[test]
fn minus_gets_a_row_for_each_use() {
    let text = "E -> E - T | T\nT -> T * F | F\nF -> - F | id";
    let (matrix, ..) = tables(text, &["-", "*", "- (prefix)", "id", "$"]);
    assert_eq!(matrix, ["><<<>", ">><<>", ">><<>", ">>..>", "<<<<."]);
}

#[test]
fn a_terminal_may_both_start_a_handle_and_continue_one() {
    let (matrix, f, g) = tables("S -> a b | a T\nT -> b c", &["a", "b", "c", "$"]);
    assert_eq!(matrix[0], ".<=.>");
    assert!(f[0] < g[1]);
    // Here `a = d`, `c = d` and `c = b` leave only equality.
    let text = "S -> a b | a T | a d | c d | c b\nT -> b x";
    let (_, f, g) = tables(text, &["a", "b", "c", "d", "x", "$"]);
    assert_eq!(f[0], g[1]);
}

#[test]
fn rules_of_the_wrong_form_are_named() {
    assert_eq!(
        refusals("S -> a A A\nA -> b | ε"),
        [
            "not an operator grammar: `S -> a A A` has the nonterminals `A` and `A` side by side",
            "not an operator grammar: `A -> ε` is empty"
        ]
    );
}

#[test]
fn an_unsettled_ambiguity_is_a_conflict() {
    assert_eq!(
        refusals("E -> E + E | id"),
        ["precedence relations conflict: `+ < +` and `+ > +`"]
    );
}

#[test]
fn a_cycle_is_shown_as_a_chain() {
    assert_eq!(
        refusals("S -> a b | c b | c d | A d\nA -> x a"),
        [
            "no precedence functions exist: the relations `a > d`, `c = d`, `c = b`, `a = b` \
             form the cycle f(a) > g(d) = f(c) = g(b) = f(a)"
        ]
    );
}

#[test]
fn equal_handles_are_refused() {
    assert_eq!(
        refusals("S -> A | a\nA -> a"),
        [
            "the precedence relations cannot tell whether to reduce by `S -> a` or reduce by `A -> a` on `$`"
        ]
    );
}

#[test]
fn precedence_lines_may_not_change_an_unambiguous_rule() {
    assert_eq!(
        refusals("%left +\nS -> x L | y R\nL -> L + T | T\nR -> T + R | T\nT -> id"),
        [
            "the precedence lines make `+` end a rule at `+`, but they do not apply everywhere that the two meet"
        ]
    );
}
