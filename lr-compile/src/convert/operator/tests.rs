use std::collections::BTreeSet;

use super::rewrite;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, IdVec, Notation, Symbol, TerminalId};
use crate::precedence::offences;
use crate::read::testing::{Random, grammar};

/// Every sentence of at most `longest` terminals, straight from the definition of a grammar.
fn language(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<TerminalId>> {
    let mut derived: IdVec<_, _> = vec![BTreeSet::new(); grammar.nonterminals.len()].into();
    loop {
        let mut grew = false;
        for rule in grammar.rules.iter().skip(1).rev() {
            let mut sentences = BTreeSet::from([Vec::new()]);
            for symbol in &rule.body {
                let ends = match *symbol {
                    Symbol::Terminal(id) => &BTreeSet::from([vec![id]]),
                    Symbol::Nonterminal(id) => &derived[id],
                };
                let pairs = (sentences.iter()).flat_map(|a| ends.iter().map(move |b| (a, b)));
                let pairs = pairs.filter(|(a, b)| a.len() + b.len() <= longest);
                sentences = pairs.map(|(a, b)| [&a[..], b].concat()).collect();
            }
            for sentence in sentences {
                grew |= derived[rule.head].insert(sentence);
            }
        }
        if !grew {
            return std::mem::take(&mut derived[grammar.start()]);
        }
    }
}

/// Converts, and checks the form and the language of the result.
fn convert(text: &str, longest: usize) -> Grammar {
    let grammar = grammar(text, Notation::Bnf);
    let mut diagnostics = Diagnostics::default();
    let converted = rewrite(&grammar, &mut diagnostics).unwrap();
    assert_eq!(diagnostics.iter().count(), 0, "{text}");
    assert_eq!(offences(&converted).next(), None, "{text}");
    let languages = [&converted, &grammar].map(|grammar| language(grammar, longest));
    assert_eq!(languages[0], languages[1], "{text}");
    converted
}

fn rules(text: &str) -> String {
    let grammar = convert(text, 8);
    let rules = grammar.rules.ids().skip(1).map(|id| grammar.rule_text(id));
    rules.collect::<Vec<_>>().join("; ")
}

#[test]
fn substitution_is_used_where_it_is_enough() {
    let wanted = "E -> E + E; E -> E * E; E -> id";
    assert_eq!(rules("E -> E A E | id\nA -> + | *"), wanted);
    assert_eq!(rules("E -> E A E | id\nA -> P | M\nP -> +\nM -> *"), wanted);
    assert_eq!(
        rules("S -> S A S | a\nA -> b S b | b"),
        "S -> S b S b S; S -> S b S; S -> a"
    );
    assert_eq!(
        rules("S -> A E\nA -> + | -\nE -> E * id | id"),
        "S -> + E; S -> - E; E -> E * id; E -> id"
    );
}

#[test]
fn a_paragraph_gets_the_textbooks_answer() {
    assert_eq!(
        rules("P -> S R | S\nR -> b S R | b S\nS -> W b S | W\nW -> L * W | L\nL -> id"),
        "P -> S b P; P -> S; S -> W b S; S -> W; W -> L * W; W -> L; L -> id"
    );
}

#[test]
fn remainders_with_the_same_rules_are_one() {
    assert_eq!(
        rules("T -> T F | a\nF -> F * | a * | b *"),
        "T -> T a F_a; T -> T b F_a; T -> a; F_a -> F_a *; F_a -> *"
    );
}

#[test]
fn an_operator_grammar_is_left_alone() {
    assert_eq!(
        rules("S -> a T\nT -> b\nS -> c"),
        "S -> a T; T -> b; S -> c"
    );
}

#[test]
fn long_rules_do_not_multiply_out() {
    let optional = format!("S -> x{}\nA -> a | b | ε", " A".repeat(40));
    assert!(convert(&optional, 4).rules.len() < 1_000);
    let adjacent = format!("S ->{}\nA -> a | b | A c", " A".repeat(8));
    assert!(convert(&adjacent, 8).rules.len() < 200);
}

#[test]
fn random_grammars_keep_their_language() {
    let mut random = Random::new(7);
    let (mut rewritten, mut refused) = (0, 0);
    for _ in 0..600 {
        let text = random.bnf(false);
        let grammar = grammar(&text, Notation::Bnf);
        if language(&grammar, 0).is_empty() {
            convert(&text, 5);
            rewritten += usize::from(offences(&grammar).next().is_some());
        } else {
            assert!(rewrite(&grammar, &mut Diagnostics::default()).is_err());
            refused += 1;
        }
    }
    assert!(rewritten > 100 && refused > 20, "{rewritten}, {refused}");
}
