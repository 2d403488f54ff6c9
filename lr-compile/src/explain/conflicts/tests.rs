use std::collections::BTreeSet;

use super::derivation::{Derivation, Word};
use super::example::Kind;
use super::*;
use crate::automaton::{self, START};
use crate::grammar::{END, StateId, Symbol, TerminalId};
use crate::read::testing::{self, Random};

fn table(grammar: &Grammar, method: Method) -> Table {
    automaton::build(grammar, method, &mut Diagnostics::default()).unwrap()
}

/// What `check` would print, and whether it would pass.
fn messages(text: &str, notation: Notation, method: Method) -> (String, bool) {
    let grammar = testing::grammar(text, notation);
    let source = Source::new("test", text);
    let mut diagnostics = Diagnostics::default();
    report(
        &source,
        &grammar,
        &table(&grammar, method),
        method,
        &mut diagnostics,
    );
    (
        diagnostics.render(&source, false),
        diagnostics.check().is_ok(),
    )
}

fn help(text: &str, notation: Notation, method: Method) -> String {
    let (messages, _) = messages(text, notation, method);
    messages
        .lines()
        .find_map(|line| line.split_once("help: "))
        .unwrap()
        .1
        .to_owned()
}

const DANGLING_ELSE: &str =
    "%token IF THEN ELSE X\n%%\ns: IF X THEN s\n | IF X THEN s ELSE s\n | X ;\n";

#[test]
fn the_dangling_else_is_explained() {
    insta::assert_snapshot!(messages(DANGLING_ELSE, Notation::Yacc, Method::Lalr).0);
}

#[test]
fn conflicts_are_errors_except_in_yacc_where_expect_counts_them() {
    let yacc = |declarations: &str| {
        messages(
            &format!("{declarations}\n{DANGLING_ELSE}"),
            Notation::Yacc,
            Method::Lalr,
        )
    };
    assert!(yacc("").1);
    assert_eq!(yacc("%expect 1"), (String::new(), true));
    for wrong in ["%expect 0", "%expect 2", "%expect 1\n%expect-rr 1"] {
        let (text, passes) = yacc(wrong);
        assert!(!passes && text.contains("declare `%expect 1`"), "{text}");
    }
    assert_eq!(
        yacc("%precedence THEN\n%precedence ELSE"),
        (String::new(), true)
    );
    assert!(!messages("E -> E + E | a", Notation::Bnf, Method::Lalr).1);
}

#[test]
fn operators_share_one_cause() {
    let (text, _) = messages("E -> E + E | E * E | - E | a", Notation::Bnf, Method::Lalr);
    assert_eq!(text.matches("error").count(), 1, "{text}");
    assert!(
        text.contains("6 shift/reduce conflicts") && text.contains("`%left + * -`"),
        "{text}"
    );
}

#[test]
fn the_fix_names_the_weakest_method_that_serves() {
    let merging = "S -> A a | B c | b B a | b A c\nA -> d\nB -> d";
    let assignment = "S -> L = R | R\nL -> * R | id\nR -> L";
    assert!(
        help(merging, Notation::Bnf, Method::Lalr)
            .starts_with("only LALR's merging of states causes this: use ielr")
    );
    assert!(help(assignment, Notation::Bnf, Method::Slr).contains("use lalr"));
    assert!(help("E -> a + E | a", Notation::Bnf, Method::Lr0).contains("use slr"));
    let two_tokens = "S -> A x y | B x z\nA -> a\nB -> a";
    assert!(help(two_tokens, Notation::Bnf, Method::Lalr).contains("more than one token"));
    let mid_rule = "%%\ns: 'a' { f(); } 'b' 'c' | 'a' 'b' 'd';";
    assert!(help(mid_rule, Notation::Yacc, Method::Lalr).contains("mid-rule action"));
}

#[test]
fn the_look_ahead_really_follows_in_the_shortest_input() {
    // `if x •` is shorter, but no `else` could follow its reduction.
    let (text, _) = messages("S -> if S | if S else S | x", Notation::Bnf, Method::Lalr);
    assert!(text.contains(": if if x • else\n"), "{text}");
}

#[test]
fn an_input_of_exponential_length_is_not_written_out() {
    let chain: String = (0..80)
        .map(|i| format!("A{i} -> A{0} A{0}\n", i + 1))
        .collect();
    let (text, _) = messages(
        &format!("S -> S S | A0\n{chain}A80 -> a"),
        Notation::Bnf,
        Method::Lalr,
    );
    assert!(
        text.contains(": S S • a\n") && text.len() < 10_000,
        "{text}"
    );
}

fn terminals(words: &[Word]) -> Vec<TerminalId> {
    let terminals = words.iter().filter_map(|word| match word {
        Word::Symbol(Symbol::Terminal(id)) => Some(*id),
        _ => None,
    });
    terminals.collect()
}

