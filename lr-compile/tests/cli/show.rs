//! `classify` and `show`.

use std::collections::BTreeSet;

use serde_json::json;

use super::*;

#[test]
fn classes_and_sets_are_the_textbook_s() {
    let expected = std::fs::read_to_string(textbook_folder().join("expected.json")).unwrap();
    let expected: Value = serde_json::from_str(&expected).unwrap();
    let members = |set: &Value| {
        set.as_array()
            .unwrap()
            .iter()
            .map(Value::to_string)
            .collect::<BTreeSet<_>>()
    };
    for (name, wanted) in expected.as_object().unwrap() {
        let classes = json("classify", &textbook(name));
        for (class, member) in wanted["classes"].as_object().unwrap() {
            assert_eq!(&classes[class], member, "{name} {class}");
            assert_eq!(
                classes["reasons"][class].is_null(),
                member == true,
                "{name} {class}"
            );
        }
        let sets = json("show sets", &textbook(name));
        for kind in ["first", "follow"] {
            let wanted = wanted[kind].as_object().unwrap();
            assert_eq!(sets[kind].as_object().unwrap().len(), wanted.len());
            for (head, set) in wanted {
                assert_eq!(
                    members(&sets[kind][head]),
                    members(set),
                    "{name} {kind} {head}"
                );
            }
        }
    }
}

#[test]
fn a_reason_gives_the_cell_or_the_state_and_its_items() {
    let reasons = &json("classify", &textbook("assignment"))["reasons"];
    assert_eq!(
        reasons["ll1"],
        "the cell [S, *] holds\n  S -> L = R\n  S -> R"
    );
    assert_eq!(
        reasons["slr"],
        "1 shift/reduce conflict; on `=`, state 2 can\n  shift   S -> L • = R\n  reduce  R -> L •"
    );
    let settled = json("classify", &textbook("two-operators"));
    assert_eq!(settled["lalr"], true);
    assert_eq!(
        settled["reasons"]["lalr"],
        "with its precedence declarations"
    );
}

/// Figure 4.37 of Aho, Lam, Sethi and Ullman.
#[test]
fn the_table_is_the_textbook_s() {
    let wanted = "\
       │  ACTION                    │  GOTO
state  │  +   *   (   )    id  $    │  E  T  F
    0  │          s4       s5       │  1  2  3
    1  │  s6                   acc  │
    2  │  r2  s7      r2       r2   │
    3  │  r4  r4      r4       r4   │
    4  │          s4       s5       │  8  2  3
    5  │  r6  r6      r6       r6   │
    6  │          s4       s5       │     9  3
    7  │          s4       s5       │        10
    8  │  s6          s11           │
    9  │  r1  s7      r1       r1   │
   10  │  r3  r3      r3       r3   │
   11  │  r5  r5      r5       r5   │
";
    let shown = text("show table --method slr", &textbook("expression-brackets"));
    assert!(shown.ends_with(wanted), "{shown}");
}

#[test]
fn the_table_shows_conflicts_and_what_precedence_settled() {
    assert!(text("show table", &textbook("plus-minus")).contains("s4/r1  s5/r1"));
    let table = json("show table", &textbook("plus-minus"));
    assert_eq!(table["states"][7]["action"]["+"], "s4");
    assert_eq!(
        table["conflicts"][0],
        json!({"state": 7, "terminal": "+", "shift": true, "reduce": [1]})
    );
    let table = json("show table", &textbook("two-operators"));
    assert_eq!(
        table["resolved"][1],
        json!({"state": 5, "terminal": "*", "rule": 1, "outcome": "shift"})
    );
}

/// The same book merges I3 with I6, I4 with I7 and I8 with I9.
#[test]
fn items_have_look_aheads_and_name_the_merged_states() {
    let states = &json("show items", &textbook("pairs"))["states"];
    let merged: Value = states
        .as_array()
        .unwrap()
        .iter()
        .map(|state| state["merged"].clone())
        .collect();
    assert_eq!(merged, json!([[0], [1], [2], [3, 6], [4, 7], [5], [8, 9]]));
    assert_eq!(
        states[0]["closure"][1],
        json!({"rule": 2, "dot": 0, "text": "A -> • a A", "lookaheads": ["a", "b"]})
    );
    assert_eq!(states[4]["kernel"][0]["lookaheads"], json!(["$", "a", "b"]));
    let canonical = json("show items --method clr", &textbook("pairs"));
    assert_eq!(
        canonical["states"][7]["kernel"][0]["lookaheads"],
        json!(["$"])
    );
    assert!(
        text("show items", &textbook("pairs"))
            .contains("state 3 (merges canonical states 3, 6)\n  kernel    A -> a • A  [$ a b]")
    );
}

#[test]
fn names_stay_text_in_json_and_dot() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = awkward_grammar(folder.path());
    assert_eq!(
        json("show sets", &grammar)["first"]["type"],
        json!(AWKWARD_NAMES)
    );
    let (table, items) = (json("show table", &grammar), json("show items", &grammar));
    let drawn = drawn_by_graphviz(&text("show dot --method lr0", &grammar));
    for name in AWKWARD_NAMES {
        assert!(
            table["states"][0]["action"][name].is_string()
                && items["states"][0]["goto"][name].is_number()
        );
        assert!(drawn.contains(&name.to_owned()), "{name} in {drawn:?}");
        assert!(
            drawn.contains(&format!("type -> {name} •")),
            "{name} in {drawn:?}"
        );
    }
}

#[test]
fn symbols_that_read_alike_have_keys_of_their_own() {
    let folder = tempfile::tempdir().unwrap();
    let rules =
        "%token N /[0-9]/\ns : \"set\" | set | \"N\" | N ; set : (\"x\" => a()) (\"x\" => b()) ;";
    let grammar = write(folder.path(), "alike.lr", rules);
    let keys = |object: &Value| Vec::from_iter(object.as_object().unwrap().keys().cloned());
    let start = &json("show items", &grammar)["states"][0];
    assert_eq!(
        keys(&start["goto"]),
        ["N", "\"set\"", "\"N\"", "x", "s", "set", "(x)"]
    );
    assert_eq!(
        keys(&json("show sets", &grammar)["first"]),
        ["s", "set", "(x)", "(x)2"]
    );
}
