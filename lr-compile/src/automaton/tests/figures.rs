//! Counts of states and conflicts, against those of textbooks and of bison 3.8.2.

use super::*;
use crate::read::testing::bison_figure;

#[cfg(feature = "cli")]
#[test]
fn textbook_grammars_have_their_published_figures() {
    use crate::analysis::{Sets, TerminalSet};
    use serde_json::{Value, json};

    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/textbook");
    let expected = std::fs::read(folder.join("expected.json")).unwrap();
    let expected: Value = serde_json::from_slice(&expected).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let grammar = load(&folder.join(format!("{name}.bnf")));
        for method in [Method::Lr0, Method::Slr, Method::Lalr, Method::Clr] {
            let table = table(&grammar, method);
            let figures = json!({
                "states": table.state_count(),
                "shift_reduce": table.counts().shift_reduce,
                "reduce_reduce": table.counts().reduce_reduce,
                "inadequate_states": table.counts().inadequate_states,
            });
            assert_eq!(figures, expected[method.name()], "{name} {method:?}");
        }
        let sets = Sets::new(&grammar);
        let names = |set: &TerminalSet, empty: bool| {
            let names = set.iter().map(|id| grammar.terminals[id].name.as_str());
            let mut names: Vec<_> = names.chain(empty.then_some("ε")).collect();
            names.sort_unstable();
            json!(names)
        };
        for (id, nonterminal) in grammar.nonterminals.pairs().skip(1) {
            let first = names(&sets.first[id], sets.nullable[id]);
            assert_eq!(first, expected["first"][&nonterminal.name], "{name}");
            let follow = names(&sets.follow[id], false);
            assert_eq!(follow, expected["follow"][&nonterminal.name], "{name}");
        }
    }
}

#[test]
#[ignore = "needs LR_YACC_CORPUS"]
fn real_grammars_have_the_figures_of_bison() {
    for path in corpus() {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let figure = |heading| bison_figure(&path, heading);
        let grammar = load(&path);
        let lalr = table(&grammar, Method::Lalr);
        // bison always has `error` and an undefined token, and a state after the end marker.
        let ours = [
            (
                "terminals",
                grammar.terminals.len() + 1 + usize::from(grammar.error_token.is_none()),
            ),
            ("nonterminals", grammar.nonterminals.len()),
            ("rules", grammar.rules.len()),
            ("states", lalr.state_count() + 1),
            ("sr", lalr.counts().shift_reduce),
            ("rr", lalr.counts().reduce_reduce),
        ];
        for (heading, ours) in ours {
            assert_eq!(Some(ours), figure(heading), "{heading} of {name}");
        }
        let ielr = table(&grammar, Method::Ielr);
        let states = ielr.state_count() + 1;
        assert!(Some(states) <= figure("ielr_states"), "{name}: {states}");
        // The few larger ones would take most of this test's time.
        if let Some(states) = figure("canonical_states").filter(|&states| states < 4000) {
            let clr = table(&grammar, Method::Clr);
            assert_eq!(clr.state_count() + 1, states, "{name}");
            assert!(acts_as(&clr, &ielr), "{name}");
        }
    }
}