/// The tree as text, after checking each node against its rule.
fn shape(grammar: &Grammar, derivation: &Derivation, node: usize) -> String {
    let nodes = &derivation.tree.nodes;
    let Some(rule) = nodes[node].rule else {
        return format!("{:?}", nodes[node].symbol);
    };
    let children = nodes[node].children.iter();
    assert_eq!(
        Symbol::Nonterminal(grammar.rules[rule].head),
        nodes[node].symbol
    );
    assert!(
        children
            .clone()
            .map(|&child| nodes[child].symbol)
            .eq(grammar.rules[rule].body.iter().copied())
    );
    format!(
        "{rule:?}({})",
        children
            .map(|&child| shape(grammar, derivation, child))
            .collect::<String>()
    )
}

/// Whether a parser that tries every action can be in `state` after `input`.
fn reaches(grammar: &Grammar, table: &Table, input: &[TerminalId], state: StateId) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = std::collections::VecDeque::from([(vec![START], 0)]);
    while let Some((stack, read)) = pending.pop_front() {
        let top = *stack.last().unwrap();
        if (top, read) == (state, input.len()) {
            return true;
        }
        if stack.len() > input.len() + 16 || !seen.insert((stack.clone(), read)) {
            continue;
        }
        let shifted = input
            .get(read)
            .and_then(|&next| table.states()[top].successor(Symbol::Terminal(next)));
        pending.extend(shifted.map(|to| ([&stack[..], &[to]].concat(), read + 1)));
        for reduction in &table.states()[top].reductions {
            let rule = &grammar.rules[reduction.rule];
            let below = &stack[..stack.len() - rule.body.len()];
            let to = table.goto(*below.last().unwrap(), rule.head).unwrap();
            pending.push_back(([below, &[to]].concat(), read));
        }
    }
    false
}

/// Checks the example of each cause, and returns their kinds.
fn check_examples(grammar: &Grammar, method: Method, replay: bool) -> Vec<Kind> {
    let table = table(grammar, method);
    let graph = Graph::new(grammar, &table);
    let causes = cause::group(&graph);
    assert_eq!(
        causes
            .iter()
            .map(|cause| cause.conflicts.len())
            .sum::<usize>(),
        table.conflicts().len()
    );
    let check = |cause| {
        let example = Example::find(&graph, cause, 3_000).expect("every conflict has an example");
        let shapes = example
            .readings
            .each_ref()
            .map(|reading| shape(grammar, reading, reading.root));
        let sentences = example
            .readings
            .each_ref()
            .map(|reading| reading.sentence(&graph));
        for sentence in &sentences {
            let dot = sentence.iter().position(|&word| word == Word::Dot).unwrap();
            assert_eq!(terminals(sentence).last(), Some(&END));
            assert!(
                example.kind == Kind::Spurious
                    || terminals(&sentence[dot..])[0] == example.conflict.terminal
            );
        }
        if example.kind == Kind::Ambiguous {
            assert_eq!(terminals(&sentences[0]), terminals(&sentences[1]));
            assert_ne!(shapes[0], shapes[1]);
        }
        assert!(
            !replay
                || reaches(
                    grammar,
                    &table,
                    &terminals(&example.input),
                    example.conflict.state
                )
        );
        example.kind
    };
    causes.iter().map(check).collect()
}

#[test]
fn examples_hold_on_random_grammars() {
    let mut kinds = Vec::new();
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let with_precedence = seed % 3 == 0;
        let grammar = testing::grammar(random.bnf(with_precedence), Notation::Bnf);
        let method = random.pick(&[Method::Lr0, Method::Slr, Method::Lalr, Method::Clr]);
        // Precedence can take away a shift that a nonterminal's shortest input needs.
        let replay = grammar.rules.len() < 9 && !with_precedence;
        let found = check_examples(&grammar, method, replay);
        let exact = method == Method::Clr && !with_precedence;
        assert!(
            !exact
                || found
                    .iter()
                    .all(|kind| matches!(kind, Kind::Ambiguous | Kind::Undecided)),
            "seed {seed}"
        );
        kinds.extend(found);
    }
    for kind in [Kind::Ambiguous, Kind::Undecided, Kind::Spurious] {
        assert!(kinds.contains(&kind), "{kind:?}");
    }
}

#[test]
#[ignore = "needs LR_YACC_CORPUS"]
fn examples_hold_on_real_grammars() {
    for path in testing::corpus() {
        let kinds = check_examples(&testing::load(&path), Method::Lalr, false);
        if path.ends_with("awk.y") {
            assert!(
                kinds
                    .iter()
                    .filter(|&&kind| kind == Kind::Ambiguous)
                    .count()
                    >= 10,
                "{kinds:?}"
            );
        }
    }
}
