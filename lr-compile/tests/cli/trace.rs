//! `parse --trace` and `--tree`.

use super::*;

fn parse(flags: &str, grammar: &Path, input: &str) -> (i32, String) {
    let (status, stdout, _) = run(command(&format!("parse {flags}"), grammar)
        .arg("--text")
        .arg(input));
    (status, stdout)
}

/// The rows of the tables in `text`, with cells apart by `|`.
fn rows(text: &str) -> Vec<String> {
    let rows = text
        .lines()
        .filter(|line| line.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    let cells = |row: &str| {
        row.split("  ")
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .skip(1)
            .collect::<Vec<_>>()
            .join(" | ")
    };
    rows.map(cells).collect()
}

#[test]
fn a_trace_uses_the_states_of_the_method_s_table() {
    let wanted = "\
step  stack          input      action
   1  0              a a b b $  shift 3
   2  0 a 3          a b b $    shift 3
   3  0 a 3 a 3      b b $      shift 4
   4  0 a 3 a 3 b 4  b $        reduce 3: A -> b
   5  0 a 3 a 3 A 8  b $        reduce 2: A -> a A
   6  0 a 3 A 8      b $        reduce 2: A -> a A
   7  0 A 2          b $        shift 7
   8  0 A 2 b 7      $          reduce 3: A -> b
   9  0 A 2 A 5      $          reduce 1: S -> A A
  10  0 S 1          $          accept

rightmost derivation
     S
  => A A      (rule 1)
  => A b      (rule 3)
  => a A b    (rule 2)
  => a a A b  (rule 2)
  => a a b b  (rule 3)
";
    for flags in ["--trace --method clr", "--trace --method clr --chunk 1"] {
        let (status, trace) = parse(flags, &textbook("pairs"), "aabb");
        assert!(status == 0 && trace.starts_with(wanted), "{trace}");
    }
}

#[test]
fn a_rejected_record_ends_at_its_error_and_has_no_derivation() {
    let (status, trace) = parse("--trace", &textbook("expression"), "id+*id");
    assert_eq!(
        rows(&trace).last().unwrap(),
        "0 E 1 + 5 | «*id» | error: syntax"
    );
    assert!(status == 1 && !trace.contains("derivation"));
}

#[test]
fn the_precedence_engine_shows_its_relations() {
    let (_, trace) = parse(
        "--trace --method precedence",
        &textbook("two-operators"),
        "id+id*id",
    );
    assert_eq!(
        rows(&trace)[5],
        "$ E + E | * id $ | + < * (f 2, g 3) | shift"
    );
}

#[test]
fn recovery_discards_a_word_that_is_no_token() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = write(
        folder.path(),
        "lines.y",
        "%token N\n%%\nl: s | l s; s: N ';' | error ';';",
    );
    let rows = rows(&parse("--trace", &grammar, "N what ; N ;").1);
    assert!(
        rows[1].ends_with("| «what» ';' N ';' $ | error: syntax"),
        "{rows:#?}"
    );
    assert!(
        rows.iter()
            .any(|row| row.ends_with("| «what» ';' N ';' $ | discard")),
        "{rows:#?}"
    );
    assert_eq!(rows.last().unwrap(), "0 l 1 | $ | accept");
}

#[test]
fn each_unit_of_a_record_has_a_tree_with_the_path_that_it_inherits() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = r#"
%token N /[0-9]+/ as u8
%token EOL /\n/
%record unit EOL
%commit ";"
%path ":" except common
unit : "a" ":" "b" n=N => b(n) | "a" ":" "c" => c() | common ;
common : "r" => r() ;
"#;
    let (status, trees) = parse(
        "--tree",
        &write(folder.path(), "path.lr", grammar),
        "a:b7;r;c",
    );
    let wanted = r#"unit
├─ "a"
├─ ":"
├─ "b"
└─ N "7"
common
└─ "r"
unit
├─ "a"
├─ ":"
└─ "c"
ok b(7) r() c()
"#;
    assert_eq!((status, trees.as_str()), (0, wanted));
}

#[test]
fn a_tree_shows_empty_rules() {
    let (_, tree) = parse("--tree", &textbook("descent"), "i+i");
    assert!(
        tree.starts_with("E\n├─ i\n└─ E'\n   ├─ +\n   ├─ i\n   └─ E'\n      └─ ε\n"),
        "{tree}"
    );
}

#[test]
fn names_stay_text_in_a_tree_for_graphviz() {
    let folder = tempfile::tempdir().unwrap();
    let input = AWKWARD_NAMES.join(" ");
    let grammar = write(folder.path(), "awkward.bnf", &format!("type -> {input}"));
    let drawn = drawn_by_graphviz(&parse("--tree=dot", &grammar, &input).1);
    assert_eq!(drawn, [&["type"], &AWKWARD_NAMES[..]].concat());
}

#[test]
fn a_deep_tree_takes_space_in_proportion_to_its_input() {
    const TERMS: usize = 10_000;
    for flags in ["--trace --tree", "--tree=dot"] {
        let (status, text) = parse(flags, &textbook("left-sum"), &["i"; TERMS].join("+"));
        assert_eq!(status, 0);
        assert!((4 * TERMS - 1..12 * TERMS).contains(&text.lines().count()));
        assert!(
            text.lines()
                .all(|line| line.len() < 300 || line.starts_with("ok "))
        );
    }
}

#[test]
fn a_trace_leaves_json_alone_and_needs_the_grammar() {
    let (status, stdout, stderr) = run(&mut command(
        "parse --trace --json --text bb",
        &textbook("pairs"),
    ));
    assert_eq!(serde_json::from_str::<Value>(&stdout).unwrap()["ok"], true);
    assert!(status == 0 && stderr.contains("rightmost derivation"));

    let folder = tempfile::tempdir().unwrap();
    let blob = folder.path().join("pairs.bin");
    succeed(command("build", &textbook("pairs")).arg("-o").arg(&blob));
    assert_eq!(parse("--trace", &blob, "bb"), (2, String::new()));
}
