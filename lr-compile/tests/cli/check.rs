//! What `check` says of rules that nest.

use serde_json::json;

use super::*;

#[test]
fn a_level_of_brackets_has_its_cost() {
    let figures = json("check", &textbook("expression-brackets"));
    assert_eq!(figures["max_depth"], Value::Null);
    assert_eq!(
        figures["nesting"],
        json!([{"rule": "F -> ( E )", "entries": 1}])
    );
}

#[test]
fn only_lists_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    for (rules, is_list) in [
        ("L -> a , L | a", true),
        ("L -> I L | ε\nI -> a | b", true),
        ("L -> a L | b L | end", true),
        ("L -> a R\nR -> , L | ε", true),
        ("L -> L , a | a", false),
        ("S -> if c S | while c S | { S } | x", false),
        ("U -> - U | P\nP -> n | ( U )", false),
        ("S -> x = E\nE -> array V | n\nV -> [ E ]", false),
        ("C -> M | x | ε\nM -> include C | y", false),
    ] {
        let (status, _, said) = run(&mut command(
            "check",
            &write(folder.path(), "test.bnf", rules),
        ));
        assert_eq!(
            (status, said.contains("recurses on the right")),
            (0, is_list),
            "{rules}\n{said}"
        );
    }
}
